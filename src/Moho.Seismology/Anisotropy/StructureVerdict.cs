using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// Says which structure the data demand. The split and the dip are each judged with the other left free. A false fast
/// axis is worse than a missed one, so the bar is high.
/// </summary>
internal static class StructureVerdict
{
    // Gaussian noise passes these at one station in a thousand. Real noise does so more often.
    private const double DemandsOne = 13.8;
    private const double DemandsEither = 30;

    private const double FewBins = 4;

    // Smaller ones are within what layers that the model lacks can imitate.
    private const double LeastSplitS = 0.1;
    private const double LeastDipDeg = 3;

    // To say "neither", the data must rule these out.
    private const double LargeSplitS = 0.3;
    private const double LargeDipDeg = 8;

    private const double LeastPsGain = 0.3;

    /// <summary>
    /// A multiple can lock on a pulse of noise, and then fixes the dip sharply though it explains next to nothing. So
    /// small errors are not enough: the fit must also gain more than a search through noise does.
    /// </summary>
    private const double LeastGain = 30;

    /// <summary>
    /// A crust with much structure of other kinds always has a little that the model can fit. So the fit must explain at
    /// least this much of what it leaves.
    /// </summary>
    private const double LeastFittedOverUnfitted = 0.7;

    /// <summary>Of the bend that the fitted dip predicts. A weak Moho, or sediment, bends direct P less.</summary>
    private const double LeastBend = 0.15;

    public static (AnisotropyVerdict Verdict, AnisotropyWarning Warnings) Of(FittedStructure fit, CrustEstimate crust)
    {
        if (fit.PsGain < LeastPsGain)
            return (AnisotropyVerdict.Unresolved, AnisotropyWarning.NoMoho);

        // Errors that come from few bins are uncertain themselves.
        double bar = DemandsOne * (1 + FewBins / fit.Observed.Bins.Count);
        bool isSplit = fit.Split.ChiSquared > bar && fit.Split.Value.Size >= LeastSplitS;
        bool dips = fit.Dip.ChiSquared > bar && fit.Dip.Value.Size >= LeastDipDeg;
        if ((isSplit || dips) && fit.Gain < LeastGain)
            return (AnisotropyVerdict.Unresolved, AnisotropyWarning.Noisy);

        bool explains =
            fit.ExplainedShare > LeastFittedOverUnfitted * fit.UnfittedShare && (!dips || BendsDirectP(fit));
        if ((isSplit || dips) && !explains)
            return (AnisotropyVerdict.Unresolved, AnisotropyWarning.Unexplained);

        bool maySplit = fit.Split.UpperLimit > LargeSplitS;
        bool mayDip = fit.Dip.UpperLimit > LargeDipDeg;
        return (isSplit, dips) switch
        {
            (true, true) => (AnisotropyVerdict.Both, AnisotropyWarning.None),
            (true, false) => (AnisotropyVerdict.Anisotropic, mayDip ? AnisotropyWarning.DipNotExcluded : 0),
            (false, true) => (AnisotropyVerdict.Dipping, maySplit ? AnisotropyWarning.AnisotropyNotExcluded : 0),
            _ when crust.Warnings.HasFlag(CrustWarning.PoorlyConstrained) => (
                AnisotropyVerdict.Unresolved,
                AnisotropyWarning.NoMoho
            ),
            _ when !maySplit && !mayDip => (AnisotropyVerdict.Neither, AnisotropyWarning.None),
            _ when fit.ChiSquared > DemandsEither && fit.Gain > LeastGain => (
                AnisotropyVerdict.Unresolved,
                AnisotropyWarning.DipOrAnisotropy
            ),
            _ => (AnisotropyVerdict.Unresolved, AnisotropyWarning.Noisy),
        };
    }

    /// <summary>Direct P is not fitted, and so is an independent witness of a dip.</summary>
    private static bool BendsDirectP(FittedStructure fit)
    {
        Pointer seen = HarmonicDecomposition.BendOfDirectP(fit.Observed.Bins);
        Pointer predicted = HarmonicDecomposition.BendOfDirectP(fit.Predicted);
        return seen.Cos * predicted.Cos + seen.Sin * predicted.Sin > LeastBend * predicted.Size * predicted.Size;
    }
}
