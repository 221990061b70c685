using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// One band of one component at a station, under the model RF = gain × its bin's signal + noise. Noise on the vertical
/// and a narrow source both lower an RF's gain. The gains, the noise levels and a smooth fit are estimated in turn.
/// Every sum over RFs is symmetric in them.
/// </summary>
internal sealed class WeightedBand
{
    private const int Rounds = 2;

    /// <summary>
    /// The fit that RFs are held against is this much stiffer than the final one, so that it does not follow their
    /// noise.
    /// </summary>
    private const double Stiffness = 0.3;

    /// <summary>The prior standard deviation of a gain about the expected one.</summary>
    private const double GainSpread = 0.25;

    private const double MinGain = 0.05;
    private const double MaxGain = 1.5;

    /// <summary>In units of direct P. Noise-free RFs would otherwise have infinite weight.</summary>
    private const double LeastVariance = 1e-9;

    /// <summary>Roughly how many samples of each band's noise move together.</summary>
    private static readonly double[] CorrelatedSamples = [20, 14, 8, 6];

    private readonly TimeGrid _grid;
    private readonly BandedTrace[] _traces;
    private readonly int[] _binOf;
    private readonly int _binCount;
    private readonly int _band;

    /// <param name="gains">Known, or if there is no <paramref name="directP"/> yet, expected.</param>
    /// <param name="directP">The radial's amplitude in this band; null for the radial itself.</param>
    public WeightedBand(StationTraces station, int band, double[] gains, double? directP)
    {
        _grid = station.Grid;
        _traces = station.Traces;
        _binOf = station.BinOf;
        _binCount = station.Bins.Count;
        _band = band;

        // Until there is a fit, all that follows direct P counts as noise.
        double[] energies = Floored(Array.ConvertAll(_traces, EnergyAfterDirectP));
        Gains = [.. gains];
        Noise = energies;
        BinStacks stacks = Stack();
        DirectP = directP ?? Math.Max(1e-3, Math.Abs(TensorPrimitives.MaxMagnitude<float>(stacks.StationMean)));

        for (int round = 0; round < Rounds; round++)
        {
            HarmonicFit smooth = TermGroups.Fit(station.Basis, stacks.Traces, stacks.Variances, Stiffness * DirectP);
            float[][] templates = [.. Enumerable.Range(0, _binCount).Select(smooth.At)];
            double[] leverages = Leverages(smooth, stacks);
            if (directP is null)
            {
                for (int rf = 0; rf < Gains.Length; rf++)
                    Gains[rf] = Gain(rf, templates[_binOf[rf]], gains[rf]);
            }

            Noise = Floored(NoiseAbout(templates, leverages, energies));
            stacks = Stack();
        }

        Stacks = stacks.Traces;
        Variances = stacks.Variances;
        Fit = TermGroups.Fit(station.Basis, Stacks, Variances, DirectP);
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

    /// <summary>Of the stacks.</summary>
    public HarmonicFit Fit { get; }

    public double Weight(int rf) => Gains[rf] * Gains[rf] / Noise[rf];

    /// <summary>The mean over the RFs of some value, with the weights that they have in the stacks.</summary>
    public double WeightedMean(Func<int, double> valueOfRf)
    {
        double sum = 0;
        double total = 0;
        for (int rf = 0; rf < _traces.Length; rf++)
        {
            sum += Weight(rf) * valueOfRf(rf);
            total += Weight(rf);
        }

        return sum / total;
    }

    /// <summary>The variance that noise alone gives what the fit leaves of a bin's stack.</summary>
    public double ResidualNoise(int bin) => Variances[bin] * Math.Max(1e-3, Math.Pow(1 - Fit.Leverage(bin), 2));

    /// <summary>
    /// At each time, the scatter of RFs within their bins over what the noise levels predict. It is 1 where no bin has
    /// two RFs.
    /// </summary>
    public float[] Scatter()
    {
        const float Prior = 2;
        float[] sum = new float[_grid.Length];
        float[] residual = new float[_grid.Length];
        for (int rf = 0; rf < _traces.Length; rf++)
        {
            TensorPrimitives.MultiplyAdd(Stacks[_binOf[rf]], -(float)Gains[rf], _traces[rf].Bands[_band], residual);
            TensorPrimitives.Multiply(residual, (float)(1 / Math.Sqrt(Noise[rf])), residual);
            TensorPrimitives.MultiplyAdd(residual, residual, sum, sum);
        }

        int degreesOfFreedom = _traces.Length - _binCount;
        return Array.ConvertAll(sum, value => (value + Prior) / (degreesOfFreedom + Prior));
    }

    private static double MeanSquare(ReadOnlySpan<float> samples) =>
        TensorPrimitives.SumOfSquares(samples) / Math.Max(1, samples.Length);

    /// <summary>So that one RF that is quiet by chance, or nearly dead, cannot outweigh all others.</summary>
    private static double[] Floored(double[] variances)
    {
        double floor = 0.01 * variances.Median() + LeastVariance;
        return Array.ConvertAll(variances, variance => variance + floor);
    }

    private double EnergyAfterDirectP(BandedTrace trace) =>
        MeanSquare(trace.Bands[_band].AsSpan(NoiseWindow(trace, fromS: 3)));

    private Range NoiseWindow(BandedTrace trace, double fromS) => Within(trace, fromS, toS: 60);

    private Range Within(BandedTrace trace, double fromS, double toS)
    {
        int first = Math.Clamp(_grid.IndexOf(fromS), trace.First, trace.End);
        int end = Math.Clamp(_grid.IndexOf(toS), trace.First, trace.End);
        return first..end;
    }

    /// <summary>For each RF, the share of its bin's fit that comes from that RF.</summary>
    private double[] Leverages(HarmonicFit fit, BinStacks stacks)
    {
        double[] ofBin = [.. Enumerable.Range(0, _binCount).Select(fit.Leverage)];
        return [.. _binOf.Select((bin, rf) => Math.Min(1, ofBin[bin] * Weight(rf) * stacks.Variances[bin]))];
    }

    /// <summary>The variance of each RF about its bin's template.</summary>
    private double[] NoiseAbout(float[][] templates, double[] leverages, double[] energies)
    {
        double[] noise = new double[_traces.Length];
        float[] residual = new float[_grid.Length];
        for (int rf = 0; rf < noise.Length; rf++)
        {
            TensorPrimitives.MultiplyAdd(templates[_binOf[rf]], -(float)Gains[rf], _traces[rf].Bands[_band], residual);
            double misfit = MeanSquare(residual.AsSpan(NoiseWindow(_traces[rf], fromS: -1)));

            // An RF that the fit leans on has too small a residual, so its own energy stands in for that share.
            double standIn = 0.3 * leverages[rf];
            noise[rf] = (misfit + standIn * energies[rf]) / (1 - leverages[rf] + standIn);
        }

        return noise;
    }

    /// <summary>The projection on the template, drawn toward the expected gain as far as noise blurs it.</summary>
    private double Gain(int rf, float[] template, double expected)
    {
        Range window = Within(_traces[rf], fromS: -5, toS: 20);
        ReadOnlySpan<float> signal = template.AsSpan(window);
        ReadOnlySpan<float> own = _traces[rf].Bands[_band].AsSpan(window);
        double prior = Noise[rf] * CorrelatedSamples[_band] / (GainSpread * GainSpread);
        double overlap = TensorPrimitives.Dot(own, signal) + prior * expected;
        double energy = TensorPrimitives.SumOfSquares(signal) + prior;
        return Math.Clamp(overlap / energy, MinGain, MaxGain);
    }

    /// <summary>
    /// Each time is averaged over the RFs that reach it. Beyond its own RFs, a bin has the station's mean.
    /// </summary>
    private BinStacks Stack()
    {
        float[][] RowForEachBin() => [.. Enumerable.Range(0, _binCount).Select(_ => new float[_grid.Length])];
        float[][] sums = RowForEachBin();
        float[][] weights = RowForEachBin();
        double[] precisions = new double[_binCount];
        for (int rf = 0; rf < _traces.Length; rf++)
        {
            Range span = _traces[rf].First.._traces[rf].End;
            ReadOnlySpan<float> samples = _traces[rf].Bands[_band].AsSpan(span);
            Span<float> sum = sums[_binOf[rf]].AsSpan(span);
            Span<float> weight = weights[_binOf[rf]].AsSpan(span);
            TensorPrimitives.MultiplyAdd(samples, (float)(Gains[rf] / Noise[rf]), sum, sum);
            TensorPrimitives.Add(weight, (float)Weight(rf), weight);
            precisions[_binOf[rf]] += Weight(rf);
        }

        float[] mean = StationMean(sums, weights);
        foreach (var (sum, weight) in sums.Zip(weights))
        {
            for (int t = 0; t < sum.Length; t++)
                sum[t] = weight[t] > 0 ? sum[t] / weight[t] : mean[t];
        }

        return new(sums, Array.ConvertAll(precisions, precision => 1 / precision), mean);
    }

    private float[] StationMean(float[][] sums, float[][] weights)
    {
        float[] mean = new float[_grid.Length];
        float[] total = new float[_grid.Length];
        for (int bin = 0; bin < _binCount; bin++)
        {
            TensorPrimitives.Add(mean, sums[bin], mean);
            TensorPrimitives.Add(total, weights[bin], total);
        }

        for (int t = 0; t < mean.Length; t++)
            mean[t] = total[t] > 0 ? mean[t] / total[t] : 0;
        return mean;
    }

    /// <summary>Each bin's stack and the variance of its noise, and the stack of all RFs.</summary>
    private sealed record BinStacks(float[][] Traces, double[] Variances, float[] StationMean);
}
