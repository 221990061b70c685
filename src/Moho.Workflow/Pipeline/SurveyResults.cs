using System.Collections.Concurrent;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Migration;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// The results in a survey that hold under its settings. One rule decides: <b>a result holds while each setting, file
/// and earlier result in its provenance is as it was</b>. Any other is outdated. It stays in its file, in case the
/// change is undone, but nothing can read it.
/// </summary>
internal sealed class SurveyResults : StationReader
{
    // What stands for the digest of a result that cannot be read.
    private const string NeverMade = "none";
    private const string Outdated = "outdated";

    private readonly ConcurrentDictionary<StationId, StationHeader?> _stationHeaders = [];
    private readonly ConcurrentDictionary<ArrayStep, bool> _arrayResultHolds = [];
    private readonly long _stampWhenRead;
    private SurveyHeader _header = SurveyHeader.Empty;

    public SurveyResults(Survey survey, MohoSettings settings)
    {
        Survey = survey;
        Procedures = new(survey, settings);
        _stampWhenRead = Stamp();
        Refresh();
    }

    public Survey Survey { get; }

    public CurrentProcedures Procedures { get; }

    /// <summary>
    /// Narrows the survey to some stations, for one of several processes that share a step. Results across the array
    /// are then taken on trust, since the job before has just made them and to check would be to open every station.
    /// </summary>
    public IReadOnlySet<StationId>? Share { get; init; }

    public override IReadOnlyList<StationId> Stations => [.. Survey.Stations.Where(Includes)];

    /// <summary>Whether a command, or an edit of the settings, has changed the survey since this was made.</summary>
    public bool IsSuperseded => Stamp() != _stampWhenRead;

    /// <summary>Under the survey's stored settings.</summary>
    public static SurveyResults Of(Survey survey) => new(survey, survey.ReadSettings());

    public bool Includes(StationId station) => Share?.Contains(station) != false;

    /// <summary>A view that refuses to read what the step does not follow.</summary>
    public StationReader ReaderFor(Step step) => new DeclaredReader(this, [.. step.Follows(Procedures.Settings)]);

    public override StationResults Open(StationId station) => Open(station, readable: null);

    public override T? Read<T>(ArrayStep step)
        where T : class
    {
        if (Current(step) is not { } result)
            return null;
        using SurveyStore store = new(Survey.StorePath);
        return store.Results.Read<T>(step.Name, result.Digest, withSamples: true);
    }

    /// <summary>Null if the station has no file, or a damaged one.</summary>
    public StationHeader? HeaderOf(StationId station) => _stationHeaders.GetOrAdd(station, ReadHeader);

    /// <summary>The stations whose files can be read.</summary>
    public IEnumerable<StationId> SoundStations(RunContext run)
    {
        IReadOnlyList<StationId> all = Stations;
        run.Map([.. all.Where(station => !_stationHeaders.ContainsKey(station))], HeaderOf);
        return all.Where(station => HeaderOf(station) is not null);
    }

    /// <summary>
    /// Whether the survey has ever been asked to run the stage. If so, a missing result counts as outdated.
    /// </summary>
    public bool IsInUse(Stage stage) => _header.StagesInUse.Contains(stage.Name);

    /// <summary>The step's result at this station, if it holds.</summary>
    public StoredResult? Current(StationStep step, StationHeader station) =>
        station.Results.GetValueOrDefault(step.Name) is { } result && Holds(result.Provenance, station) ? result : null;

    /// <summary>The step's result, if it holds.</summary>
    public StoredResult? Current(ArrayStep step)
    {
        if (_header.Results.GetValueOrDefault(step.Name) is not { } result)
            return null;
        bool holds = Share is not null || _arrayResultHolds.GetOrAdd(step, _ => Holds(result.Provenance, null));
        return holds ? result : null;
    }

    public bool IsOutdated(StationStep step, StationHeader station) => DigestAt(step, station) == Outdated;

    public bool IsOutdated(ArrayStep step) => _header.Results.ContainsKey(step.Name) && Current(step) is null;

    /// <summary>What a result of the step would record if it were made now.</summary>
    /// <param name="station">Null for a step across the array.</param>
    public Provenance ProvenanceOf(Step step, StationHeader? station = null)
    {
        Dictionary<string, string> inputs = step.Follows(Procedures.Settings)
            .Distinct()
            .ToDictionary(earlier => earlier.Name, earlier => DigestOf(earlier, station));
        return new(Procedures.Of(step, station?.Station), inputs);
    }

    /// <summary>What a later result at this station records of the step.</summary>
    public string DigestAt(Step step, StationHeader station)
    {
        switch (step)
        {
            case Source source:
                return source.DigestAt(station);
            case StationStep own:
                return Current(own, station)?.Digest ?? Absence(step, station.Results.ContainsKey(step.Name));
            case ArrayStep { HasStationParts: true } joint when Current(joint) is not null:
                return _header.PartDigests.GetValueOrDefault((step.Name, $"{station.Station}"), NeverMade);
            default:
                return DigestAcrossArray(step);
        }
    }

    public void Save(ArrayStep step, Provenance provenance, ArrayResult result)
    {
        StoredValue whole = StoredJson.Encode(result.Whole);
        var parts = result.Parts.Select(part => (part.Station, Value: StoredJson.Encode(part.Part))).ToList();
        string digest = Fingerprint.Of([whole.Digest(), .. parts.Select(part => part.Station + part.Value.Digest())]);
        StoredResult stored = new(digest, provenance, ResultFiles.Describe(Survey, step.Files(Survey)));
        Change(store => store.Save(step.Name, stored, whole, parts));
    }

    public void Remove(ArrayStep step)
    {
        if (_header.Results.ContainsKey(step.Name))
            Change(store => store.Remove(step.Name));
    }

    public void MarkInUse(IReadOnlyList<Stage> stages)
    {
        if (!stages.All(IsInUse))
            Change(store => store.MarkInUse(stages.Select(stage => stage.Name)));
    }

    /// <summary>Takes in what a step has stored.</summary>
    public void Refresh()
    {
        _arrayResultHolds.Clear();
        if (!File.Exists(Survey.StorePath))
            return;
        using SurveyStore store = new(Survey.StorePath);
        _header = store.ReadHeader();
    }

    /// <summary>Reads a station's header again from its open file, and remembers it.</summary>
    public StationHeader Reread(StationStore store) => (_stationHeaders[store.Station] = store.ReadHeader())!;

    private StationResults Open(StationId station, HashSet<Step>? readable)
    {
        StationStore store = Survey.OpenStore(station);
        try
        {
            FirstFormat.Convert(store, this);
            return new(this, store, readable);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    private StationHeader? ReadHeader(StationId station)
    {
        if (!File.Exists(Survey.PathOf(station)))
            return null;
        try
        {
            using StationResults opened = Open(station);
            return opened.Header;
        }
        catch (DamagedStoreException)
        {
            return null;
        }
    }

    /// <summary>
    /// Only what the provenance records is compared. So a result of an earlier release, or one that a program gave,
    /// holds until something that it is known to depend on changes.
    /// </summary>
    private bool Holds(Provenance provenance, StationHeader? station)
    {
        if (Procedures.ChangedSettings(provenance.Procedure, station?.Station).Any())
            return false;
        foreach (var (name, digest) in provenance.Inputs)
        {
            if (Survey.Stages.FindStep(name) is { } earlier && DigestOf(earlier, station) != digest)
                return false;
        }

        return true;
    }

    private string DigestOf(Step step, StationHeader? station) =>
        station is null ? DigestAcrossArray(step) : DigestAt(step, station);

    private string DigestAcrossArray(Step step)
    {
        if (step is ArrayStep joint)
            return Current(joint)?.Digest ?? Absence(step, _header.Results.ContainsKey(step.Name));
        IEnumerable<StationHeader> stations = Stations.Select(HeaderOf).OfType<StationHeader>();
        return Fingerprint.Of(stations.Select(station => $"{station.Station} {DigestAt(step, station)}"));
    }

    private string Absence(Step step, bool isStored) =>
        isStored || IsInUse(Survey.Stages.StageOf(step)) ? Outdated : NeverMade;

    private void Change(Action<SurveyStore> change)
    {
        using SurveyStore store = new(Survey.StorePath);
        change(store);
        _header = store.ReadHeader();
        _arrayResultHolds.Clear();
    }

    private long Stamp() =>
        unchecked(31 * InputFiles.StampOf(Survey.SettingsPath) + InputFiles.StampOf(Survey.StorePath));

    private sealed class DeclaredReader(SurveyResults results, HashSet<Step> readable) : StationReader
    {
        public override IReadOnlyList<StationId> Stations => results.Stations;

        public override StationResults Open(StationId station) => results.Open(station, readable);

        public override T? Read<T>(ArrayStep step)
            where T : class => readable.Contains(step) ? results.Read<T>(step) : throw Undeclared(step);
    }
}
