using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>
/// The picks of one phase in one station's headers, without those that a script copied from one file into the others.
/// </summary>
internal sealed class HeaderPicks
{
    private const int MinEarthquakes = 3;

    /// <summary>An earlier pick than this after time zero is no teleseism's travel time.</summary>
    private const double MinTravelS = 200;

    /// <summary>Files that were cut around their picks begin within this of the same time before them.</summary>
    private const double SameStartS = 5;

    /// <summary>In seconds after the reference time.</summary>
    private readonly HashSet<double> _copied;

    private readonly IncidentPhase _phase;

    /// <summary>
    /// Where time zero is the origin, a pick is a travel time, which different earthquakes do not share to the
    /// millisecond. It was copied if they do, in files that begin at different times.
    /// </summary>
    public HeaderPicks(IEnumerable<ArchivedTrace> traces, IncidentPhase phase)
    {
        _phase = phase;
        _copied =
        [
            .. traces
                .Select(trace => trace.Stored)
                .Where(stored => OffsetS(stored.Context) >= MinTravelS)
                .GroupBy(stored => OffsetS(stored.Context)!.Value)
                .Where(WasCopied)
                .Select(same => same.Key),
        ];
    }

    /// <summary>Null where no pick was set aside.</summary>
    public string? Warning =>
        _copied.Count == 0
            ? null
            : $"the files of different earthquakes have the same {_phase} pick (a or t0), which was probably copied from one "
                + $"to the others. It was ignored, and {_phase} was predicted from the origin time.";

    public Instant? Of(TraceContext header) =>
        OffsetS(header) is { } offsetS && _copied.Contains(offsetS) ? null : PickIn(header);

    private Instant? PickIn(TraceContext header) => _phase == IncidentPhase.P ? header.PickedP : header.PickedS;

    private double? OffsetS(TraceContext header) =>
        PickIn(header) is { } pick && header.Reference is { } reference
            ? Math.Round(pick.SecondsSince(reference), 3)
            : null;

    private static bool WasCopied(IEnumerable<StoredTrace> samePick)
    {
        if (samePick.DistinctBy(stored => stored.Context.Reference).Count() < MinEarthquakes)
            return false;
        double[] startsS = [.. samePick.Select(stored => stored.Start.SecondsSince(stored.Context.Reference!.Value))];
        return startsS.Max() - startsS.Min() > SameStartS;
    }
}
