using CsCheck;
using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Published;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Denoising;

public class DenoiserTests
{
    private static readonly Denoiser Shipped = Denoiser.Of(Denoiser.Shipped(), ComputeDevice.Cpu);

    private static readonly Lazy<ModelFile> Published = new(() =>
        PublishedTraining.Train(
            [.. PublishedTraining.Datapoints(new ToyStation(Bins: 24, RfsInBin: 4).Gathers(1), new(1))],
            new(DenoisingNetwork.Published, 16, 8, 0.3),
            new() { Epochs = 4, Batch = 4 },
            new(1, 1)
        )
    );

    private static readonly RfComponent[] Components = Enum.GetValues<RfComponent>();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_order_of_a_bins_RFs_does_not_matter(bool published)
    {
        using Denoiser denoiser = Denoiser.Of(published ? Published.Value : Denoiser.Shipped(), ComputeDevice.Cpu);
        Gen.Select(Gen.Int[1, 6], Gen.Int[2, 9], Gen.Int)
            .ForAll(
                (bins, rfs, seed) =>
                {
                    List<BinGather> gathers = new ToyStation(bins, rfs).Gathers(seed);
                    SeededRandom random = new(seed);
                    AssertSame(
                        denoiser.Virtual(gathers),
                        denoiser.Virtual([.. gathers.Select(bin => bin with { Rfs = random.Shuffled(bin.Rfs) })])
                    );
                },
                cases: 8
            );
    }

    [Theory]
    [InlineData(2.5, 0.1, 6)]
    [InlineData(1, 0.2, 6)]
    [InlineData(5, 0.05, 6)]
    [InlineData(2.5, 0.1, 2)]
    public void The_error_is_under_half_the_stacks_and_under_the_station_means(
        double gaussian,
        double intervalS,
        int rfsInBin
    )
    {
        ToyStation station = new(Bins: 36, RfsInBin: rfsInBin, Noise: 0.06, Gaussian: gaussian, IntervalS: intervalS);
        List<BinGather> bins = station.Gathers(2);
        List<BinnedRf> result = Shipped.Virtual(bins);
        foreach (RfComponent component in Components)
        {
            BinTraces truth = BinTraces.Of(station.Truth(), component);
            double Error(IEnumerable<BinnedRf> estimate) =>
                BinTraces.Of(estimate, component).Less(truth).Variation().MeanSquare;
            Assert.InRange(
                Error(result),
                0,
                Math.Min(Error(bins.Select(bin => bin.LinearStack())) / 2, truth.Variation().MeanSquare)
            );
            Assert.InRange(Error(result), 0, Error(bins.Select(bin => bin.PhaseWeightedStack(0.8))));
        }

        // The network makes up for the amplitude that noise on the vertical takes from real RFs. These have lost none,
        // so they may come out high.
        Assert.InRange(result.Average(bin => bin.Rf.Radial.At(0)) / 0.6, 0.9, 1.25);

        static double SplitPs(BinnedRf bin) => bin.Rf.Transverse!.At(4);
        var strong = result.Zip(station.Truth()).Where(pair => Math.Abs(SplitPs(pair.Second)) > 0.04);
        Assert.All(strong, pair => Assert.True(SplitPs(pair.First) * SplitPs(pair.Second) > 0));
    }

    [Fact]
    public void Over_a_flat_crust_nothing_is_invented()
    {
        List<BinGather> bins = new ToyStation(Anisotropy: 0).Gathers(3);
        List<BinnedRf> result = Shipped.Virtual(bins);
        List<BinnedRf> stacks = bins.ConvertAll(bin => bin.LinearStack());
        static double Transverse(List<BinnedRf> rfs) => BinTraces.Of(rfs, RfComponent.Transverse).MeanSquare;
        static double Variation(List<BinnedRf> rfs) => BinTraces.Of(rfs, RfComponent.Radial).Variation().MeanSquare;
        Assert.InRange(Transverse(result) / Transverse(stacks), 0, 0.1);
        Assert.InRange(Variation(result) / Variation(stacks), 0, 0.1);
    }

    [Fact]
    public void Noise_free_RFs_come_back_nearly_as_they_were()
    {
        ToyStation station = new(Bins: 36, RfsInBin: 2, Noise: 0);
        List<BinnedRf> result = Shipped.Virtual(station.Gathers(1));
        Assert.All(Components, component => Assert.InRange(RelativeError(station.Truth(), result, component), 0, 0.03));
    }

    [Fact]
    public void Virtual_RFs_are_in_the_units_of_the_RFs()
    {
        List<ReceiverFunction> rfs = new ToyStation(Bins: 6).Rfs(4);
        List<BinnedRf> asTheyAre = Shipped.Virtual(ToyStation.Gather(rfs));
        List<BinnedRf> larger = Shipped.Virtual(ToyStation.Gather(rfs.Select(rf => Scaled(rf, 1e3))));
        AssertSame(asTheyAre, larger.ConvertAll(bin => bin with { Rf = Scaled(bin.Rf, 1e-3) }));
    }

    [Fact]
    public void Dead_reversed_huge_short_and_radial_only_RFs_do_little_harm()
    {
        ToyStation station = new(Noise: 0.05);
        ReceiverFunction Spoiled(ReceiverFunction rf, int index)
        {
            bool isInFirstBin = index < station.RfsInBin;
            if (isInFirstBin)
                return rf with { Transverse = null };
            return (index % 17) switch
            {
                0 => Scaled(rf, 0),
                1 => Scaled(rf, -1),
                2 => Scaled(rf, 300),
                3 => rf with { Radial = rf.Radial.Cut(-3, 16), Transverse = rf.Transverse!.Cut(-3, 16) },
                _ => rf,
            };
        }

        List<BinnedRf> result = Shipped.Virtual(ToyStation.Gather(station.Rfs(5).Select(Spoiled)));
        Assert.Null(result[0].Rf.Transverse);
        Assert.InRange(RelativeError(station.Truth(), result, RfComponent.Radial), 0, 0.04);
        Assert.InRange(RelativeError(station.Truth(), result, RfComponent.Transverse), 0, 0.4);
    }

    [Fact]
    public void A_station_whose_RFs_are_all_zero_gives_zeros()
    {
        var dead = new ToyStation(3, 2).Rfs(1).Select(rf => Scaled(rf, 0) with { Transverse = null });
        List<BinnedRf> result = Shipped.Virtual(ToyStation.Gather(dead));
        Assert.All(result.SelectMany(bin => bin.Rf.Radial.Samples), sample => Assert.Equal(0, sample));
    }

    [Fact]
    public void Model_files_call_the_harmonic_network_shrinking()
    {
        ModelFile file = Denoiser.Describe(new(DenoisingNetwork.Harmonic), Denoiser.Shipped().Weights);
        Assert.Contains("\"shrinking\"", file.Sections["architecture"]);
        Assert.Equal(Denoiser.Shipped().Sections["architecture"], file.Sections["architecture"]);
    }

    [Fact]
    public void The_checks_fail_for_halves_of_different_crusts_and_for_rough_bins()
    {
        static DenoisedBins Of(ToyStation station, int seed) =>
            new(Shipped.Virtual(station.Gathers(seed)), station.Gathers(seed).ConvertAll(bin => bin.LinearStack()));
        DenoisedBins first = Of(new(Bins: 36, RfsInBin: 3), 1);
        DenoisedBins second = Of(new(Bins: 36, RfsInBin: 3), 2);
        DenoisedBins turned = Of(new(Bins: 36, RfsInBin: 3, FastDeg: 110), 3);
        static bool[] Passed(IEnumerable<DenoiseCheck> checks) => [.. checks.Select(check => check.Passed)];
        Assert.Equal([true, true], Passed(SanityChecks.Halves(first, second)));
        Assert.Equal([false, false], Passed(SanityChecks.Halves(first, turned)));
        Assert.Equal([true, true], Passed(SanityChecks.Neighbour(first, second)));
        Assert.False(Passed(SanityChecks.Neighbour(first, turned))[1]);
        Assert.Equal([true, true], Passed(SanityChecks.Smoothness(first, 10)));
        Assert.Equal([false, false], Passed(SanityChecks.Smoothness(first with { Virtual = first.Linear }, 10)));
        Assert.Equal([true, true], Passed(SanityChecks.Nuisance([first.Virtual, first.Virtual])));
        Assert.Equal([false, false], Passed(SanityChecks.Nuisance([first.Virtual, first.Virtual, turned.Virtual])));
    }

    private static ReceiverFunction Scaled(ReceiverFunction rf, double factor) =>
        rf with
        {
            Radial = rf.Radial.Scaled(factor),
            Transverse = rf.Transverse!.Scaled(factor),
        };

    /// <summary>The mean squared difference over the mean square of what is expected.</summary>
    private static double RelativeError(List<BinnedRf> expected, List<BinnedRf> actual, RfComponent component)
    {
        var truth = BinTraces.Of(expected, component);
        return BinTraces.Of(actual, component).Less(truth).MeanSquare / truth.MeanSquare;
    }

    private static void AssertSame(List<BinnedRf> expected, List<BinnedRf> actual) =>
        Assert.All(Components, component => Assert.InRange(RelativeError(expected, actual, component), 0, 1e-7));
}
