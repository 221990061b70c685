using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FftFlat;

namespace Moho.Seismology.Signal;

/// <summary>Transforms of real signals, zero-padded to a power of two. The forward kernel is exp(−iωt).</summary>
internal static class Fourier
{
    // A plan has scratch space, so threads cannot share one.
    [ThreadStatic]
    private static RealFourierTransform?[]? _plans;

    public static int LengthFor(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(samples, 4));

    /// <summary>The spacing in rad/s of a spectrum's bins.</summary>
    public static double AngularStep(int length, double intervalS) => Math.Tau / (length * intervalS);

    /// <summary>The <paramref name="length"/>/2 + 1 bins from zero to the Nyquist frequency.</summary>
    public static Complex[] Forward(ReadOnlySpan<float> samples, int length) =>
        Forward(samples, GC.AllocateUninitializedArray<Complex>(length / 2 + 1));

    /// <summary>
    /// Overwrites <paramref name="spectrum"/>, whose size sets the transform's length, and returns it.
    /// </summary>
    public static Complex[] Forward(ReadOnlySpan<float> samples, Complex[] spectrum)
    {
        Span<double> buffer = MemoryMarshal.Cast<Complex, double>(spectrum.AsSpan());
        TensorPrimitives.ConvertTruncating(samples, buffer);
        buffer[samples.Length..].Clear();
        Plan(2 * (spectrum.Length - 1)).Forward(buffer);
        return spectrum;
    }

    /// <summary>
    /// Takes <paramref name="count"/> samples of the periodic signal from index <paramref name="first"/>, which may be
    /// negative. Destroys the spectrum.
    /// </summary>
    public static float[] Inverse(Complex[] spectrum, int first, int count)
    {
        int length = 2 * (spectrum.Length - 1);
        Span<double> signal = Plan(length).Inverse(spectrum);
        float[] samples = GC.AllocateUninitializedArray<float>(count);
        int copied = 0;
        while (copied < count)
        {
            int start = Wrap(first + copied, length);
            int run = Math.Min(count - copied, length - start);
            TensorPrimitives.ConvertTruncating<double, float>(signal.Slice(start, run), samples.AsSpan(copied));
            copied += run;
        }

        return samples;
    }

    /// <summary>Where any index, even a negative one, falls in a period that is a power of two.</summary>
    public static int Wrap(int index, int length) => index & (length - 1);

    /// <summary>The cosine and sine of the instantaneous phase, which is the angle of the analytic signal.</summary>
    public static (float[] Cos, float[] Sin) InstantaneousPhase(ReadOnlySpan<float> samples)
    {
        float[] cos = [.. samples];
        float[] sin = HilbertTransform(samples);
        for (int i = 0; i < cos.Length; i++)
        {
            float envelope = MathF.Sqrt(cos[i] * cos[i] + sin[i] * sin[i]);
            cos[i] = envelope > 0 ? cos[i] / envelope : 0;
            sin[i] = envelope > 0 ? sin[i] / envelope : 0;
        }

        return (cos, sin);
    }

    public static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>Multiplies each frequency by −i, and drops zero and the Nyquist frequency.</summary>
    private static float[] HilbertTransform(ReadOnlySpan<float> samples)
    {
        Complex[] spectrum = Forward(samples, LengthFor(samples.Length * 3 / 2));
        for (int k = 0; k < spectrum.Length; k++)
            spectrum[k] = new(spectrum[k].Imaginary, -spectrum[k].Real);
        spectrum[0] = 0;
        spectrum[^1] = 0;
        return Inverse(spectrum, first: 0, samples.Length);
    }

    /// <summary>Each thread keeps one for each power of two.</summary>
    private static RealFourierTransform Plan(int length)
    {
        _plans ??= new RealFourierTransform?[32];
        int exponent = BitOperations.Log2((uint)length);
        return _plans[exponent] ??= new(length);
    }
}
