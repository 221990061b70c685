using Moho.Formats;
using Moho.Formats.Events;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>
/// SAC does not say whether an event's depth is in kilometres or metres. One station's files together usually do.
/// </summary>
/// <param name="assumptions">Is told what had to be guessed.</param>
internal sealed class HeaderDepths(IEnumerable<ArchivedTrace> traces, ISet<string> assumptions)
{
    private readonly bool _inMetres = EventFields.AreMetres([.. traces.Select(trace => trace.Stored.Context.Depth)]);

    public double Km(TraceContext header)
    {
        if (header.Depth is not { } depth || Math.Abs(depth) > 1000 * Earthquake.MaxDepthKm)
        {
            assumptions.Add($"some files have no event depth, so {EventFields.UnknownDepthKm} km was assumed.");
            return EventFields.UnknownDepthKm;
        }

        if (_inMetres && depth is > 0 and <= Earthquake.MaxDepthKm)
        {
            assumptions.Add(
                "some event depths could be in kilometres or metres. Metres were assumed, as most of the station's are."
            );
        }

        bool isMetres = _inMetres || Math.Abs(depth) > Earthquake.MaxDepthKm;
        return isMetres ? depth / 1000 : depth;
    }
}
