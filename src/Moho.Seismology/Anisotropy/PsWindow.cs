using Moho.Seismology.Signal;

namespace Moho.Seismology.Anisotropy;

/// <summary>The part of the RFs that holds the Moho's Ps.</summary>
internal sealed record PsWindow(double CentreS)
{
    public const int Length = 25;

    private const double IntervalS = 0.1;

    /// <summary>How far the stack's peak may lie from where the crust's estimate puts it.</summary>
    private const double LeewayS = 0.8;

    public double FromS => CentreS - IntervalS * (Length - 1) / 2;

    public IEnumerable<double> Times => Enumerable.Range(0, Length).Select(i => FromS + i * IntervalS);

    public static PsWindow Near(double expectedS, Waveform stack) => new(PeakTime(stack, expectedS, LeewayS));

    /// <summary>Of the highest sample within reach, refined by a parabola through it and its neighbours.</summary>
    public static double PeakTime(Waveform trace, double nearS, double reachS)
    {
        int first = Math.Max(1, trace.IndexOf(nearS - reachS));
        int last = Math.Min(trace.Length - 2, trace.IndexOf(nearS + reachS));
        int peak = Enumerable.Range(first, last - first + 1).MaxBy(i => trace.Samples[i]);
        var (before, at, after) = (trace.Samples[peak - 1], trace.Samples[peak], trace.Samples[peak + 1]);
        bool isLocalPeak = at > before && at >= after;
        return trace.TimeOf(peak)
            + (isLocalPeak ? trace.IntervalS * (before - after) / (2 * (before - 2 * at + after)) : 0);
    }

    /// <param name="lateS">Reads the trace so much later.</param>
    public float[] Cut(Waveform trace, double lateS = 0) =>
        [.. Times.Select(timeS => Stacking.Moveout.Interpolate(trace, timeS + lateS))];
}
