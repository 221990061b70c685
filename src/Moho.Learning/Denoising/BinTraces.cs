using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising;

/// <summary>One component of a station's bins over the time of crustal phases, in the form in which they are compared.</summary>
internal sealed record BinTraces(IReadOnlyDictionary<Bin, float[]> Traces)
{
    public const double FromS = -2,
        IntervalS = 0.1;
    public const int Samples = 321;

    public static BinTraces Of(IEnumerable<BinnedRf> bins, RfComponent component) =>
        new(
            bins.Where(bin => component.Of(bin.Rf) is not null)
                .ToDictionary(bin => bin.Bin, bin => component.Of(bin.Rf)!.Sample(FromS, IntervalS, Samples))
        );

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

    /// <summary>Mean subtraction.</summary>
    public BinTraces Variation() => Less(Mean());

    /// <summary>Of all pairs' samples together, about zero.</summary>
    public static double Correlation(IEnumerable<(float[] First, float[] Second)> pairs)
    {
        double both = 0,
            first = 0,
            second = 0;
        foreach (var (a, b) in pairs)
        {
            (both, first, second) = (
                both + TensorPrimitives.Dot<float>(a, b),
                first + TensorPrimitives.SumOfSquares<float>(a),
                second + TensorPrimitives.SumOfSquares<float>(b)
            );
        }
        return first * second > 0 ? both / Math.Sqrt(first * second) : 0;
    }

    /// <summary>With the same bins of the other.</summary>
    public double Correlation(BinTraces other) =>
        Correlation(Traces.Select(entry => (entry.Value, other.Traces[entry.Key])));
}
