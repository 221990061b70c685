using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// One band of one component at a station, under the model RF = gain × its bin's signal + noise. Noise on the vertical and a narrow source both lower an RF's gain.
/// The gains, the noise levels and a smooth fit are estimated in turn. Every sum over RFs is symmetric in them.
/// </summary>
internal sealed class WeightedBand
{
    private const int Rounds = 2;

    /// <summary>The fit that RFs are held against is this much stiffer than the final one, so that it does not follow their noise.</summary>
    private const double Stiffness = 0.3;

    private const double GainSpread = 0.25,
        MinGain = 0.05,
        MaxGain = 1.5;

    /// <summary>In units of direct P. Noise-free RFs would otherwise have infinite weight.</summary>
    private const double LeastVariance = 1e-9;

    /// <summary>Roughly how many samples of each band's noise move together.</summary>
    private static readonly double[] CorrelatedSamples = [20, 14, 8, 6];

    private readonly TimeGrid _grid;
    private readonly BandedTrace[] _traces;
    private readonly int[] _binOf;
    private readonly int _band,
        _binCount;

    /// <param name="binOf">Each trace's bin, counted from zero with none left out.</param>
    /// <param name="gains">Known, or if there is no <paramref name="directP"/> yet, expected.</param>
    /// <param name="directP">The radial's amplitude in this band; null for the radial itself.</param>
    public WeightedBand(
        TimeGrid grid,
        BandedTrace[] traces,
        int band,
        int[] binOf,
        DirectionBasis basis,
        double[] gains,
        double? directP
    )
    {
        (_grid, _traces, _band, _binOf, _binCount) = (grid, traces, band, binOf, binOf.Max() + 1);
        double[] energies = Floored([
            .. traces.Select(trace => MeanSquare(trace.Bands[band], NoiseWindow(trace, fromS: 3))),
        ]);
        (Gains, Noise) = ([.. gains], energies);
        var (stacks, variances, mean) = Stack();
        DirectP = directP ?? Math.Max(1e-3, Math.Abs(TensorPrimitives.MaxMagnitude<float>(mean)));

        float[] residual = new float[grid.Length];
        for (int round = 0; round < Rounds; round++)
        {
            NestedFit smooth = new(basis, stacks, variances, Stiffness * DirectP);
            float[][] templates = [.. Enumerable.Range(0, _binCount).Select(bin => smooth.At(bin))];
            double[] leverages = [.. Enumerable.Range(0, _binCount).Select(smooth.Leverage)],
                noise = new double[traces.Length];
            for (int i = 0; i < traces.Length; i++)
            {
                // An RF that the fit leans on has too small a residual, so its own energy stands in for that share.
                double leverage = Math.Min(1, leverages[binOf[i]] * Weight(i) * variances[binOf[i]]),
                    standIn = 0.3 * leverage;
                if (directP is null)
                    Gains[i] = Gain(i, templates[binOf[i]], gains[i]);
                TensorPrimitives.MultiplyAdd(templates[binOf[i]], -(float)Gains[i], traces[i].Bands[band], residual);
                noise[i] =
                    (MeanSquare(residual, NoiseWindow(traces[i], fromS: -1)) + standIn * energies[i])
                    / (1 - leverage + standIn);
            }

            Noise = Floored(noise);
            (stacks, variances, _) = Stack();
        }

        (Stacks, Variances, Fit) = (stacks, variances, new(basis, stacks, variances, DirectP));
    }

    public double DirectP { get; }

    /// <summary>Of each RF.</summary>
    public double[] Gains { get; }

    /// <summary>The variance of each RF's noise.</summary>
    public double[] Noise { get; }

    /// <summary>Of each bin, at unit gain.</summary>
    public float[][] Stacks { get; }

    /// <summary>Of the noise in each stack.</summary>
    public double[] Variances { get; }

    public NestedFit Fit { get; }

    public double Weight(int rf) => Gains[rf] * Gains[rf] / Noise[rf];

    /// <summary>At each time, the scatter of RFs within their bins over what the noise levels predict. It is 1 where no bin has two RFs.</summary>
    public float[] Scatter()
    {
        const float Prior = 2;
        float[] sum = new float[_grid.Length],
            residual = new float[_grid.Length];
        for (int i = 0; i < _traces.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(Stacks[_binOf[i]], -(float)Gains[i], _traces[i].Bands[_band], residual);
            TensorPrimitives.Multiply(residual, (float)(1 / Math.Sqrt(Noise[i])), residual);
            TensorPrimitives.MultiplyAdd(residual, residual, sum, sum);
        }

        return Array.ConvertAll(sum, value => (value + Prior) / (_traces.Length - _binCount + Prior));
    }

    private static double MeanSquare(float[] samples, Range window) =>
        TensorPrimitives.SumOfSquares<float>(samples.AsSpan(window)) / Math.Max(1, samples.AsSpan(window).Length);

    /// <summary>So that one RF that is quiet by chance, or because it is nearly dead, cannot outweigh all others.</summary>
    private static double[] Floored(double[] variances)
    {
        double floor = 0.01 * variances.Median() + LeastVariance;
        return Array.ConvertAll(variances, variance => variance + floor);
    }

    private Range NoiseWindow(BandedTrace trace, double fromS) => Within(trace, fromS, 60);

    private Range Within(BandedTrace trace, double fromS, double toS) =>
        Math.Clamp(_grid.IndexOf(fromS), trace.First, trace.End)..Math.Clamp(
            _grid.IndexOf(toS),
            trace.First,
            trace.End
        );

    /// <summary>The projection on the template, drawn toward the expected gain as far as noise makes it uncertain.</summary>
    private double Gain(int rf, float[] template, double expected)
    {
        Range window = Within(_traces[rf], -5, 20);
        ReadOnlySpan<float> signal = template.AsSpan(window),
            own = _traces[rf].Bands[_band].AsSpan(window);
        double prior = Noise[rf] * CorrelatedSamples[_band] / (GainSpread * GainSpread);
        return Math.Clamp(
            (TensorPrimitives.Dot(own, signal) + prior * expected) / (TensorPrimitives.SumOfSquares(signal) + prior),
            MinGain,
            MaxGain
        );
    }

    /// <summary>Each time is averaged over the RFs that reach it. Beyond its own RFs, a bin has the station's mean.</summary>
    private (float[][] Stacks, double[] Variances, float[] Mean) Stack()
    {
        float[][] Rows() => [.. Enumerable.Range(0, _binCount).Select(_ => new float[_grid.Length])];
        float[][] sums = Rows(),
            weights = Rows();
        float[] mean = new float[_grid.Length],
            total = new float[_grid.Length];
        double[] precisions = new double[_binCount];
        for (int i = 0; i < _traces.Length; i++)
        {
            Range span = _traces[i].First.._traces[i].End;
            Span<float> sum = sums[_binOf[i]].AsSpan(span),
                weight = weights[_binOf[i]].AsSpan(span);
            TensorPrimitives.MultiplyAdd(_traces[i].Bands[_band].AsSpan(span), (float)(Gains[i] / Noise[i]), sum, sum);
            TensorPrimitives.Add(weight, (float)Weight(i), weight);
            precisions[_binOf[i]] += Weight(i);
        }

        for (int bin = 0; bin < _binCount; bin++)
        {
            TensorPrimitives.Add(mean, sums[bin], mean);
            TensorPrimitives.Add(total, weights[bin], total);
        }

        for (int t = 0; t < mean.Length; t++)
            mean[t] = total[t] > 0 ? mean[t] / total[t] : 0;
        foreach (var (sum, weight) in sums.Zip(weights))
        {
            for (int t = 0; t < sum.Length; t++)
                sum[t] = weight[t] > 0 ? sum[t] / weight[t] : mean[t];
        }

        return (sums, Array.ConvertAll(precisions, precision => 1 / precision), mean);
    }
}
