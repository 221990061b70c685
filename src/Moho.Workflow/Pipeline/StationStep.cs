using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>A step that works on each station alone, and stores its result in the station's file.</summary>
internal abstract class StationStep(string name) : Step(name)
{
    public sealed override bool IsAcrossArray => false;

    /// <summary>The heading of a column in <c>moho status</c> that says where it has a result; null for none.</summary>
    public virtual string? StatusColumn => null;

    /// <summary>The files that a result has, besides what the station's file holds.</summary>
    public virtual IEnumerable<string> Files(Survey survey, StationId station) => [];

    /// <summary>Removes the files of an outdated view.</summary>
    public virtual void Withdraw(Survey survey, StationId station) { }

    public sealed override bool HasWork(SurveyJob job, Demand demand) => Unfinished(job, demand).Any();

    /// <summary>The stations that the step applies to.</summary>
    protected virtual IEnumerable<StationId> Stations(SurveyJob job) => job.Results.SoundStations(job.Context);

    /// <summary>
    /// A digest of what the job hands to the step from outside the survey, such as the input's headers.
    /// </summary>
    protected virtual string? OutsideInput(SurveyJob job, StationId station) => null;

    protected IEnumerable<StationId> Unfinished(SurveyJob job, Demand demand) =>
        Stations(job).Where(station => !IsFinished(job, demand, station));

    protected Provenance ProvenanceAt(SurveyJob job, StationHeader station) =>
        job.Results.ProvenanceOf(this, station).WithOutsideInput(OutsideInput(job, station.Station));

    private bool IsFinished(SurveyJob job, Demand demand, StationId station)
    {
        if (job.Results.HeaderOf(station) is not { } header || job.Results.Current(this, header) is not { } result)
            return false;
        if (demand == Demand.SetAside)
            return true;
        bool isAsAsked = demand == Demand.CatchUp || result.Provenance.IsSameAs(ProvenanceAt(job, header));
        return isAsAsked && ResultFiles.AreIntact(job.Survey, result.Files);
    }
}

/// <typeparam name="T">
/// The result at one station. It is stored as JSON, so its members' names are a file format.
/// </typeparam>
internal abstract class StationStep<T>(string name) : StationStep(name)
    where T : class
{
    public sealed override void Run(SurveyJob job, Demand demand)
    {
        StationId[] stations = [.. Unfinished(job, demand)];
        if (stations.Length == 0)
            return;
        if (demand == Demand.SetAside)
            SetAside(job, stations);
        else
            Make(new StationWork<T>(job, this, stations, (station, make) => MakeAndStore(job, station, make)));
    }

    /// <summary>
    /// Loads what all stations share, such as a network, and calls <see cref="StationWork{T}.EachStation"/>.
    /// </summary>
    protected abstract void Make(StationWork<T> work);

    private void MakeAndStore(SurveyJob job, StationResults station, Func<StationResults, T> make)
    {
        // It is taken first, so that a label that arrives during the work leaves the result outdated.
        Provenance provenance = ProvenanceAt(job, station.Header);
        T value = make(station);
        station.Save(this, provenance, value, Files(job.Survey, station.Station));
    }

    /// <summary>Leaves the stations as if the step had never run there, until what it follows changes again.</summary>
    private void SetAside(SurveyJob job, StationId[] stations)
    {
        job.Results.EachStation($"Leaving out {Name}", job.Context, station => station.SaveGiven(this, null), stations);
        job.Context.Log.Warn(
            $"{job.Survey.Stages.StageOf(this).Name} is skipped, and its earlier results no longer hold at "
                + $"{Seismology.Names.Count(stations.Length, "station")}. They go on as if it had never run."
        );
    }
}
