using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>The low-pass exp(−ω²/4a²), whose pulse (a/√π) exp(−a²t²) has unit area.</summary>
internal static class Gaussian
{
    private const int MaxCached = 64;

    /// <summary>Beyond this ω/2a the gain is taken as zero.</summary>
    private const double SpectrumReach = 9;

    /// <summary>Beyond this |a t| the pulse is taken as zero.</summary>
    private const double PulseReach = 4;

    private static readonly ConcurrentDictionary<(double A, int Length, double IntervalS), double[]> Spectra = new();

    public static double Peak(double a) => a / Math.Sqrt(Math.PI);

    /// <summary>The <c>a</c> of a train of pulses, whose autocorrelation falls as exp(−a²τ²/2).</summary>
    public static double WidthOf(Waveform pulses)
    {
        ReadOnlySpan<float> x = pulses.Samples;
        double relativeStep = TensorPrimitives.Distance(x[1..], x[..^1]) / TensorPrimitives.Norm(x);
        double correlationAtOneSample = 1 - relativeStep * relativeStep / 2;
        return Math.Sqrt(-2 * Math.Log(correlationAtOneSample)) / pulses.IntervalS;
    }

    /// <summary>The gain at each bin of a transform of this length.</summary>
    public static ReadOnlySpan<double> Spectrum(double a, int length, double intervalS)
    {
        if (Spectra.TryGetValue((a, length, intervalS), out double[]? gains))
            return gains;

        gains = new double[length / 2 + 1];
        double step = Fourier.AngularStep(length, intervalS) / (2 * a);
        for (int k = 0; k < gains.Length && k * step < SpectrumReach; k++)
            gains[k] = Math.Exp(-k * step * k * step);

        if (Spectra.Count < MaxCached)
            Spectra[(a, length, intervalS)] = gains;
        return gains;
    }

    /// <summary>The pulse out to where it is negligible, centred on the middle sample.</summary>
    public static float[] Pulse(double a, double intervalS)
    {
        int half = (int)Math.Ceiling(PulseReach / (a * intervalS));
        float[] pulse = new float[2 * half + 1];
        for (int i = -half; i <= half; i++)
            pulse[half + i] = (float)(Peak(a) * Math.Exp(-Math.Pow(a * i * intervalS, 2)));
        return pulse;
    }

    /// <summary>The first samples of an RF of this Gaussian, with pulses that are wider and as high as before.</summary>
    /// <param name="factor">On the pulses' width. It is over one.</param>
    public static Waveform Widened(Waveform rf, double a, double factor, int length)
    {
        // Under convolution the squared widths of Gaussians add.
        float[] taps = Pulse(a / Math.Sqrt(factor * factor - 1), rf.IntervalS);
        float scale = (float)factor / TensorPrimitives.Sum<float>(taps);

        ReadOnlySpan<float> samples = rf.Samples;
        float[] widened = new float[length];
        for (int tap = 0; tap < taps.Length; tap++)
        {
            int shift = tap - taps.Length / 2;
            int first = Math.Max(0, -shift);
            int count = Math.Min(widened.Length, samples.Length - shift) - first;
            if (count <= 0)
                continue;
            Span<float> sums = widened.AsSpan(first, count);
            TensorPrimitives.MultiplyAdd(samples.Slice(first + shift, count), scale * taps[tap], sums, sums);
        }

        return rf with
        {
            Samples = widened,
        };
    }
}
