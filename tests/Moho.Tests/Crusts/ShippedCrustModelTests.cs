using Moho.Learning.Crust;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using static Moho.Tests.Crusts.KnownRfs;

namespace Moho.Tests.Crusts;

/// <summary>The default network, on crusts that are known.</summary>
public sealed class ShippedCrustModelTests : IDisposable
{
    private readonly CrustModel _model = CrustModel.Shipped();

    [Theory]
    [InlineData(26, 6.0, 1.85, 1.0, 20)]
    [InlineData(38, 6.3, 1.73, 2.5, 2)]
    [InlineData(47, 6.7, 1.66, 5.0, 20)]
    [InlineData(63, 6.3, 1.79, 2.5, 150)]
    public void It_takes_any_gaussian_vp_and_number_of_rfs(
        double h,
        double vp,
        double kappa,
        double gaussian,
        int count
    )
    {
        ReceiverFunction[] rfs = Simulated(LayeredModel.OneLayer(h, vp, kappa), count, gaussian);
        CrustEstimate estimate = _model.Estimate(rfs, new() { VpKmS = vp }, vpErrorKmS: 0);
        AssertNear(h, kappa, estimate, 1, 0.035);
        Assert.Equal(CrustWarning.None, estimate.Warnings & ~CrustWarning.FewRfs);
    }

    [Theory]
    [InlineData(0.7, 2.1, 0.7)]
    [InlineData(2.4, 3.2, 1.4)]
    public void It_sees_through_sediment_and_says_so(double sedimentKm, double vp, double vs)
    {
        CrustEstimate estimate = Estimate(Simulated(Basin(sedimentKm, vp, vs), 16));
        AssertNear(36, 1.75, estimate, 1.5, 0.06);
        Assert.Equal(CrustWarning.Sediment, estimate.Warnings);
    }

    [Fact]
    public void The_scale_and_order_of_the_rfs_do_not_matter()
    {
        ReceiverFunction[] rfs = OneLayer(33, 1.8, 10, noise: 0.02);
        CrustEstimate estimate = Estimate(rfs);
        AssertNear(33, 1.8, estimate, 1, 0.04);

        CrustEstimate again = Estimate([.. rfs.Reverse().Select(rf => rf with { Radial = rf.Radial.Scaled(300) })]);
        AssertNear(estimate.Crust.ThicknessKm, estimate.Crust.Kappa, again, 0.01, 0.001);
    }

    [Fact]
    public void Rfs_with_no_moho_get_wide_errors()
    {
        var onlyDirectP = Enumerable.Range(0, 4).Select(seed => Pulses([(0, 0.45)], noise: 0.05, seed: seed));
        Assert.InRange(Estimate([.. onlyDirectP]).HErrorKm, 5, 30);

        CrustEstimate ofZeros = Estimate([Pulses([])]);
        Assert.True(ofZeros.HErrorKm > 0);
        Assert.True(ofZeros.Warnings.HasFlag(CrustWarning.UnlikeTraining));
    }

    [Fact]
    public void Input_unlike_the_training_is_flagged()
    {
        ReceiverFunction[] rfs = OneLayer(33, 1.8, 10, noise: 0.02);
        Func<ReceiverFunction, ReceiverFunction>[] faults =
        [
            rf => rf with { Radial = rf.Radial.Scaled(-1) },
            rf => rf with { Radial = rf.Radial with { StartS = 0 } },
            rf => rf with { GaussianWidth = 10 },
            rf => rf.With(new(0.11)),
        ];
        Assert.False(Estimate(rfs).Warnings.HasFlag(CrustWarning.UnlikeTraining));
        Assert.All(faults, fault =>
            Assert.True(Estimate([.. rfs.Select(fault)]).Warnings.HasFlag(CrustWarning.UnlikeTraining))
        );
    }

    [Fact]
    public void The_error_of_vp_enters_as_the_stack_says_it_should()
    {
        ReceiverFunction[] rfs = OneLayer(45, 1.75, 12);
        double fastKm = Stack(rfs, Quick with { VpKmS = 6.6 }).Crust.ThicknessKm;
        double slowKm = Stack(rfs, Quick with { VpKmS = 6.0 }).Crust.ThicknessKm;
        double slope = (fastKm - slowKm) / 0.6;

        double withVpKm = _model.Estimate(rfs, new(), vpErrorKmS: 0.3).HErrorKm;
        double withoutVpKm = Estimate(rfs).HErrorKm;
        double added = Math.Sqrt(withVpKm * withVpKm - withoutVpKm * withoutVpKm);
        Assert.Equal(0.3 * slope, added, 0.2);
    }

    public void Dispose() => _model.Dispose();

    private CrustEstimate Estimate(ReceiverFunction[] rfs) => _model.Estimate(rfs, new(), 0);
}
