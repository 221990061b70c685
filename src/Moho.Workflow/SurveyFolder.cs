using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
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

    /// <summary>From 0 to 1, higher being better; null until quality control has run.</summary>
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

    private SurveyFolder(Survey survey) => _survey = survey;

    /// <summary>In order of name.</summary>
    public IReadOnlyList<StationId> Stations => _survey.Stations;

    /// <summary>Opens a survey that exists.</summary>
    /// <exception cref="MohoException">The folder is no survey.</exception>
    public static SurveyFolder Open(string path) => new(Survey.Existing(path));

    /// <summary>Kept and rejected, in order of origin time.</summary>
    public IReadOnlyList<SurveyRf> ReadRfs(StationId station) =>
        Read(station, store => store.ReadRfs().ConvertAll(rf => new SurveyRf(rf)));

    /// <summary>One for each method; none until <c>moho hk</c> has run.</summary>
    public IReadOnlyList<CrustSummary> ReadEstimates(StationId station) =>
        Read(station, store => store.ReadEstimates().ConvertAll(estimate => new CrustSummary(estimate)));

    /// <summary>
    /// Lets a model of your own do what <c>moho qc</c> does. People's labels still outrank it. <c>moho hk</c> then uses its choice,
    /// until <c>moho qc</c> or <c>moho run</c> makes another.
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
        RunContext run = new(new StrictLog(), Threads: 1);
        using IDisposable turn = _survey.Lock(run);
        _survey.EachStation("Selecting RFs", run, store =>
        {
            List<StoredRf> rfs = store.ReadRfs();
            IReadOnlyList<double> qualities = rfs.Count == 0 ? [] : score(rfs.ConvertAll(rf => rf.Rf));
            if (qualities.Count != rfs.Count || qualities.Any(quality => quality is not (>= 0 and <= 1)))
            {
                throw new MohoException(
                    $"{name} must give each of the {rfs.Count} RFs of {store.Station} a quality from 0 to 1."
                );
            }
            store.SaveVerdicts(
                rfs,
                [
                    .. rfs.Zip(qualities, (rf, quality) =>
                        new Verdict(quality, quality >= threshold, name, rf.Verdict?.FailedRules ?? "")
                    ),
                ],
                fingerprint: ""
            );
            return rfs.Count;
        });
        SurveyTables.WriteRfs(_survey, run);
        SurveyTables.WriteCrust(_survey, run);
    }

    private T Read<T>(StationId station, Func<StationStore, T> read)
    {
        using StationStore store = Stations.Contains(station)
            ? _survey.Open(station)
            : throw new MohoException($"{_survey.Folder} has no station {station}.");
        return read(store);
    }

    /// <summary>A program has nobody to warn, so what the command would pass over is an error.</summary>
    private sealed class StrictLog : IRunLog
    {
        public void Note(string message) { }

        public void Warn(string message) => throw new MohoException(message);

        public void Track(string name, int steps, Action<Action> work) => work(() => { });
    }
}
