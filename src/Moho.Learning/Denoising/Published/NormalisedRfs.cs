using MathNet.Numerics.Statistics;
using Moho.Learning.Denoising.Harmonic;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// A station's RFs as the published network takes them: from −5 to 35 s, and divided by direct P on the radial.
/// </summary>
internal sealed class NormalisedRfs
{
    public const int Samples = 400;

    private const double StartS = -5;
    private const double EndS = 35;
    private const double IntervalS = 0.1;

    private readonly double _leastDirectP;
    private readonly double _directPOverSlowness;

    public NormalisedRfs(IEnumerable<BinGather> station)
    {
        ReceiverFunction[] rfs = [.. station.SelectMany(bin => bin.Rfs).OrderByDescending(rf => rf.Snr)];

        // Noise can leave an RF with no direct P at all, and dividing by that would swamp the training.
        double typicalFloor = rfs.Select(rf => Math.Max(Math.Abs(rf.Radial.At(0)) / 2, Rms(rf))).Median();
        _leastDirectP = Math.Max(typicalFloor, 1e-20);

        double medianSnr = rfs[rfs.Length / 2].Snr ?? 0;
        IEnumerable<ReceiverFunction> betterHalf = rfs.Where(rf => (rf.Snr ?? 0) >= medianSnr);
        _directPOverSlowness = betterHalf.Select(rf => DirectP(rf) / SecondsPerKm(rf.Ray.Slowness)).Median();
    }

    /// <summary>Null if the RF lacks the component.</summary>
    public float[]? Row(ReceiverFunction rf, RfComponent component) =>
        component.Of(rf) is { } trace
            ? TimeGrid.Convert(trace.Scaled(1 / DirectP(rf)), StartS, IntervalS, Samples)
            : null;

    public float[][] Rows(BinGather bin, RfComponent component) =>
        [.. bin.Rfs.Select(rf => Row(rf, component)).OfType<float[]>()];

    /// <summary>Back in the units of ordinary RFs. Direct P grows about in proportion to slowness.</summary>
    public Waveform Restore(float[] row, BinGather bin) =>
        new Waveform(row, StartS, IntervalS).Scaled(_directPOverSlowness * SecondsPerKm(bin.Slowness));

    private static double SecondsPerKm(Slowness slowness) => Math.Max(slowness.SecondsPerKm, 0.01);

    private static double Rms(ReceiverFunction rf) => rf.Radial.Rms(StartS, EndS);

    private double DirectP(ReceiverFunction rf) =>
        Math.Max(Math.Abs(rf.Radial.At(0)), Math.Max(_leastDirectP, Rms(rf)));
}
