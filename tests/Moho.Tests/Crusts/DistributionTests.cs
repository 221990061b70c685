using Moho.Seismology.Stacking;

namespace Moho.Tests.Crusts;

/// <summary>From a network's distribution over H and κ to an estimate, and from the estimates to the best.</summary>
public sealed class DistributionTests
{
    private static readonly CrustGaussian Thin = new(
        Weight: 0.75,
        HKm: 30,
        Kappa: 1.8,
        HVariance: 1,
        KappaVariance: 0.0009,
        Covariance: -0.024
    );
    private static readonly CrustGaussian Thick = Thin with { Weight = 0.25, HKm = 50, Kappa = 1.7 };
    private static readonly CrustEstimate Network = new("hk-vit", new(40, 6.3, 1.75), 1.2, 0.03, 20, CrustWarning.None);

    [Fact]
    public void One_gaussian_keeps_its_mean_and_deviations()
    {
        CrustEstimate estimate = Estimate(new(), Thin with { Weight = 1 });
        KnownRfs.AssertNear(30, 1.8, estimate, 0.01, 0.001);
        Assert.Equal(1, estimate.HErrorKm, 0.02);
        Assert.Equal(0.03, estimate.KappaError, 0.001);
        Assert.Equal(CrustWarning.None, estimate.Warnings);
    }

    [Fact]
    public void A_second_peak_widens_the_error_and_is_flagged()
    {
        // The median is the thin crust's quantile 2/3, at 0.43 σ.
        CrustEstimate estimate = Estimate(new(), Thin, Thick);
        Assert.Equal(30.43, estimate.Crust.ThicknessKm, 0.02);
        Assert.Equal(CrustWarning.RivalMaximum, estimate.Warnings);

        // Two errors hold 95.45 %: all of the thin crust, and 81.8 % of the thick one, which is up to 0.908 σ.
        Assert.Equal((50.908 - 30.43) / 2, estimate.HErrorKm, 0.03);
    }

    [Fact]
    public void A_faint_second_peak_leaves_the_error_small()
    {
        CrustEstimate estimate = Estimate(new(), Thin with { Weight = 0.98 }, Thick with { Weight = 0.02 });
        Assert.InRange(estimate.HErrorKm, 1, 1.2);
    }

    [Theory]
    [InlineData(4500, 30, 60)]
    [InlineData(-4500, 30, 8)]
    [InlineData(100, 60, 33)]
    [InlineData(100, 8, 33)]
    public void The_elevation_chooses_between_two_equal_peaks(double elevationM, double otherKm, double likelierKm)
    {
        CrustDistribution both = CrustDistribution.Of(
            [Thin with { HKm = otherKm }, Thin with { HKm = likelierKm }],
            new()
        );
        CrustDistribution weighted = both.Reweighted(ElevationPrior.For(elevationM, latitude: 30)!.Density);
        Assert.Equal(likelierKm, weighted.Estimate("test", 10, new()).Crust.ThicknessKm, 0.5);
    }

    [Theory]
    [InlineData(null, 30)]
    [InlineData(0.0, 30)]
    [InlineData(1.2, 30)]
    [InlineData(-12345.0, 30)]
    [InlineData(3000.0, -80)]
    public void An_unset_elevation_or_that_of_an_ice_sheet_says_nothing(double? elevationM, double latitude) =>
        Assert.Null(ElevationPrior.For(elevationM, latitude));

    [Fact]
    public void Only_a_stack_that_is_sure_of_itself_can_dispute()
    {
        CrustEstimate[] doubtful =
        [
            At(60, 1.75).Flagged(CrustWarning.RivalMaximum),
            At(22, 1.75) with
            {
                HErrorKm = 9,
            },
        ];
        Assert.Equal(Network with { Method = "best" }, BestEstimate.Of(Network, doubtful));
        CrustEstimate inBasin = Network.Flagged(CrustWarning.Sediment);
        Assert.Equal(inBasin with { Method = "best" }, BestEstimate.Of(inBasin, [At(60, 1.75)]));
    }

    [Fact]
    public void The_users_ranges_cut_the_distribution()
    {
        CrustEstimate thick = Estimate(new() { MinHKm = 40 }, Thin, Thick);
        KnownRfs.AssertNear(50, 1.7, thick, 0.01, 0.001);
        Assert.True(thick.Warnings.HasFlag(CrustWarning.GridEdge));

        CrustEstimate givenKappa = Estimate(new() { MinKappa = 1.83, MaxKappa = 1.83 }, Thin);
        double hGivenKappa = Thin.HKm + Thin.Covariance / Thin.KappaVariance * (1.83 - Thin.Kappa);
        KnownRfs.AssertNear(hGivenKappa, 1.83, givenKappa, 0.02, 0);

        // With nothing in the range, H is uniform from 60 to 70 km.
        CrustEstimate nothing = Estimate(new() { MinHKm = 60, MaxHKm = 70 }, Thin);
        Assert.True(nothing.Warnings.HasFlag(CrustWarning.GridEdge));
        Assert.Equal(0.6827 * 10.25 / 2, nothing.HErrorKm, 0.1);
    }

    [Fact]
    public void Best_is_the_network_while_any_classical_method_agrees() =>
        Assert.Equal(Network with { Method = "best" }, BestEstimate.Of(Network, [At(60, 1.75), At(42, 1.7)]));

    [Fact]
    public void Disagreement_and_strange_input_widen_the_errors_of_best()
    {
        CrustEstimate disputed = BestEstimate.Of(Network, [At(60, 1.75)]);
        Assert.Equal(Network.Crust, disputed.Crust);
        Assert.Equal(1.3 * 1.2, disputed.HErrorKm);
        Assert.Equal(CrustWarning.MethodsDisagree, disputed.Warnings);

        CrustEstimate strange = BestEstimate.Of(Network.Flagged(CrustWarning.UnlikeTraining), [At(40, 1.75)]);
        Assert.Equal(2.4, strange.HErrorKm);
        Assert.Equal(0.06, strange.KappaError);
        Assert.Equal(CrustWarning.UnlikeTraining, strange.Warnings);
    }

    [Fact]
    public void Without_a_network_best_is_the_first_classical_method() =>
        Assert.Equal(At(33, 1.8) with { Method = "best" }, BestEstimate.Of(null, [At(33, 1.8), At(50, 1.7)]));

    private static CrustEstimate At(double h, double kappa) =>
        Network with
        {
            Method = "hk-stack",
            Crust = new(h, 6.3, kappa),
        };

    private static CrustEstimate Estimate(HkSettings settings, params CrustGaussian[] mixture) =>
        CrustDistribution.Of(mixture, settings).Estimate("test", 10, settings);
}
