using Moho.Formats;
using Moho.Formats.Events;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>
/// SAC does not say whether an event's depth is in kilometres or metres. One station's files together usually do.
/// </summary>
/// <param name="assumptions">Is told what had to be guessed.</param>
internal sealed class HeaderDepths(IReadOnlyCollection<ArchivedTrace> traces, ISet<string> assumptions)
{
    /// <summary>So many earthquakes are not all at sea level.</summary>
    private const int MinZeros = 3;

    private readonly bool _inMetres = EventFields.AreMetres([.. traces.Select(trace => trace.Stored.Context.Depth)]);

    private readonly bool _zeroIsUnset =
        traces.All(trace => trace.Stored.Context.Depth is null or 0)
        && traces.DistinctBy(trace => trace.Stored.Context.Epicentre).Count() >= MinZeros;

    /// <summary>The depth, with a word to the user if it had to be guessed.</summary>
    public double Km(TraceContext header)
    {
        if (StatedKm(header) is not { } depthKm)
        {
            assumptions.Add($"some files have no event depth, so {EventFields.UnknownDepthKm} km was assumed.");
            return EventFields.UnknownDepthKm;
        }

        NoteUnit(header);
        return depthKm;
    }

    /// <summary>Null where the header has none, or a number that stands for "unknown".</summary>
    public double? StatedKm(TraceContext header)
    {
        if (header.Depth is not { } depth || Math.Abs(depth) > 1000 * Earthquake.MaxDepthKm)
            return null;
        bool isSentinel = depth == 0 ? _zeroIsUnset : !_inMetres && depth is 999 or 999.9 or 9999 or 99999;
        if (isSentinel)
            return null;

        bool isMetres = _inMetres || Math.Abs(depth) > Earthquake.MaxDepthKm;
        return isMetres ? depth / 1000 : depth;
    }

    /// <summary>Tells the user if the unit of this header's depth is in doubt.</summary>
    public void NoteUnit(TraceContext header)
    {
        if (_inMetres && header.Depth is > 0 and <= Earthquake.MaxDepthKm)
        {
            assumptions.Add(
                "some event depths could be in kilometres or metres. Metres were assumed, as most of the station's are."
            );
        }
    }
}
