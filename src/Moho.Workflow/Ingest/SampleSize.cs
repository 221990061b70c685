using Moho.Formats;
using Moho.Seismology;

namespace Moho.Workflow.Ingest;

/// <summary>The size of a channel's samples around P, which shows whether they can be counts.</summary>
/// <param name="Range">From the lowest to the highest.</param>
internal readonly record struct SampleSize(double Range, bool AreWhole)
{
    private const double BeforeS = 4;
    private const double AfterS = 10;

    /// <summary>Counts change by one at least. Ground motion in SI units stays far below that.</summary>
    public bool IsBelowOneCount => Range < 0.1;

    /// <summary>Null for a faulty channel, whose fault is named when the whole window is read.</summary>
    public static SampleSize? Of(ListedChannel channel, Instant p)
    {
        StoredTrace? stored = Array
            .Find(channel.Traces, trace => trace.Stored.Start <= p && p <= trace.Stored.End)
            ?.Stored;
        double[] samples;
        try
        {
            var pieces = stored?.ReadPieces(p.AddSeconds(-BeforeS), p.AddSeconds(AfterS)) ?? [];
            samples = [.. pieces.SelectMany(piece => piece.Samples)];
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return null;
        }

        double range = samples.Length == 0 ? 0 : samples.Max() - samples.Min();
        return double.IsNormal(range) ? new(range, Array.TrueForAll(samples, double.IsInteger)) : null;
    }
}
