namespace Moho.Seismology.Stacking;

/// <summary>The one rule by which an estimate is recommended. <c>moho train hk</c> scores its rivals on the validation stations.</summary>
internal static class BestEstimate
{
    /// <summary>Estimates agree if they are this near in both, H as a share of itself.</summary>
    private const double SameH = 0.1,
        SameKappa = 0.1;

    /// <summary>The network's estimate, with wider errors where there is reason to doubt it; without a network, the first of the others.</summary>
    public static CrustEstimate Of(CrustEstimate? network, IReadOnlyList<CrustEstimate> classical)
    {
        CrustEstimate best = network ?? classical[0];
        if (
            network is not null
            && classical.MinBy(other => Distance(network, other)) is { } nearest
            && Distance(network, nearest) > 1
        )
        {
            // As if there were one chance in sixteen that the nearest classical estimate is the right one.
            best = best.Flagged(CrustWarning.MethodsDisagree) with
            {
                HErrorKm = double.Hypot(best.HErrorKm, (nearest.Crust.ThicknessKm - best.Crust.ThicknessKm) / 4),
                KappaError = double.Hypot(best.KappaError, (nearest.Crust.Kappa - best.Crust.Kappa) / 4),
            };
        }

        if (best.Warnings.HasFlag(CrustWarning.UnlikeTraining))
            best = best with { HErrorKm = 2 * best.HErrorKm, KappaError = 2 * best.KappaError };
        return best.Flagged(CrustWarning.PoorlyConstrained, best.HErrorKm > SameH * best.Crust.ThicknessKm) with
        {
            Method = CrustEstimate.Best,
        };
    }

    /// <summary>Up to 1 for estimates that agree.</summary>
    public static double Distance(CrustEstimate first, CrustEstimate second) =>
        Math.Max(
            Math.Abs(second.Crust.ThicknessKm / first.Crust.ThicknessKm - 1) / SameH,
            Math.Abs(second.Crust.Kappa - first.Crust.Kappa) / SameKappa
        );
}
