using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising;

/// <summary>One component of a station's bins from −2 to 30 s, the form in which they are compared.</summary>
internal sealed record BinTraces(IReadOnlyDictionary<Bin, float[]> Traces)
{
    public const double FromS = -2;
    public const double IntervalS = 0.1;
    public const int Samples = 321;

    public static BinTraces Of(IEnumerable<BinnedRf> bins, RfComponent component)
    {
        Dictionary<Bin, float[]> traces = [];
        foreach (BinnedRf bin in bins)
        {
            if (component.Of(bin.Rf) is { } trace)
                traces.Add(bin.Bin, trace.Sample(FromS, IntervalS, Samples));
        }

        return new(traces);
    }

    public double MeanSquare =>
        Traces.Count == 0
            ? 0
            : Traces.Values.Average(trace => (double)TensorPrimitives.SumOfSquares<float>(trace)) / Samples;

    public BinTraces Select(Func<Bin, float[], float[]> change) =>
        new(Traces.ToDictionary(entry => entry.Key, entry => change(entry.Key, entry.Value)));

    /// <summary>Only the bins that the other has too.</summary>
    public BinTraces SharedWith(BinTraces other) =>
        new(Traces.Where(entry => other.Traces.ContainsKey(entry.Key)).ToDictionary());

    public BinTraces Less(BinTraces other) =>
        Select((bin, trace) => [.. trace.Zip(other.Traces[bin], (own, others) => own - others)]);

    /// <summary>The mean in every bin.</summary>
    public BinTraces Mean()
    {
        float[] mean = new float[Samples];
        foreach (float[] trace in Traces.Values)
            TensorPrimitives.MultiplyAdd(trace, 1f / Traces.Count, mean, mean);
        return Select((_, _) => mean);
    }

    /// <summary>What varies with direction: each bin less the mean (the paper's mean subtraction).</summary>
    public BinTraces Variation() => Less(Mean());

    /// <summary>Of all pairs' samples together, about zero.</summary>
    public static double Correlation(IEnumerable<(float[] First, float[] Second)> pairs)
    {
        double product = 0;
        double firstEnergy = 0;
        double secondEnergy = 0;
        foreach (var (first, second) in pairs)
        {
            product += TensorPrimitives.Dot<float>(first, second);
            firstEnergy += TensorPrimitives.SumOfSquares<float>(first);
            secondEnergy += TensorPrimitives.SumOfSquares<float>(second);
        }

        return firstEnergy * secondEnergy > 0 ? product / Math.Sqrt(firstEnergy * secondEnergy) : 0;
    }

    /// <summary>With the same bins of the other.</summary>
    public double Correlation(BinTraces other) =>
        Correlation(Traces.Select(entry => (entry.Value, other.Traces[entry.Key])));
}
