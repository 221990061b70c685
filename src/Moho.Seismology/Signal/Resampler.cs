using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace Moho.Seismology.Signal;

/// <summary>
/// Band-limited interpolation onto any time axis with a Kaiser-windowed sinc, which is also the anti-alias filter.
/// </summary>
internal static class Resampler
{
    /// <summary>The sinc is cut off after so many on each side.</summary>
    private const int ZeroCrossings = 12;

    /// <summary>The kernel is tabulated for so many positions between one input sample and the next.</summary>
    private const int Phases = 512;

    private const double KaiserBeta = 6.5;

    /// <summary>
    /// The kernel's half-power point as a fraction of the band, so that its stop band (−65 dB) begins at the band's
    /// edge.
    /// </summary>
    private const double Cutoff = 0.85;

    private static readonly ConcurrentDictionary<int, Kernel> Kernels = new();

    /// <param name="bandHz">
    /// Nothing above this frequency remains. At most the lower of the two Nyquist frequencies.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Waveform Resample(Waveform input, double startS, double intervalS, int count, double bandHz)
    {
        Kernel kernel = KernelFor(bandHz, input.IntervalS);
        float[] padded = ArrayPool<float>.Shared.Rent(input.Length + 2 * kernel.Taps);
        padded.AsSpan(0, kernel.Taps).Clear();
        input.Samples.CopyTo(padded, kernel.Taps);
        padded.AsSpan(kernel.Taps + input.Length, kernel.Taps).Clear();

        float[] output = new float[count];
        double first = (startS - input.StartS) / input.IntervalS;
        double step = intervalS / input.IntervalS;
        for (int i = 0; i < count; i++)
        {
            // In phases, from one sample before the input. The output is zero further than that from either end.
            long position = (long)Math.Round((first + i * step + 1) * Phases);
            if (position < 0 || position > (long)(input.Length + 1) * Phases)
                continue;

            int sample = (int)(position / Phases);
            int phase = (int)(position % Phases);
            output[i] = Dot(kernel.At(phase), padded.AsSpan(sample + kernel.Taps / 2, kernel.Taps));
        }

        ArrayPool<float>.Shared.Return(padded);
        return new(output, startS, intervalS);
    }

    /// <summary>The decimation is rounded to hundredths, so that nearly equal rates share a kernel.</summary>
    private static Kernel KernelFor(double bandHz, double inputIntervalS)
    {
        int decimationPercent = (int)Math.Round(100 / (2 * bandHz * inputIntervalS));
        return Kernels.GetOrAdd(decimationPercent, percent => new(percent / 100.0 / Cutoff));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        Vector<float> sum = Vector<float>.Zero;
        ReadOnlySpan<Vector<float>> first = MemoryMarshal.Cast<float, Vector<float>>(a);
        ReadOnlySpan<Vector<float>> second = MemoryMarshal.Cast<float, Vector<float>>(b)[..first.Length];
        for (int i = 0; i < first.Length; i++)
            sum = Vector.MultiplyAddEstimate(first[i], second[i], sum);
        return Vector.Sum(sum);
    }

    /// <summary>The weights for each phase, computed when first needed.</summary>
    /// <param name="spacing">Input samples between the sinc's zeros.</param>
    private sealed class Kernel(double spacing)
    {
        private const int WidestVector = 16;

        private readonly float[]?[] _phases = new float[Phases][];

        /// <summary>A multiple of the widest vector.</summary>
        public int Taps { get; } = WidestVector * (int)Math.Ceiling((2 * ZeroCrossings * spacing + 2) / WidestVector);

        public float[] At(int phase) => _phases[phase] ??= Compute((double)phase / Phases);

        private static double WindowedSinc(double x)
        {
            double towardEdge = x / ZeroCrossings;
            return Math.Abs(towardEdge) < 1
                ? Trig.Sinc(x) * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - towardEdge * towardEdge))
                : 0;
        }

        private float[] Compute(double fraction)
        {
            int centre = Taps / 2 - 1;
            float[] weights = new float[Taps];
            for (int i = 0; i < Taps; i++)
                weights[i] = (float)WindowedSinc((i - centre - fraction) / spacing);

            TensorPrimitives.Divide(weights, TensorPrimitives.Sum(weights), weights);
            return weights;
        }
    }
}
