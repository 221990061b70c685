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
        Assert.Equal(Math.Sqrt(1 + 0.75 * 0.43 * 0.43 + 0.25 * 19.57 * 19.57), estimate.HErrorKm, 0.03);
        Assert.Equal(CrustWarning.RivalMaximum, estimate.Warnings);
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
        CrustEstimate nothing = Estimate(new() { MinHKm = 60 }, Thin);
        Assert.True(nothing.Warnings.HasFlag(CrustWarning.GridEdge));
        Assert.Equal(10 / Math.Sqrt(12), nothing.HErrorKm, 0.1);
    }

    [Fact]
    public void Best_is_the_network_while_any_classical_method_agrees() =>
        Assert.Equal(Network with { Method = "best" }, BestEstimate.Of(Network, [At(60, 1.75), At(42, 1.7)]));

    [Fact]
    public void Disagreement_and_strange_input_widen_the_errors_of_best()
    {
        CrustEstimate disputed = BestEstimate.Of(Network, [At(60, 1.75)]);
        Assert.Equal(Network.Crust, disputed.Crust);
        Assert.Equal(double.Hypot(1.2, 5), disputed.HErrorKm);
        Assert.Equal(CrustWarning.MethodsDisagree | CrustWarning.PoorlyConstrained, disputed.Warnings);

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
