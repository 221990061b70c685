using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Reports.Figures;

/// <summary>The time window and the amplitude that several figures share, so that they can be compared.</summary>
/// <param name="Peak">The amplitude that a figure draws at full height.</param>
internal sealed record TraceScale(double EndS, double Peak)
{
    public const double StartS = -3,
        LatestS = 60;

    /// <summary>The window ends where the last multiple of the crust has arrived. The peak is a typical direct P, or more where the coda would otherwise fill the figure.</summary>
    public static TraceScale For(IEnumerable<Waveform> traces, Crust? crust) =>
        new(
            crust is { } known
                ? Math.Clamp(5 * Math.Ceiling((MohoDelays.For(known, Slowness.Reference).PpSs + 3) / 5), 30, LatestS)
                : 30,
            traces
                .Select(trace =>
                    trace.Between(StartS, 30) is [_, ..] window
                        ? Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(window)), 9 * trace.Rms(1.5, 30))
                        : 0
                )
                .Where(peak => peak > 0)
                .Order()
                .ToList()
                is [_, ..] peaks
                ? peaks[peaks.Count / 2]
                : 1
        );

    /// <summary>The factor that brings a wild trace down to the size of a noisy one, so that it does not blot out the rest; null for any other.</summary>
    public double? Shrinkage(Waveform trace) =>
        trace.Rms(1.5, EndS) is var rms && rms > 0.22 * Peak ? 0.13 * Peak / rms : null;

    public Waveform Cut(Waveform trace) => trace.Cut(StartS, EndS);

    /// <summary>The mean of the traces within the window.</summary>
    public Waveform Mean(IEnumerable<Waveform> traces) => Stack.Mean([.. traces.Select(Cut)]);
}
