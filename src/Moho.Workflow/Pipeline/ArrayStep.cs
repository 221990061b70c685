using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// A step that works across the array, in one task, and stores its result in the survey's own file. So that its
/// memory does not grow with the number of RFs, it joins small summaries that a <see cref="StationStep"/> has stored,
/// or reads the stations one at a time.
/// </summary>
internal abstract class ArrayStep(string name) : Step(name)
{
    public sealed override bool IsAcrossArray => true;

    /// <summary>
    /// Whether its result has a part for each station. A station's later results then depend on that part alone.
    /// </summary>
    public virtual bool HasStationParts => false;

    /// <summary>The files that the result has, besides what the survey's file holds.</summary>
    public virtual IEnumerable<string> Files(Survey survey) => [];

    /// <summary>Removes the files of an outdated view.</summary>
    public virtual void Withdraw(Survey survey) { }

    public sealed override bool HasWork(SurveyJob job, Demand demand)
    {
        if (demand == Demand.SetAside)
            return false;
        if (job.Results.Current(this) is not { } result)
            return true;
        bool isAsAsked = demand == Demand.CatchUp || result.Provenance.IsSameAs(ProvenanceIn(job));
        return !isAsAsked || !ResultFiles.AreIntact(job.Survey, result.Files);
    }

    public sealed override void Run(SurveyJob job, Demand demand)
    {
        if (!HasWork(job, demand))
            return;
        Provenance provenance = ProvenanceIn(job);
        ArrayResult result = Make(new(job, this));
        job.Results.Save(this, provenance, result);
    }

    /// <summary>A digest of what the job hands to the step from outside the survey.</summary>
    protected virtual string? OutsideInput(SurveyJob job) => null;

    protected abstract ArrayResult Make(StepWork work);

    private Provenance ProvenanceIn(SurveyJob job) =>
        job.Results.ProvenanceOf(this).WithOutsideInput(OutsideInput(job));
}

/// <summary>
/// What an <see cref="ArrayStep"/> makes. It is stored as JSON, so its members' names are a file format.
/// </summary>
/// <param name="Whole">For the survey as a whole; null if all is in the files or the parts.</param>
internal sealed record ArrayResult(object? Whole = null)
{
    public IEnumerable<(StationId Station, object Part)> Parts { get; init; } = [];
}
