using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>What only all of a station's records together can show.</summary>
/// <param name="Channels">Every channel that has a record.</param>
internal sealed record StationHabits(IReadOnlySet<ChannelId> Channels, int RecordCount)
{
    /// <summary>As for ready-made RFs.</summary>
    private const double ShortestAfterS = 20;

    /// <summary>Fewer short records may be accidents, and not a way of cutting.</summary>
    private const int MinCutRecords = 3;

    private static readonly double UsualAfterS = new RecordSettings().MinAfterS;

    public static StationHabits Unknown { get; } = new(new HashSet<ChannelId>(), 0);

    public QDirection Q { get; init; } = QDirection.AsInObsPy;

    /// <summary>Stands in for <c>records.min_after_s</c> where every record was cut shorter than its default.</summary>
    public double? CutAfterS { get; init; }

    public string CutWarning =>
        $"no record reaches {UsualAfterS} s after P, so those that reach {CutAfterS} s were used. "
        + "They may end before the crust's multiples, which H and kappa rest on.";

    /// <summary>One record alone cannot show that a channel does not exist.</summary>
    public bool MayHave(ChannelId channel) => RecordCount < 2 || Channels.Contains(channel);

    public static StationHabits Of(ArchivedTrace[] traces, IReadOnlyList<EventRecord> records, RecordSettings settings)
    {
        static bool IsShort(EventRecord record) =>
            record.Traces.TrueForAll(trace => trace.Stored.End.SecondsSince(record.Onset) < UsualAfterS - 1);

        bool hasDefault = settings.Phase == IncidentPhase.P && settings.MinAfterS == UsualAfterS;
        bool areCutShort = hasDefault && records.Count >= MinCutRecords && records.All(IsShort);
        return new(traces.Select(trace => trace.Channel).ToHashSet(), records.Count)
        {
            CutAfterS = areCutShort ? ShortestAfterS : null,
        };
    }
}
