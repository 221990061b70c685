using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>What the network sees of one bin.</summary>
/// <param name="Parts">Traces in units of their own noise.</param>
/// <param name="Noise">Each part's standard deviation of noise, in units of <see cref="Decomposition.Scale"/>.</param>
internal sealed record BinParts(float[][] Parts, float[] Noise, float[] Facts);

/// <summary>
/// One component at a station, with each bin's weighted stack taken apart by band and by how quickly it changes with direction: the station's mean,
/// the groups of the <see cref="DirectionBasis"/>, and what is the bin's own. Two more parts are the change in the mean that moveout predicts at the bin's slowness.
/// </summary>
internal sealed class Decomposition
{
    public const int PartsInBand = DirectionBasis.Groups + 3,
        PartCount = TimeGrid.Bands * PartsInBand;
    public const int ContextCount = TimeGrid.Bands * (DirectionBasis.Groups + 2) + 3;
    public const int FactCount = PartCount + 3 * TimeGrid.Bands + 7;
    public const int PulseSamples = 32;

    /// <summary>Ps comes later, and PpPs earlier, by Vp Vs / 2 times the change in squared slowness, as a share of their delays.</summary>
    private const double MoveoutRate = 6.3 * 3.6 / 2;

    private const double LeastNoise = 1e-6;

    private readonly WeightedBand[] _bands;
    private readonly float[] _stationFacts;
    private readonly double[] _meanSlowness;

    private Decomposition(
        RfComponent component,
        IReadOnlyList<BinGather> bins,
        TimeGrid grid,
        double scale,
        Func<int, ReceiverFunction, double> gain,
        Func<int, double?> directP
    )
    {
        (Component, Bins, Grid, Scale) = (component, bins, grid, scale);
        ReceiverFunction[] rfs = [.. bins.SelectMany(bin => bin.Rfs)];
        int[] binOf = [.. bins.SelectMany((bin, index) => bin.Rfs.Select(_ => index))];
        BandedTrace[] traces = grid.Split(rfs.Select(rf => component.Of(rf)!), 1 / scale);
        DirectionBasis basis = new(bins);
        _bands =
        [
            .. Enumerable
                .Range(0, TimeGrid.Bands)
                .Select(band => new WeightedBand(
                    grid,
                    traces,
                    band,
                    binOf,
                    basis,
                    [.. rfs.Select(rf => gain(band, rf))],
                    directP(band)
                )),
        ];

        double Typical(WeightedBand band, Func<int, double> value) =>
            rfs.Index().Sum(rf => band.Weight(rf.Index) * value(rf.Index))
            / rfs.Index().Sum(rf => band.Weight(rf.Index));
        _meanSlowness = Array.ConvertAll(_bands, band => Typical(band, i => rfs[i].Ray.Slowness.SecondsPerKm));
        _stationFacts =
        [
            .. _bands.SelectMany(band =>
                new[]
                {
                    Level(band.DirectP),
                    Level(Math.Sqrt(Typical(band, i => band.Noise[i]))),
                    (float)Typical(band, i => ExpectedGain(rfs[i])),
                }
            ),
            (float)rfs.Average(rf => rf.Snr is null ? 0 : 1),
            (float)Typical(_bands[2], i => Math.Clamp((rfs[i].FitPercent ?? 0) / 100, 0, 1)),
            (float)component,
            (float)Math.Log(Math.Clamp(grid.IntervalS, 0.08, 0.5) / 0.2),
            (float)Math.Log(Math.Min(rfs.Length, 1000)) / 4,
        ];
        Context = [.. _bands.SelectMany(Evidence), .. TimeAndMean()];
    }

    public RfComponent Component { get; }

    /// <summary>Those that have this component, with only the RFs that have it.</summary>
    public IReadOnlyList<BinGather> Bins { get; }

    public TimeGrid Grid { get; }

    /// <summary>About the amplitude of direct P on the radial. The network works in this unit.</summary>
    public double Scale { get; }

    /// <summary>Traces that all bins share: chiefly, how far each part stands above its noise at each time over the whole station.</summary>
    public float[][] Context { get; }

    /// <summary>The radial, and the transverse if any RF has one. The transverse takes its RFs' gains from their radials.</summary>
    public static IEnumerable<Decomposition> Of(IReadOnlyList<BinGather> bins)
    {
        ReceiverFunction[] rfs = [.. bins.SelectMany(bin => bin.Rfs)];
        var grid = TimeGrid.For(rfs);
        double scale = ScaleOf(rfs, grid);
        Decomposition radial = new(RfComponent.Radial, bins, grid, scale, (_, rf) => ExpectedGain(rf), _ => null);
        yield return radial;

        List<BinGather> transverse =
        [
            .. bins.Select(bin => bin with { Rfs = [.. bin.Rfs.Where(rf => rf.Transverse is not null)] })
                .Where(bin => bin.Rfs.Count > 0),
        ];
        Dictionary<ReceiverFunction, int> index = new(ReferenceEqualityComparer.Instance);
        foreach (var (i, rf) in rfs.Index())
            index[rf] = i;
        if (transverse.Count > 0)
        {
            yield return new(
                RfComponent.Transverse,
                transverse,
                grid,
                scale,
                (band, rf) => radial._bands[band].Gains[index[rf]],
                band => radial._bands[band].DirectP
            );
        }
    }

    public BinParts At(int bin)
    {
        double slowness = Bins[bin].Slowness.SecondsPerKm;
        List<(float[] Trace, double Variance)> parts = [];
        foreach (var (band, meanSlowness) in _bands.Zip(_meanSlowness))
        {
            int first = parts.Count;
            parts.AddRange(
                Enumerable
                    .Range(0, DirectionBasis.Groups)
                    .Select(group => (band.Fit.At(bin, group), band.Fit.NoiseAt(bin, group)))
            );
            parts.Add((band.Fit.Residual(bin), ResidualNoise(band, bin)));
            var (mean, variance) = parts[first];
            double stretch = Math.Clamp(MoveoutRate * (slowness * slowness - meanSlowness * meanSlowness), -0.1, 0.1);
            parts.AddRange([(MoveoutChange(mean, stretch), variance), (MoveoutChange(mean, -stretch), variance)]);
        }

        float[] noise = [.. parts.Select(part => (float)Math.Max(LeastNoise, Math.Sqrt(part.Variance)))];
        foreach (var ((trace, _), deviation) in parts.Zip(noise))
            TensorPrimitives.Divide(trace, deviation, trace);
        float relativeSlowness = (float)Math.Clamp(3 * (slowness / Math.Max(_meanSlowness[2], 1e-3) - 1), -3, 3);
        return new(
            [.. parts.Select(part => part.Trace)],
            noise,
            [
                .. noise.Select(deviation => Level(deviation)),
                .. _stationFacts,
                relativeSlowness,
                MathF.Log(Math.Min(Bins[bin].Rfs.Count, 50)) / 2,
            ]
        );
    }

    /// <summary>A bin's noise-weighted stack, in units of <see cref="Scale"/>, and the variance of its noise.</summary>
    public (float[] Trace, double Variance) WeightedStack(int bin)
    {
        float[] sum = new float[Grid.Length];
        foreach (WeightedBand band in _bands)
            TensorPrimitives.Add(sum, band.Stacks[bin], sum);
        return (sum, _bands.Sum(band => band.Variances[bin]));
    }

    /// <summary>Direct P of an RF, which shows the nuisance encoder the pulse that the source and the deconvolution leave.</summary>
    public float[] Pulse(ReceiverFunction rf) =>
        Array.ConvertAll(
            TimeGrid.Convert(rf.Radial, -PulseSamples / 2 * Grid.IntervalS, Grid.IntervalS, PulseSamples),
            value => (float)Math.Clamp(value / Scale, -3, 3)
        );

    /// <summary>Noise on the vertical shrinks an RF by about the signal's share of the vertical's energy.</summary>
    private static double ExpectedGain(ReceiverFunction rf) =>
        rf.Snr is { } snr ? Math.Clamp(1 - 1 / (snr * snr), 0.3, 1) : 1;

    /// <summary>The peak of a stack in which each radial is weighted by the inverse of its energy.</summary>
    private static double ScaleOf(ReceiverFunction[] rfs, TimeGrid grid)
    {
        double[] energies = [.. rfs.Select(rf => Math.Pow(rf.Radial.Rms(-5, 30), 2))];
        double floor = energies.Median() / 2 + double.Epsilon,
            total = 0;
        float[] sum = new float[(int)(12 / grid.IntervalS) + 1];
        foreach (var (rf, energy) in rfs.Zip(energies))
        {
            double weight = floor / (energy + floor);
            TensorPrimitives.MultiplyAdd(
                rf.Radial.Sample(-4 * grid.IntervalS, grid.IntervalS, sum.Length),
                (float)weight,
                sum,
                sum
            );
            total += weight * ExpectedGain(rf);
        }

        return Math.Abs(TensorPrimitives.MaxMagnitude<float>(sum)) / total is > 0 and var peak ? peak : 1;
    }

    /// <summary>An amplitude in units of the scale, as a number of order one.</summary>
    private static float Level(double amplitude) => (float)(Math.Log(Math.Clamp(amplitude, 1e-4, 10)) + 4) / 2;

    private static double ResidualNoise(WeightedBand band, int bin) =>
        band.Variances[bin] * Math.Max(1e-3, Math.Pow(1 - band.Fit.Leverage(bin), 2));

    private static float[] LogRatio(IEnumerable<(float[] Trace, double Weight, double Variance)> terms, int length)
    {
        float[] sum = new float[length],
            square = new float[length];
        double expected = 1e-12;
        foreach (var (trace, weight, variance) in terms)
        {
            TensorPrimitives.Multiply(trace, trace, square);
            TensorPrimitives.MultiplyAdd(square, (float)weight, sum, sum);
            expected += weight * variance;
        }

        return Array.ConvertAll(sum, value => MathF.Log(0.3f + (float)(value / expected)));
    }

    private IEnumerable<float[]> Evidence(WeightedBand band) =>
        [
            .. DirectionBasis
                .Terms.Index()
                .GroupBy(
                    term => term.Item.Group,
                    term => (band.Fit.Coefficients[term.Index], 1.0, band.Fit.CoefficientNoise[term.Index])
                )
                .Select(group => LogRatio(group, Grid.Length)),
            LogRatio(
                Enumerable
                    .Range(0, Bins.Count)
                    .Select(bin => (band.Fit.Residual(bin), 1 / band.Variances[bin], ResidualNoise(band, bin))),
                Grid.Length
            ),
            Array.ConvertAll(band.Scatter(), ratio => MathF.Log(0.1f + ratio)),
        ];

    private float[][] TimeAndMean()
    {
        float[] times = [.. Enumerable.Range(0, Grid.Length).Select(i => (float)Grid.TimeOf(i))],
            mean = new float[Grid.Length];
        foreach (WeightedBand band in _bands)
            TensorPrimitives.Add(mean, band.Fit.At(0, group: 0), mean);
        return
        [
            Array.ConvertAll(times, time => MathF.Tanh(time / 2)),
            Array.ConvertAll(times, time => MathF.Log(1 + Math.Clamp(time, 0, 60) / 5)),
            Array.ConvertAll(mean, value => MathF.Asinh(8 * value)),
        ];
    }

    private float[] MoveoutChange(float[] trace, double stretch)
    {
        Waveform waveform = Grid.With(trace);
        float[] change = new float[trace.Length];
        for (int i = Grid.IndexOf(0); i < change.Length; i++)
            change[i] = Moveout.Interpolate(waveform, Grid.TimeOf(i) / (1 + stretch)) - trace[i];
        return change;
    }
}
