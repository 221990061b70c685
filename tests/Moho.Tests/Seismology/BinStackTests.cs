using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Seismology;

/// <summary>Moveout, binning and the stacks of a bin, on pulses in a uniform Earth.</summary>
public class BinStackTests
{
    private static readonly EarthModel Uniform = EarthModel.From("uniform", [new(0, 6.3, 3.6), new(1300, 6.3, 3.6)]);

    [Fact]
    public void Each_time_is_averaged_over_the_waveforms_that_reach_it()
    {
        Waveform mean = Stack.Mean([new([1, 2], 1, 1), new([3, 5, 8, 7], 0, 1)]);
        Assert.Equal(0, mean.StartS);
        Assert.Equal([3, 3, 5, 7], mean.Samples);
    }

    /// <summary>Two phasors an angle apart have a mean of length cos(angle / 2).</summary>
    [Fact]
    public void The_phase_weight_of_two_waves_is_the_cosine_of_half_their_phase_difference() =>
        Gen.Select(Gen.Double[0, 2.8], Gen.Double[0.5, 2])
            .ForAll(
                (angle, power) =>
                {
                    Waveform Wave(double phase) =>
                        Trace(time => Math.Exp(-Math.Pow((time - 20) / 8, 2)) * Math.Cos(5 * (time - 20) + phase));
                    Stack stack = Stack.Of([Wave(angle / 2), Wave(-angle / 2)], power);
                    Assert.Equal(Math.Cos(angle / 2), stack.Linear.At(20), 1e-4);
                    Assert.Equal(Math.Pow(Math.Cos(angle / 2), 1 + power), stack.PhaseWeighted.At(20), 2e-3);
                },
                cases: 30
            );

    [Theory]
    [InlineData(0, 30, 5, 35)]
    [InlineData(359.9, 39.9, 355, 35)]
    [InlineData(360, 90, 5, 95)]
    [InlineData(-10, 40, 355, 45)]
    public void A_bin_is_named_by_its_centre(
        double backAzimuth,
        double distance,
        double binAzimuth,
        double binDistance
    ) =>
        Assert.Equal(
            new(binAzimuth, binDistance),
            new BinSettings().BinOf(new(distance, backAzimuth, Slowness.Reference))
        );

    [Fact]
    public void Moveout_brings_Ps_to_its_delay_at_the_reference_slowness_with_its_height() =>
        Gen.Select(Gen.Double[15, 70], Gen.Double[0.04, 0.08])
            .ForAll(
                (depth, slowness) =>
                {
                    Waveform radial = Rf(depth, slowness).Radial;
                    double ownDelay = PsDelay(depth, slowness);
                    double referenceDelay = PsDelay(depth, 0.06);

                    Waveform moved = new Moveout(Uniform, new(0.06)).Correct(radial, new(slowness));

                    for (double lag = -0.4; lag <= 0.4; lag += 0.1)
                    {
                        double time = moved.TimeOf(moved.IndexOf(referenceDelay + lag));
                        double stretchedPulse = Pulse((time - referenceDelay) * ownDelay / referenceDelay);
                        Assert.Equal(stretchedPulse, moved.At(time), 0.025);
                    }

                    Assert.Equal(radial.Between(-5, 0), moved.Between(-5, 0));
                },
                cases: 30
            );

    [Fact]
    public void A_section_is_at_the_reference_slowness_and_a_gather_at_its_own()
    {
        ReceiverFunction[] rfs = [Rf(60, 0.07), Rf(60, 0.08)];
        Waveform section = BinStack.Of(rfs, new(), Uniform).Single().Radial.Linear;
        Assert.Equal(1, section.At(PsDelay(60, Slowness.Reference.SecondsPerKm)), 0.03);

        BinnedRf own = BinGather.Of(rfs, new(), Uniform).Single().LinearStack();
        Assert.Equal(0.075, own.Rf.Ray.Slowness.SecondsPerKm, 1e-9);
        Assert.Equal(1, own.Rf.Radial.At(PsDelay(60, 0.075)), 0.03);
        Assert.Null(own.Rf.Transverse);
    }

    [Fact]
    public void A_split_deals_every_RF_once_and_in_proportion() =>
        Gen.Select(Gen.Int[1, 40], Gen.Double[0.1, 0.9])
            .ForAll(
                (count, share) =>
                {
                    // The SNR serves to number the RFs.
                    ReceiverFunction[] rfs = [.. Enumerable.Range(0, count).Select(i => Rf(30, 0.06) with { Snr = i })];
                    BinGather bin = new(default, default, rfs);

                    var (first, second) = BinGather.Split([bin], share, new SeededRandom(count));

                    IEnumerable<ReceiverFunction> dealt = first.Concat(second).SelectMany(part => part.Rfs);
                    Assert.Equal(rfs.Select(rf => rf.Snr), dealt.Select(rf => rf.Snr).Order());
                    Assert.Equal(share * count, second.Sum(part => part.Rfs.Count), 1.0);
                },
                cases: 30
            );

    [Fact]
    public void Mean_subtraction_leaves_what_differs_between_bins()
    {
        static BinnedRf Bin(Waveform radial, Waveform? transverse) =>
            new(BinKind.Virtual, new(radial, transverse, default, 2.5, null, null), Count: 1);
        BinnedRf both = Bin(new([5, 1], 0, 1), transverse: new([2, 2], 0, 1));
        BinnedRf radialOnly = Bin(new([5, 3], 0, 1), transverse: null);

        List<BinnedRf> bins = BinnedRf.SubtractMean([both, radialOnly]);

        Assert.Equal([0, -1], bins[0].Rf.Radial.Samples);
        Assert.Equal([0, 0], bins[0].Rf.Transverse!.Samples);
        Assert.Null(bins[1].Rf.Transverse);
    }

    private static double PsDelay(double depthKm, double p) =>
        depthKm * (Math.Sqrt(1 / (3.6 * 3.6) - p * p) - Math.Sqrt(1 / (6.3 * 6.3) - p * p));

    private static double Pulse(double time) => Math.Exp(-2.5 * 2.5 * time * time);

    private static Waveform Trace(Func<double, double> value) =>
        new([.. Enumerable.Range(0, 501).Select(i => (float)value(-5 + 0.1 * i))], -5, 0.1);

    private static ReceiverFunction Rf(double depthKm, double slowness)
    {
        Waveform radial = Trace(time => Pulse(time) + Pulse(time - PsDelay(depthKm, slowness)));
        Ray ray = new(DistanceDeg: 35, BackAzimuthDeg: 100, new(slowness));
        return new(radial, Transverse: null, ray, GaussianWidth: 2.5, Snr: null, FitPercent: null);
    }
}
