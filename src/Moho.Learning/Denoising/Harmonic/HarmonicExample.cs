using System.Runtime.InteropServices;
using Moho.Seismology;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>What a bin's virtual RF should be, in the decomposition's units and on its grid, and how much that bin counts.</summary>
internal sealed record BinTarget(int Bin, float[] Trace, double Weight);

/// <summary>A few bins of one station over a short stretch of time, with their targets. Traces are by time, then part, in half precision to save memory.</summary>
/// <param name="Weights">Of the bins; they sum to 1.</param>
/// <param name="Floor">A mean squared error below this is not worth lowering.</param>
internal sealed record HarmonicExample(
    Half[] Parts,
    float[] Noise,
    float[] Facts,
    Half[] Context,
    float[] Pulse,
    float[] Targets,
    float[] Weights,
    float Floor
)
{
    public const int Bins = 4,
        Samples = 160;

    /// <param name="targets">At least two; some repeat where there are fewer than <see cref="Bins"/>.</param>
    public static HarmonicExample Draw(
        Decomposition station,
        IReadOnlyList<BinTarget> targets,
        float[] pulse,
        SeededRandom random
    )
    {
        BinTarget[] shuffled = random.Shuffled(targets),
            chosen = [.. Enumerable.Range(0, Bins).Select(i => shuffled[i % shuffled.Length])];
        BinParts[] bins = Array.ConvertAll(chosen, target => station.At(target.Bin));

        // Most of the signal is in the first half minute, but the network must know what to do with the rest as well.
        int first = random.Chance(0.8)
            ? Math.Max(0, station.Grid.IndexOf(0) - 8 - random.Below(16))
            : random.Below(Math.Max(1, station.Grid.Length - Samples));
        double total = chosen.Sum(target => target.Weight);
        return new(
            Halved([.. bins.SelectMany(bin => Interleave(bin.Parts, first, Samples))]),
            [.. bins.SelectMany(bin => bin.Noise)],
            [.. bins.SelectMany(bin => bin.Facts)],
            Halved(Interleave(station.Context, first, Samples)),
            pulse,
            [.. chosen.SelectMany(target => Interleave([target.Trace], first, Samples))],
            [.. chosen.Select(target => (float)(target.Weight / total))],
            (float)(0.01 / chosen.Average(target => 1 / station.WeightedStack(target.Bin).Variance))
        );
    }

    /// <summary>Traces as one array by time, then trace, with zeros beyond their end.</summary>
    public static float[] Interleave(float[][] traces, int first, int count)
    {
        float[] values = new float[count * traces.Length];
        Interleave(traces, first, values);
        return values;
    }

    /// <summary>Whole traces, by bin, then time, then part. They go straight into the tensor, since an array of this size would cost a full garbage collection.</summary>
    public static Tensor Interleave(BinParts[] bins, int length)
    {
        int size = length * Decomposition.PartCount;
        Tensor values = zeros(1, bins.Length, length, Decomposition.PartCount, ScalarType.Float32);
        for (int i = 0; i < bins.Length; i++)
            Interleave(bins[i].Parts, 0, MemoryMarshal.Cast<byte, float>(values.bytes).Slice(i * size, size));
        return values;
    }

    public static HarmonicInput Input(HarmonicExample[] batch, Device device)
    {
        Tensor Widened(Func<HarmonicExample, Half[]> field)
        {
            Tensor values = empty(batch.Length, field(batch[0]).Length, ScalarType.Float16);
            for (int i = 0; i < batch.Length; i++)
            {
                MemoryMarshal
                    .AsBytes(field(batch[i]).AsSpan())
                    .CopyTo(values.bytes[(2 * i * field(batch[0]).Length)..]);
            }
            return values.to(device).to_type(ScalarType.Float32);
        }

        return new(
            Widened(example => example.Parts).view(batch.Length, Bins, Samples, -1),
            Array.ConvertAll(batch, example => example.Noise).ToTensor(device).view(batch.Length, Bins, -1),
            Array.ConvertAll(batch, example => example.Facts).ToTensor(device).view(batch.Length, Bins, -1),
            Widened(example => example.Context).view(batch.Length, Samples, -1)
        );
    }

    private static void Interleave(float[][] traces, int first, Span<float> values)
    {
        for (int k = 0; k < traces.Length; k++)
        {
            ReadOnlySpan<float> trace = traces[k]
                .AsSpan(first, Math.Min(values.Length / traces.Length, traces[k].Length - first));
            for (int t = 0; t < trace.Length; t++)
                values[t * traces.Length + k] = trace[t];
        }
    }

    private static Half[] Halved(float[] values)
    {
        var halves = new Half[values.Length];
        TensorPrimitives.Clamp(values, -6e4f, 6e4f, values);
        TensorPrimitives.ConvertToHalf(values, halves);
        return halves;
    }
}
