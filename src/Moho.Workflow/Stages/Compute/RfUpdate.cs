using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>
/// Which of a station's stored RFs an input replaces. An RF stands for a record, so it is replaced also when the
/// catalogue has since revised its earthquake, and its labels then follow.
/// </summary>
internal sealed class RfUpdate
{
    /// <summary>No revision moves an epicentre farther.</summary>
    private const double RevisedEpicentreDeg = 5;

    /// <summary>
    /// A shorter file was cut for one earthquake. A longer one is continuous, and says nothing of which.
    /// </summary>
    private const double LongestCutS = 3600;

    private readonly double _windowS;
    private readonly Dictionary<StoredRf, Earthquake> _successors = new(ReferenceEqualityComparer.Instance);

    /// <param name="windowS">How long an RF runs after P.</param>
    public RfUpdate(StationId station, List<StoredRf> stored, StationRfs found, double windowS)
    {
        _windowS = windowS;
        Skipped = [.. found.Skipped];
        HashSet<string> known = [.. stored.Select(rf => rf.Fingerprint)];
        ILookup<EventRecord, StoredRf> earlier = Match(stored, [.. found.Outcomes.Select(outcome => outcome.Record)]);
        foreach (var (record, outcome) in found.Outcomes)
        {
            if (outcome.IsSkipped)
            {
                Skipped.Add(new(record.Source, station, record.Event.Origin, outcome.Skipped));
                Retire(earlier[record].Where(rf => IsUndoneBy(rf, record, outcome.Skipped)), record);
                continue;
            }

            Retire(earlier[record].Where(rf => rf.Fingerprint != outcome.Value.Fingerprint), record);
            if (!known.Contains(outcome.Value.Fingerprint))
                Add.Add(outcome.Value);
        }

        // Another record may have given the very RF that this one would remove.
        HashSet<string?> wanted = [.. found.Outcomes.Select(outcome => outcome.Rf.Value?.Fingerprint)];
        Remove.RemoveAll(rf => wanted.Contains(rf.Fingerprint));
        Revisions.AddRange(Remove.Where(rf => rf.Event != _successors[rf]).Select(rf => (rf.Event, _successors[rf])));
    }

    public List<StoredRf> Remove { get; } = [];

    public List<StoredRf> Add { get; } = [];

    public List<SkippedInput> Skipped { get; }

    public List<(Earthquake From, Earthquake To)> Revisions { get; } = [];

    /// <summary>A poor copy of a record does not undo the RF that a good copy, elsewhere, once gave.</summary>
    private static bool IsUndoneBy(StoredRf rf, EventRecord record, Skipped why) =>
        why.Cause is SkipCause.Distance or SkipCause.Magnitude
        || record.Traces.Exists(trace => trace.Stored.Path == rf.Source);

    private static double SecondsBetween(StoredRf rf, EventRecord record) =>
        Math.Abs(rf.Event.Origin.SecondsSince(record.Event.Origin));

    private static IEnumerable<string> CutFiles(EventRecord record) =>
        record
            .Traces.Where(trace => trace.Stored.End.SecondsSince(trace.Stored.Start) < LongestCutS)
            .Select(trace => trace.Stored.Path)
            .Distinct();

    private void Retire(IEnumerable<StoredRf> rfs, EventRecord successor)
    {
        foreach (StoredRf rf in rfs)
        {
            Remove.Add(rf);
            _successors[rf] = successor.Event;
        }
    }

    /// <summary>The stored RFs that each record stands for.</summary>
    private ILookup<EventRecord, StoredRf> Match(List<StoredRf> stored, EventRecord[] records)
    {
        List<(EventRecord Record, StoredRf Rf)> pairs = [];
        List<StoredRf> unnamed = [];
        Catalogue named = new(stored.Count == 0 ? [] : records.Select(record => record.Event));
        ILookup<Earthquake, EventRecord> byEvent = records.ToLookup(record => record.Event);
        foreach (StoredRf rf in stored)
        {
            if (named.Find(rf.Event) is { } quake)
                pairs.Add((byEvent[quake].First(), rf));
            else
                unnamed.Add(rf);
        }

        if (unnamed.Count > 0)
            pairs.AddRange(Revised(unnamed, records, [.. pairs.Select(pair => pair.Record.Event)]));
        return pairs.ToLookup(
            pair => pair.Record,
            pair => pair.Rf,
            (IEqualityComparer<EventRecord>)ReferenceEqualityComparer.Instance
        );
    }

    /// <summary>The records that stand for RFs whose earthquakes the input does not name.</summary>
    /// <param name="alreadyStored">The input's earthquakes that the station has an RF of.</param>
    private IEnumerable<(EventRecord, StoredRf)> Revised(
        List<StoredRf> unnamed,
        EventRecord[] records,
        HashSet<Earthquake> alreadyStored
    )
    {
        ILookup<string, EventRecord> byCutFile = records
            .SelectMany(CutFiles, (record, path) => (record, path))
            .ToLookup(entry => entry.path, entry => entry.record);
        EventRecord[] fresh = [.. records.Where(record => !alreadyStored.Contains(record.Event))];
        foreach (StoredRf rf in unnamed)
        {
            // A file that was cut for one earthquake and now gives a new one has been corrected, however far.
            IEnumerable<EventRecord> fromSameFile = byCutFile[rf.Source]
                .Where(record => IsNear(rf, record) || (!alreadyStored.Contains(record.Event) && IsAlone(record)));
            IEnumerable<EventRecord> candidates = fromSameFile.Concat(fresh.Where(record => IsNear(rf, record)));
            if (candidates.MinBy(record => SecondsBetween(rf, record)) is { } successor)
                yield return (successor, rf);

            bool IsAlone(EventRecord record) =>
                byCutFile[rf.Source].Count() == 1 && SecondsBetween(rf, record) < LongestCutS;
        }
    }

    /// <summary>So near that the two RFs would be made of the same wave.</summary>
    private bool IsNear(StoredRf rf, EventRecord record) =>
        SecondsBetween(rf, record) <= _windowS
        && rf.Event.Epicentre.DistanceDegTo(record.Event.Epicentre) <= RevisedEpicentreDeg;
}
