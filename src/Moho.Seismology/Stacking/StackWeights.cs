using System.Numerics.Tensors;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The weight of each of a station's RFs in a stack: the inverse of its variance about that stack. Crowded
/// back-azimuths count for less, since one side's dip or anisotropy does not average out. The weights add up to 1.
/// </summary>
internal sealed class StackWeights
{
    private const int Passes = 3;

    // The floor under the variances, which keeps one RF from taking all the weight, is the sum of these.
    private const float ShareOfMedianVariance = 0.25f;
    private const float ShareOfStackPower = 0.02f;
    private const float TinyVariance = 1e-12f;

    /// <summary>A trace of zeros has no variance and no information. It counts only if all are silent.</summary>
    private const float SilentWeight = 1e-20f;

    // An RF's weight is divided by this power of the number in its sector of back-azimuth.
    private const float CrowdingPower = 0.3f;
    private const int Sectors = 12;

    /// <summary>A floor under 1 − w in the standard error, for an RF that has nearly all the weight.</summary>
    private const float MinWeightOfOthers = 0.05f;

    private readonly float[] _weights;

    private StackWeights(float[] weights) => _weights = weights;

    /// <summary>1 / Σ w²: how many RFs of equal weight would average noise as well.</summary>
    public double EffectiveCount => 1 / TensorPrimitives.SumOfSquares<float>(_weights);

    /// <summary>
    /// The stack and the weights are refined in turn. The stack starts at zero, so the first weights are the inverse of
    /// each trace's power.
    /// </summary>
    public static StackWeights Of(float[][] traces, double[] backAzimuthsDeg)
    {
        float[] crowding = Crowding(backAzimuthsDeg);
        bool[] hasSignal = Array.ConvertAll(traces, trace => TensorPrimitives.SumOfSquares<float>(trace) > 0);
        float[] weights = new float[traces.Length];
        float[] stack = new float[traces[0].Length];
        for (int pass = 0; pass < Passes; pass++)
        {
            float[] variances = Array.ConvertAll(traces, trace => SquaredDistance(trace, stack));
            float floor = VarianceFloor(variances, stack);
            for (int i = 0; i < weights.Length; i++)
            {
                float prior = hasSignal[i] ? 1 : SilentWeight;
                weights[i] = prior * floor / (variances[i] + floor) / crowding[i];
            }

            TensorPrimitives.Divide(weights, TensorPrimitives.Sum<float>(weights), weights);
            stack = WeightedSum(traces, weights);
        }

        return new(weights);
    }

    /// <summary>Of one trace for each RF.</summary>
    public float[] Mean(float[][] traces) => WeightedSum(traces, _weights);

    /// <summary>Of one number for each RF.</summary>
    public double Mean(IEnumerable<double> values) => values.Select((value, i) => _weights[i] * value).Sum();

    /// <summary>√(Σ w² (trace − mean)² / (1 − w)) at each time.</summary>
    public float[] StandardError(float[][] traces, float[] mean)
    {
        float[] variance = new float[mean.Length];
        float[] residual = new float[mean.Length];
        for (int i = 0; i < traces.Length; i++)
        {
            float weight = _weights[i];
            float share = weight * weight / Math.Max(MinWeightOfOthers, 1 - weight);
            TensorPrimitives.Subtract(traces[i], mean, residual);
            TensorPrimitives.Multiply(residual, residual, residual);
            TensorPrimitives.MultiplyAdd(residual, share, variance, variance);
        }

        TensorPrimitives.Sqrt(variance, variance);
        return variance;
    }

    /// <summary>What each RF's weight is divided by.</summary>
    private static float[] Crowding(double[] backAzimuthsDeg)
    {
        int[] sectors = Array.ConvertAll(backAzimuthsDeg, SectorOf);
        int[] counts = new int[Sectors];
        foreach (int sector in sectors)
            counts[sector]++;
        return Array.ConvertAll(sectors, sector => MathF.Pow(counts[sector], CrowdingPower));
    }

    private static int SectorOf(double backAzimuthDeg) => (int)(Azimuth.Wrap(backAzimuthDeg) * Sectors / 360) % Sectors;

    private static float SquaredDistance(float[] a, float[] b) => MathF.Pow(TensorPrimitives.Distance<float>(a, b), 2);

    private static float VarianceFloor(float[] variances, float[] stack)
    {
        float median = variances.Order().ElementAt(variances.Length / 2);
        float stackPower = TensorPrimitives.SumOfSquares<float>(stack);
        return ShareOfMedianVariance * median + ShareOfStackPower * stackPower + TinyVariance;
    }

    private static float[] WeightedSum(float[][] traces, float[] weights)
    {
        float[] sum = new float[traces[0].Length];
        for (int i = 0; i < traces.Length; i++)
            TensorPrimitives.MultiplyAdd(traces[i], weights[i], sum, sum);
        return sum;
    }
}
