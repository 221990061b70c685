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
    /// The network has read the same stacks, and its errors allow for their rival peaks. So a dispute adds little.
    /// </summary>
    private const double DisputeFactor = 1.3;

    /// <summary>A smaller error is a good one, however thin the crust.</summary>
    private const double LeastVagueKm = 2;

    private const double UnlikeTrainingFactor = 2;

    /// <summary>
    /// The network's estimate, with wider errors where there is reason to doubt it; without a network, the first of
    /// the others.
    /// </summary>
    public static CrustEstimate Of(CrustEstimate? network, IReadOnlyList<CrustEstimate> classical)
    {
        return Of(network is null ? classical[0] : WidenIfDisputed(network, classical));
    }

    /// <summary>An estimate that no other can dispute, as the recommendation.</summary>
    public static CrustEstimate Of(CrustEstimate chosen)
    {
        CrustEstimate best = chosen;
        if (best.Warnings.HasFlag(CrustWarning.UnlikeTraining))
        {
            best = best with
            {
                HErrorKm = UnlikeTrainingFactor * best.HErrorKm,
                KappaError = UnlikeTrainingFactor * best.KappaError,
            };
        }

        best = best.Flagged(CrustWarning.PoorlyConstrained, IsVague(best));
        return best with { Method = CrustEstimate.Best };
    }

    /// <summary>Up to 1 for estimates that agree.</summary>
    public static double Distance(CrustEstimate first, CrustEstimate second)
    {
        double inH = Math.Abs(second.Crust.ThicknessKm / first.Crust.ThicknessKm - 1) / SameHShare;
        double inKappa = Math.Abs(second.Crust.Kappa - first.Crust.Kappa) / SameKappa;
        return Math.Max(inH, inKappa);
    }

    private static bool IsVague(CrustEstimate estimate) =>
        estimate.HErrorKm > Math.Max(LeastVagueKm, SameHShare * estimate.Crust.ThicknessKm);

    /// <summary>
    /// Only a classical estimate that is sure of itself can dispute. Under sediment, only one that allows for it can.
    /// </summary>
    private static CrustEstimate WidenIfDisputed(CrustEstimate network, IReadOnlyList<CrustEstimate> classical)
    {
        bool IsUnderSediment(CrustEstimate estimate) => estimate.Warnings.HasFlag(CrustWarning.Sediment);
        bool CanDispute(CrustEstimate other) =>
            other.IsSound && !IsVague(other) && (IsUnderSediment(other) || !IsUnderSediment(network));

        bool isDisputed = classical.Any(CanDispute) && classical.All(other => Distance(network, other) > 1);
        if (!isDisputed)
            return network;
        return network.Flagged(CrustWarning.MethodsDisagree) with
        {
            HErrorKm = DisputeFactor * network.HErrorKm,
            KappaError = DisputeFactor * network.KappaError,
        };
    }
}
