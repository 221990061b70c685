using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Reports.Figures;

/// <summary>The time window and the amplitude that several figures share, so that they can be compared.</summary>
/// <param name="Peak">The amplitude that a figure draws at full height.</param>
internal sealed record TraceScale(double EndS, double Peak, IncidentPhase Phase = IncidentPhase.P)
{
    public const double StartS = -3;

    /// <summary>No window ends later.</summary>
    public const double LatestS = 60;

    /// <summary>No window ends sooner.</summary>
    private const double SoonestS = 30;

    /// <summary>Direct P is over by then.</summary>
    private const double CodaStartS = 1.5;

    // The RMS of the coda, over the most that the peak allows for: above which a trace is wild, and to which it is
    // then shrunk.
    private const double WildCoda = 1.98;
    private const double NoisyCoda = 1.17;

    public string TimeAxis => Phase == IncidentPhase.P ? "Time after P (s)" : "Time before S (s)";

    /// <summary>What the component with the conversions is called.</summary>
    public string Component => Phase == IncidentPhase.P ? "Radial" : "Sp";

    /// <summary>
    /// The window ends where the last multiple of the crust has arrived. The peak is a typical direct P, or more
    /// where the coda would otherwise fill the figure.
    /// </summary>
    public static TraceScale For(IEnumerable<Waveform> traces, Crust? crust, IncidentPhase phase = IncidentPhase.P)
    {
        double[] peaks = [.. traces.Select(trace => PeakFor(trace, phase)).Where(peak => peak > 0).Order()];
        double median = peaks.Length > 0 ? peaks[peaks.Length / 2] : 1;
        return new(crust is { } known ? EndFor(known) : SoonestS, median, phase);
    }

    /// <summary>
    /// The factor that brings a wild trace down to the size of a noisy one, so that it does not blot out the rest;
    /// null for any other.
    /// </summary>
    public double? ShrinkFactor(Waveform trace)
    {
        double codaRms = trace.Rms(CodaStartS, EndS);
        double usualRms = Peak / MinPeakToCoda(Phase);
        return codaRms > WildCoda * usualRms ? NoisyCoda * usualRms / codaRms : null;
    }

    public Waveform Cut(Waveform trace) => trace.Cut(StartS, EndS);

    /// <summary>The mean of the traces within the window.</summary>
    public Waveform Mean(IEnumerable<Waveform> traces) => Stack.Mean([.. traces.Select(Cut)]);

    /// <summary>Three seconds after PpSs, rounded up to five.</summary>
    private static double EndFor(Crust crust)
    {
        double lastMultipleS = MohoDelays.For(crust, Slowness.Reference).PpSs;
        return Math.Clamp(5 * Math.Ceiling((lastMultipleS + 3) / 5), SoonestS, LatestS);
    }

    /// <summary>The peak is at least this many times the RMS of the coda. An S RF has no direct pulse to make room for.</summary>
    private static double MinPeakToCoda(IncidentPhase phase) => phase == IncidentPhase.P ? 9 : 5;

    private static double PeakFor(Waveform trace, IncidentPhase phase)
    {
        ReadOnlySpan<float> window = trace.Between(StartS, SoonestS);
        if (window.IsEmpty)
            return 0;
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude(window));
        return Math.Max(largest, MinPeakToCoda(phase) * trace.Rms(CodaStartS, SoonestS));
    }
}
