using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Workflow;

/// <summary>A receiver function in a survey, with what was decided about it.</summary>
public sealed class SurveyRf
{
    private readonly StoredRf _stored;

    internal SurveyRf(StoredRf stored) => _stored = stored;

    /// <summary>The earthquake that it came from.</summary>
    public Earthquake Earthquake => _stored.Event;

    /// <summary>Its samples and its ray.</summary>
    public ReceiverFunction Rf => _stored.Rf;

    /// <summary>
    /// From 0 to 1, higher being better; null until quality control has run, and while that is out of date.
    /// </summary>
    public double? Quality => _stored.Verdict?.Quality;

    /// <summary>Whether it is used for H and κ.</summary>
    public bool Keep => _stored.Keep;

    /// <summary>The model's name, <c>person</c> or <c>none</c>.</summary>
    public string DecidedBy => _stored.DecidedBy;
}

/// <summary>The folder that <c>moho run</c> makes, for programs. Nothing here needs libtorch.</summary>
public sealed class SurveyFolder
{
    private readonly Survey _survey;
    private readonly LiveResults _results;

    private SurveyFolder(Survey survey)
    {
        _survey = survey;
        _results = new(survey);
    }

    /// <summary>In order of name.</summary>
    public IReadOnlyList<StationId> Stations => _survey.Stations;

    /// <summary>Opens a survey that exists.</summary>
    /// <exception cref="MohoException">The folder is no survey.</exception>
    public static SurveyFolder Open(string path) => new(Survey.Existing(path));

    /// <summary>Kept and rejected, in order of origin time.</summary>
    public IReadOnlyList<SurveyRf> ReadRfs(StationId station)
    {
        using StationResults results = OpenStation(station);
        return results.ReadRfs().ConvertAll(rf => new SurveyRf(rf));
    }

    /// <summary>One for each method; none until <c>moho hk</c> has run, and none while they are out of date.</summary>
    public IReadOnlyList<CrustSummary> ReadEstimates(StationId station)
    {
        using StationResults results = OpenStation(station);
        return results.ReadEstimates().ConvertAll(estimate => new CrustSummary(estimate));
    }

    /// <summary>
    /// Lets a model of your own do what <c>moho qc</c> does. People's labels still outrank it. <c>moho hk</c> then uses
    /// its choice, until the station's RFs change or <c>moho qc</c> or <c>moho run</c> makes another.
    /// </summary>
    /// <param name="name">For the column <c>decided_by</c>.</param>
    /// <param name="score">Given one station's receiver functions, it returns for each a quality from 0 to 1.</param>
    /// <param name="threshold">The least quality that is kept.</param>
    public void Select(
        string name,
        Func<IReadOnlyList<ReceiverFunction>, IReadOnlyList<double>> score,
        double threshold = 0.5
    )
    {
        void Judge(StationResults station)
        {
            List<StoredRf> rfs = station.ReadRfs();
            IReadOnlyList<double> qualities = rfs.Count == 0 ? [] : score(rfs.ConvertAll(rf => rf.Rf));
            if (qualities.Count != rfs.Count || qualities.Any(quality => quality is not (>= 0 and <= 1)))
            {
                throw new MohoException(
                    $"{name} must give each of the {rfs.Count} RFs of {station.Station} a quality from 0 to 1."
                );
            }

            Dictionary<string, Verdict> verdicts = [];
            foreach (var (rf, quality) in rfs.Zip(qualities))
                verdicts[rf.Fingerprint] = new(quality, quality >= threshold, name, rf.Verdict?.FailedRules ?? "");
            station.SaveGiven(QualityStage.Verdicts, verdicts);
        }

        RunContext run = new(new StrictLog(), Threads: 1);
        using SurveyJob job = SurveyJob.Begin(_survey, new(Stages: []), run);
        job.Change(() =>
        {
            job.Results.EachStation("Selecting RFs", run, Judge);
            job.Results.MarkInUse([_survey.Stages.StageOf(QualityStage.Verdicts)]);
        });
    }

    private StationResults OpenStation(StationId station)
    {
        if (!Stations.Contains(station))
            throw new MohoException($"{_survey.Folder} has no station {station}.");
        return _results.Current.Open(station);
    }

    /// <summary>A program has nobody to warn, so what the command would pass over is an error.</summary>
    private sealed class StrictLog : IRunLog
    {
        public void Note(string message) { }

        public void Warn(string message) => throw new MohoException(message);

        public void Track(string name, int steps, Action<Action> work) => work(() => { });
    }
}
