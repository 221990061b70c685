using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Moho.Seismology.Signal;

/// <summary>Band-limited interpolation onto any time axis with a Kaiser-windowed sinc, which is also the anti-alias filter.</summary>
internal static class Resampler
{
    private const int ZeroCrossings = 12;
    private const int Phases = 512;
    private const double KaiserBeta = 6.5;

    /// <summary>The kernel's half-power point as a fraction of the band, so that its stop band (−65 dB) begins at the band's edge.</summary>
    private const double Cutoff = 0.85;

    private static readonly ConcurrentDictionary<int, Kernel> Kernels = new();

    /// <param name="bandHz">Nothing above this frequency remains. At most the lower of the two Nyquist frequencies.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Waveform Resample(Waveform input, double startS, double intervalS, int count, double bandHz)
    {
        Kernel kernel = Kernels.GetOrAdd((int)Math.Round(100 / (2 * bandHz * input.IntervalS)), percent =>
            new(percent / 100.0 / Cutoff)
        );
        float[] padded = ArrayPool<float>.Shared.Rent(input.Length + 2 * kernel.Taps),
            output = new float[count];
        padded.AsSpan(0, kernel.Taps).Clear();
        input.Samples.CopyTo(padded, kernel.Taps);
        padded.AsSpan(kernel.Taps + input.Length, kernel.Taps).Clear();

        double first = (startS - input.StartS) / input.IntervalS,
            step = intervalS / input.IntervalS;
        for (int i = 0; i < count; i++)
        {
            long position = (long)Math.Round((first + i * step + 1) * Phases);
            if (position >= 0 && position <= (long)(input.Length + 1) * Phases)
            {
                output[i] = Dot(
                    kernel.At((int)(position % Phases)),
                    padded.AsSpan((int)(position / Phases) + kernel.Taps / 2, kernel.Taps)
                );
            }
        }

        ArrayPool<float>.Shared.Return(padded);
        return new(output, startS, intervalS);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        Vector<float> sum = Vector<float>.Zero;
        for (int i = 0; i < a.Length; i += Vector<float>.Count)
            sum = Vector.MultiplyAddEstimate(new(a[i..]), new Vector<float>(b[i..]), sum);
        return Vector.Sum(sum);
    }

    /// <param name="spacing">Input samples between the sinc's zeros.</param>
    private sealed class Kernel(double spacing)
    {
        private readonly float[]?[] _phases = new float[Phases][];

        /// <summary>A multiple of the widest vector.</summary>
        public int Taps { get; } = 16 * (int)Math.Ceiling((2 * ZeroCrossings * spacing + 2) / 16);

        public float[] At(int phase) => _phases[phase] ??= Compute((double)phase / Phases);

        private float[] Compute(double fraction)
        {
            float[] weights = new float[Taps];
            for (int i = 0; i < Taps; i++)
            {
                double x = (i - (Taps / 2 - 1) - fraction) / spacing,
                    edge = x / ZeroCrossings;
                weights[i] =
                    Math.Abs(edge) < 1
                        ? (float)(Trig.Sinc(x) * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - edge * edge)))
                        : 0;
            }

            TensorPrimitives.Divide(weights, TensorPrimitives.Sum(weights), weights);
            return weights;
        }
    }
}
