using System.Numerics.Tensors;
using Moho.Seismology;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// What a bin's virtual RF should be, in the decomposition's units and on its grid, and how much that bin counts.
/// </summary>
internal sealed record BinTarget(int Bin, float[] Trace, double Weight);

/// <summary>
/// A few bins of one station over a short stretch of time, with their targets. Traces are by time, then part, in half
/// precision to save memory.
/// </summary>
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
    public const int Bins = 4;
    public const int Samples = 160;

    /// <summary>The floor, as a share of the variance of the bins' stacks.</summary>
    private const double FloorShare = 0.01;

    /// <summary>Just within the range of half precision.</summary>
    private const float MaxHalf = 6e4f;

    /// <param name="targets">At least two; some repeat where there are fewer than <see cref="Bins"/>.</param>
    public static HarmonicExample Draw(
        Decomposition station,
        IReadOnlyList<BinTarget> targets,
        float[] pulse,
        SeededRandom random
    )
    {
        BinTarget[] shuffled = random.Shuffled(targets);
        BinTarget[] chosen = [.. Enumerable.Range(0, Bins).Select(i => shuffled[i % shuffled.Length])];
        BinParts[] bins = Array.ConvertAll(chosen, target => station.At(target.Bin));
        int first = DrawStart(station.Grid, random);
        float[] Window(float[][] traces) => HarmonicInput.Interleave(traces, first, Samples);

        double totalWeight = chosen.Sum(target => target.Weight);
        double meanPrecision = chosen.Average(target => 1 / station.WeightedStack(target.Bin).Variance);
        return new(
            Parts: ToHalves([.. bins.SelectMany(bin => Window(bin.Parts))]),
            Noise: [.. bins.SelectMany(bin => bin.Noise)],
            Facts: [.. bins.SelectMany(bin => bin.Facts)],
            Context: ToHalves(Window(station.Context)),
            Pulse: pulse,
            Targets: [.. chosen.SelectMany(target => Window([target.Trace]))],
            Weights: [.. chosen.Select(target => (float)(target.Weight / totalWeight))],
            Floor: (float)(FloorShare / meanPrecision)
        );
    }

    /// <summary>
    /// Mostly a little before direct P, since most of the signal is in the first half minute. But the network must know
    /// what to do with the rest as well.
    /// </summary>
    private static int DrawStart(TimeGrid grid, SeededRandom random) =>
        random.Chance(0.8)
            ? Math.Max(0, grid.IndexOf(0) - 8 - random.Below(16))
            : random.Below(Math.Max(1, grid.Length - Samples));

    private static Half[] ToHalves(float[] values)
    {
        var halves = new Half[values.Length];
        TensorPrimitives.Clamp(values, -MaxHalf, MaxHalf, values);
        TensorPrimitives.ConvertToHalf(values, halves);
        return halves;
    }
}
