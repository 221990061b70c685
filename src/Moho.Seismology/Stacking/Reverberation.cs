using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>S waves trapped in a slow surface layer.</summary>
/// <param name="TwoWayS">Δt, the time of S down and up again.</param>
/// <param name="Strength">r₀, the size of an echo relative to the one before, whose sign it reverses.</param>
internal sealed record Reverberation(double TwoWayS, double Strength)
{
    // The part of the stack that is searched for echoes.
    private const double WindowStartS = -2;
    private const double WindowLengthS = 32;
    private const double IntervalS = 0.05;

    private const double MaxTwoWayS = 8;

    /// <summary>The deepest trough of the autocorrelation of the RFs' stack.</summary>
    public static Reverberation Measure(Waveform stack)
    {
        float[] window = stack.Sample(WindowStartS, IntervalS, count: (int)(WindowLengthS / IntervalS));
        float[] correlation = PredictionFilter.Autocorrelation(window, lags: (int)(MaxTwoWayS / IntervalS));
        int trough = TensorPrimitives.IndexOfMin<float>(correlation);
        return new(trough * IntervalS, Math.Max(0, -correlation[trough]));
    }

    /// <summary>
    /// The resonance-removal filter, 1 + r₀ exp(−iωΔt), which in time is f(t) + r₀ f(t − Δt).
    /// </summary>
    public Waveform Remove(Waveform rf)
    {
        float[] samples = rf.Sample(rf.StartS - TwoWayS, rf.IntervalS, rf.Length);
        TensorPrimitives.MultiplyAdd(samples, (float)Strength, rf.Samples, samples);
        return rf with { Samples = samples };
    }
}
