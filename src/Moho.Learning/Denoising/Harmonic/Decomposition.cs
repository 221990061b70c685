using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>What the network sees of one bin.</summary>
/// <param name="Parts">Traces in units of their own noise.</param>
/// <param name="Noise">Each part's standard deviation of noise, in units of <see cref="Decomposition.Scale"/>.</param>
/// <param name="Facts">Single numbers about the bin and its station, each of order one.</param>
internal sealed record BinParts(float[][] Parts, float[] Noise, float[] Facts);

/// <summary>
/// One component at a station, with each bin's weighted stack taken apart by band and by how quickly it changes with
/// direction: the station's mean, the other <see cref="TermGroups"/>, and what is the bin's own. Two more parts are the
/// change in the mean that moveout predicts at the bin's slowness.
/// </summary>
internal sealed class Decomposition
{
    public const int PartsInBand = TermGroups.Count + 3;
    public const int PartCount = TimeGrid.Bands * PartsInBand;

    /// <summary>The noise of each part, three facts of each band, five of the station and two of the bin.</summary>
    public const int FactCount = PartCount + 3 * TimeGrid.Bands + 5 + 2;

    public const int PulseSamples = 32;

    /// <summary>
    /// Ps comes later, and PpPs earlier, by Vp Vs / 2 times the change in squared slowness, as a share of their delays.
    /// </summary>
    private const double MoveoutRate = 6.3 * 3.6 / 2;

    private const double MaxStretch = 0.1;
    private const double LeastNoise = 1e-6;

    /// <summary>The band whose weights serve for facts that belong to no band.</summary>
    private const int MainBand = 2;

    private readonly StationTraces _station;
    private readonly WeightedBand[] _bands;
    private readonly float[] _stationFacts;

    /// <summary>In each band, in s/km.</summary>
    private readonly double[] _meanSlowness;

    private Decomposition(StationTraces station, WeightedBand[] bands)
    {
        _station = station;
        _bands = bands;
        _meanSlowness = Array.ConvertAll(bands, band =>
            band.WeightedMean(rf => station.Rfs[rf].Ray.Slowness.SecondsPerKm)
        );
        _stationFacts = StationFacts();
        Context = StationContext.Of(bands, Grid);
    }

    public RfComponent Component => _station.Component;

    /// <summary>Those that have this component, with only the RFs that have it.</summary>
    public IReadOnlyList<BinGather> Bins => _station.Bins;

    public TimeGrid Grid => _station.Grid;

    /// <summary>About the amplitude of direct P on the radial. The network works in this unit.</summary>
    public double Scale => _station.Scale;

    /// <summary>The traces that all bins share: see <see cref="StationContext"/>.</summary>
    public float[][] Context { get; }

    /// <summary>The radial, and then the transverse if any RF has one.</summary>
    public static IEnumerable<Decomposition> Of(IReadOnlyList<BinGather> bins)
    {
        Decomposition radial = Radial(bins);
        yield return radial;

        List<BinGather> withTransverse =
        [
            .. bins.Select(bin => bin with { Rfs = [.. bin.Rfs.Where(rf => rf.Transverse is not null)] })
                .Where(bin => bin.Rfs.Count > 0),
        ];
        if (withTransverse.Count > 0)
            yield return Transverse(withTransverse, radial);
    }

    public BinParts At(int bin)
    {
        Part[] parts = [.. Enumerable.Range(0, TimeGrid.Bands).SelectMany(band => PartsOf(bin, band))];
        float[] noise = Array.ConvertAll(parts, part => (float)Math.Max(LeastNoise, Math.Sqrt(part.Variance)));
        float[][] traces = Array.ConvertAll(parts, part => part.Trace);
        for (int i = 0; i < traces.Length; i++)
            TensorPrimitives.Divide(traces[i], noise[i], traces[i]);

        double slownessRatio = Bins[bin].Slowness.SecondsPerKm / Math.Max(_meanSlowness[MainBand], 1e-3);
        float relativeSlowness = (float)Math.Clamp(3 * (slownessRatio - 1), -3, 3);
        float rfCount = MathF.Log(Math.Min(Bins[bin].Rfs.Count, 50)) / 2;
        float[] facts = [.. noise.Select(deviation => Level(deviation)), .. _stationFacts, relativeSlowness, rfCount];
        return new(traces, noise, facts);
    }

    /// <summary>A bin's noise-weighted stack, in units of <see cref="Scale"/>, and the variance of its noise.</summary>
    public (float[] Trace, double Variance) WeightedStack(int bin)
    {
        float[] sum = new float[Grid.Length];
        foreach (WeightedBand band in _bands)
            TensorPrimitives.Add(sum, band.Stacks[bin], sum);
        return (sum, _bands.Sum(band => band.Variances[bin]));
    }

    /// <summary>
    /// Direct P of an RF, which shows the nuisance encoder the pulse that the source and the deconvolution leave.
    /// </summary>
    public float[] Pulse(ReceiverFunction rf)
    {
        double startS = -PulseSamples / 2 * Grid.IntervalS;
        float[] samples = TimeGrid.Convert(rf.Radial, startS, Grid.IntervalS, PulseSamples);
        return Array.ConvertAll(samples, value => (float)Math.Clamp(value / Scale, -3, 3));
    }

    private static Decomposition Radial(IReadOnlyList<BinGather> bins)
    {
        ReceiverFunction[] rfs = [.. bins.SelectMany(bin => bin.Rfs)];
        var grid = TimeGrid.For(rfs);
        StationTraces station = new(RfComponent.Radial, bins, grid, ScaleOf(rfs, grid));
        double[] expectedGains = Array.ConvertAll(rfs, ExpectedGain);
        var bands = new WeightedBand[TimeGrid.Bands];
        for (int band = 0; band < bands.Length; band++)
            bands[band] = new(station, band, expectedGains, directP: null);
        return new(station, bands);
    }

    /// <summary>The transverse takes its RFs' gains from their radials.</summary>
    private static Decomposition Transverse(IReadOnlyList<BinGather> bins, Decomposition radial)
    {
        Dictionary<ReceiverFunction, int> indexOf = new(ReferenceEqualityComparer.Instance);
        foreach (var (index, rf) in radial._station.Rfs.Index())
            indexOf[rf] = index;

        StationTraces station = new(RfComponent.Transverse, bins, radial.Grid, radial.Scale);
        var bands = new WeightedBand[TimeGrid.Bands];
        foreach (var (band, radialBand) in radial._bands.Index())
        {
            double[] gains = Array.ConvertAll(station.Rfs, rf => radialBand.Gains[indexOf[rf]]);
            bands[band] = new(station, band, gains, radialBand.DirectP);
        }

        return new(station, bands);
    }

    /// <summary>Noise on the vertical shrinks an RF by about the signal's share of the vertical's energy.</summary>
    private static double ExpectedGain(ReceiverFunction rf) =>
        rf.Snr is { } snr ? Math.Clamp(1 - 1 / (snr * snr), 0.3, 1) : 1;

    /// <summary>The peak of a stack in which each radial is weighted by the inverse of its energy.</summary>
    private static double ScaleOf(ReceiverFunction[] rfs, TimeGrid grid)
    {
        const double WindowS = 12;
        double[] energies = [.. rfs.Select(rf => Math.Pow(rf.Radial.Rms(-5, 30), 2))];
        double floor = energies.Median() / 2 + double.Epsilon;
        double total = 0;
        float[] sum = new float[(int)(WindowS / grid.IntervalS) + 1];
        foreach (var (rf, energy) in rfs.Zip(energies))
        {
            double weight = floor / (energy + floor);
            float[] window = rf.Radial.Sample(-4 * grid.IntervalS, grid.IntervalS, sum.Length);
            TensorPrimitives.MultiplyAdd(window, (float)weight, sum, sum);
            total += weight * ExpectedGain(rf);
        }

        double peak = Math.Abs(TensorPrimitives.MaxMagnitude<float>(sum)) / total;
        return peak > 0 ? peak : 1;
    }

    /// <summary>An amplitude in units of the scale, as a number of order one.</summary>
    private static float Level(double amplitude) => (float)(Math.Log(Math.Clamp(amplitude, 1e-4, 10)) + 4) / 2;

    private float[] StationFacts()
    {
        ReceiverFunction[] rfs = _station.Rfs;
        List<float> facts = [];
        foreach (WeightedBand band in _bands)
        {
            facts.Add(Level(band.DirectP));
            facts.Add(Level(Math.Sqrt(band.WeightedMean(rf => band.Noise[rf]))));
            facts.Add((float)band.WeightedMean(rf => ExpectedGain(rfs[rf])));
        }

        float shareWithSnr = (float)rfs.Average(rf => rf.Snr is null ? 0 : 1);
        float fit = (float)_bands[MainBand].WeightedMean(rf => Math.Clamp((rfs[rf].FitPercent ?? 0) / 100, 0, 1));
        float interval = (float)Math.Log(Math.Clamp(Grid.IntervalS, 0.08, 0.5) / 0.2);
        float rfCount = (float)Math.Log(Math.Min(rfs.Length, 1000)) / 4;
        return [.. facts, shareWithSnr, fit, (float)Component, interval, rfCount];
    }

    private List<Part> PartsOf(int bin, int band)
    {
        HarmonicFit fit = _bands[band].Fit;
        List<Part> parts =
        [
            .. TermGroups.Ranges.Select(terms => new Part(fit.At(bin, terms), fit.NoiseAt(bin, terms))),
        ];
        parts.Add(new(fit.Residual(bin), _bands[band].ResidualNoise(bin)));

        double slowness = Bins[bin].Slowness.SecondsPerKm;
        double squaredChange = slowness * slowness - _meanSlowness[band] * _meanSlowness[band];
        double stretch = Math.Clamp(MoveoutRate * squaredChange, -MaxStretch, MaxStretch);
        Part mean = parts[TermGroups.StationMean];
        parts.Add(mean with { Trace = MoveoutChange(mean.Trace, stretch) });
        parts.Add(mean with { Trace = MoveoutChange(mean.Trace, -stretch) });
        return parts;
    }

    /// <summary>What is added to a trace when its delays grow by this share.</summary>
    private float[] MoveoutChange(float[] trace, double stretch)
    {
        Waveform waveform = Grid.With(trace);
        float[] change = new float[trace.Length];
        for (int i = Grid.IndexOf(0); i < change.Length; i++)
            change[i] = Moveout.Interpolate(waveform, Grid.TimeOf(i) / (1 + stretch)) - trace[i];
        return change;
    }

    /// <summary>A part of a bin's stack, and the variance of its noise.</summary>
    private readonly record struct Part(float[] Trace, double Variance);
}
