using MathNet.Numerics.Statistics;
using Moho.Learning.Denoising.Harmonic;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// A station's RFs as the published network takes them: from −5 to 35 s or a little more, and divided by direct P on
/// the radial. A noisy RF is divided by more: see <see cref="PublishedDesign.RmsMultiple"/>.
/// </summary>
internal sealed class NormalisedRfs
{
    private const double StartS = -5;
    private const double EndS = 35;

    /// <summary>Virtual RFs are sampled this finely, so that a straight line between samples follows them.</summary>
    private const double OutputIntervalS = 0.1;

    private readonly PublishedDesign _design;
    private readonly double _leastDirectP;
    private readonly double _directPOverSlowness;

    /// <summary>The mean of direct P after the division. Noise makes it less than 1.</summary>
    private readonly double _rowDirectP;

    /// <summary>How much larger the divisors are in each bin than is usual at its slowness.</summary>
    private readonly Dictionary<Bin, double> _relativeDirectP;

    public NormalisedRfs(IReadOnlyList<BinGather> station, PublishedDesign design)
    {
        _design = design;
        Samples = SamplesAt(design.IntervalS);
        ReceiverFunction[] rfs = [.. station.SelectMany(bin => bin.Rfs).OrderByDescending(rf => rf.Snr)];

        // Noise can leave an RF with no direct P at all, and dividing by that would swamp the training.
        double typicalFloor = rfs.Select(rf => Math.Max(Math.Abs(rf.Radial.At(0)) / 2, Rms(rf))).Median();
        _leastDirectP = Math.Max(typicalFloor, 1e-20);

        double medianSnr = rfs[rfs.Length / 2].Snr ?? 0;
        IEnumerable<ReceiverFunction> betterHalf = rfs.Where(rf => (rf.Snr ?? 0) >= medianSnr);
        _directPOverSlowness = betterHalf.Select(DirectPOverSlowness).Median();
        _rowDirectP = Math.Max(0.1, Math.Abs(rfs.Average(rf => rf.Radial.At(0) / Divisor(rf))));
        _relativeDirectP = RelativeDirectP(station);
    }

    public int Samples { get; }

    /// <summary>Rounded up to a length that the network can halve in each of its layers.</summary>
    public static int SamplesAt(double intervalS)
    {
        const int Multiple = 1 << PublishedDesign.MaxLayers;
        int needed = (int)Math.Round((EndS - StartS) / intervalS);
        return (needed + Multiple - 1) / Multiple * Multiple;
    }

    /// <summary>Null if the RF lacks the component.</summary>
    public float[]? Row(ReceiverFunction rf, RfComponent component) =>
        component.Of(rf) is { } trace
            ? TimeGrid.Convert(trace.Scaled(1 / Divisor(rf)), StartS, _design.IntervalS, Samples)
            : null;

    public float[][] Rows(BinGather bin, RfComponent component) =>
        [.. bin.Rfs.Select(rf => Row(rf, component)).OfType<float[]>()];

    /// <summary>For the RF that lends its nuisance code. Zeros stand in for a component that it lacks.</summary>
    public float[] NuisanceRow(ReceiverFunction rf, RfComponent component) => Row(rf, component) ?? new float[Samples];

    /// <summary>Back in the units of ordinary RFs.</summary>
    public Waveform Restore(float[] row, BinGather bin)
    {
        double directP = _directPOverSlowness * SecondsPerKm(bin.Slowness) * _relativeDirectP[bin.Bin];
        Waveform scaled = new Waveform(row, StartS, _design.IntervalS).Scaled(directP / _rowDirectP);
        return new(
            TimeGrid.Convert(scaled, StartS, OutputIntervalS, SamplesAt(OutputIntervalS)),
            StartS,
            OutputIntervalS
        );
    }

    private static double SecondsPerKm(Slowness slowness) => Math.Max(slowness.SecondsPerKm, 0.01);

    private static double Rms(ReceiverFunction rf) => rf.Radial.Rms(StartS, EndS);

    private double Divisor(ReceiverFunction rf) => Math.Max(DirectP(rf), _design.RmsMultiple * Rms(rf));

    private double DirectP(ReceiverFunction rf) =>
        Math.Max(Math.Abs(rf.Radial.At(0)), Math.Max(_leastDirectP, Rms(rf)));

    /// <summary>Direct P grows about in proportion to slowness.</summary>
    private double DirectPOverSlowness(ReceiverFunction rf) => DirectP(rf) / SecondsPerKm(rf.Ray.Slowness);

    /// <summary>
    /// Dip and anisotropy change direct P with back-azimuth, and the division hides that from the network. Each bin
    /// gets back the geometric mean of its divisors, as far as that predicts an RF which is left out of it.
    /// </summary>
    private Dictionary<Bin, double> RelativeDirectP(IReadOnlyList<BinGather> station)
    {
        double LogDivisor(ReceiverFunction rf) =>
            Math.Log(Divisor(rf) / SecondsPerKm(rf.Ray.Slowness) / _directPOverSlowness);

        Dictionary<Bin, double> meanLogs = [];
        VariationFit fit = new(length: 1);
        foreach (BinGather bin in station)
        {
            double[] logs = [.. bin.Rfs.Select(LogDivisor)];
            double sum = logs.Sum();
            meanLogs[bin.Bin] = sum / logs.Length;
            if (logs.Length < 2)
                continue;
            foreach (double own in logs)
                fit.Add([(float)((sum - own) / (logs.Length - 1))], [(float)own]);
        }

        double stationMean = meanLogs.Values.Average();
        double trust = Math.Min(1, fit.Gain);
        return meanLogs.ToDictionary(bin => bin.Key, bin => Math.Exp(trust * (bin.Value - stationMean)));
    }
}
