namespace Moho.Seismology.Stacking;

/// <summary>
/// The one rule by which an estimate is recommended. <c>moho train hk</c> scores its rivals on the validation stations.
/// </summary>
internal static class BestEstimate
{
    // Estimates agree if they are this near in both, H as a share of itself.
    private const double SameHShare = 0.1;
    private const double SameKappa = 0.1;

    /// <summary>
    /// The share of a disagreement that adds to the error: as if there were one chance in sixteen that the nearest
    /// classical estimate is the right one.
    /// </summary>
    private const double DisagreementShare = 0.25;

    private const double UnlikeTrainingFactor = 2;

    /// <summary>
    /// The network's estimate, with wider errors where there is reason to doubt it; without a network, the first of
    /// the others.
    /// </summary>
    public static CrustEstimate Of(CrustEstimate? network, IReadOnlyList<CrustEstimate> classical)
    {
        CrustEstimate best = network is null ? classical[0] : WidenIfDisputed(network, classical);
        if (best.Warnings.HasFlag(CrustWarning.UnlikeTraining))
        {
            best = best with
            {
                HErrorKm = UnlikeTrainingFactor * best.HErrorKm,
                KappaError = UnlikeTrainingFactor * best.KappaError,
            };
        }

        bool isVague = best.HErrorKm > SameHShare * best.Crust.ThicknessKm;
        best = best.Flagged(CrustWarning.PoorlyConstrained, isVague);
        return best with { Method = CrustEstimate.Best };
    }

    /// <summary>Up to 1 for estimates that agree.</summary>
    public static double Distance(CrustEstimate first, CrustEstimate second)
    {
        double inH = Math.Abs(second.Crust.ThicknessKm / first.Crust.ThicknessKm - 1) / SameHShare;
        double inKappa = Math.Abs(second.Crust.Kappa - first.Crust.Kappa) / SameKappa;
        return Math.Max(inH, inKappa);
    }

    private static CrustEstimate WidenIfDisputed(CrustEstimate network, IReadOnlyList<CrustEstimate> classical)
    {
        if (classical.MinBy(other => Distance(network, other)) is not { } nearest)
            return network;
        bool isDisputed = Distance(network, nearest) > 1;
        if (!isDisputed)
            return network;

        double hGapKm = nearest.Crust.ThicknessKm - network.Crust.ThicknessKm;
        double kappaGap = nearest.Crust.Kappa - network.Crust.Kappa;
        return network.Flagged(CrustWarning.MethodsDisagree) with
        {
            HErrorKm = double.Hypot(network.HErrorKm, DisagreementShare * hGapKm),
            KappaError = double.Hypot(network.KappaError, DisagreementShare * kappaGap),
        };
    }
}
