using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>A normal distribution over H and κ, as part of a mixture.</summary>
internal readonly record struct CrustGaussian(
    double Weight,
    double HKm,
    double Kappa,
    double HVariance,
    double KappaVariance,
    double Covariance
);

/// <summary>The probability of each crust in the range that is searched.</summary>
/// <param name="Inside">The share of the whole distribution that lies in that range.</param>
internal sealed record CrustDistribution(HkSurface Probability, double Inside)
{
    private const double HStepKm = 0.25;
    private const double KappaStep = 0.005;

    /// <summary>A Gaussian is taken as zero beyond so many standard deviations.</summary>
    private const double ReachSigmas = 4.5;

    /// <summary>A light Gaussian ends sooner, where its tails hold only this share of the whole mixture.</summary>
    private const double NegligibleShare = 1e-9;

    /// <summary>
    /// Spread evenly, so that a range which holds nothing else gives wide errors and not a division by zero.
    /// </summary>
    private const double Floor = 1e-5;

    /// <summary>A range that holds less of the distribution than this has cut the answer off.</summary>
    private const double MinInside = 0.5;

    /// <summary>A narrower range of κ is the user's prior knowledge, and says nothing against the estimate.</summary>
    private const double MinOpenKappaRange = 0.2;

    /// <summary>A second peak is flagged if it reaches this share of the first.</summary>
    private const double RivalRatio = 0.25;

    public static CrustDistribution Of(IEnumerable<CrustGaussian> mixture, HkSettings settings)
    {
        HkSurface surface = HkSurface.Empty(settings with { HStepKm = HStepKm, KappaStep = KappaStep });
        foreach (CrustGaussian part in LightParts.Merged(mixture, HStepKm, KappaStep))
            Add(surface, part);

        float[] values = surface.Values;
        double inside = TensorPrimitives.Sum<float>(values);
        TensorPrimitives.Add(values, (float)(Floor / values.Length), values);
        TensorPrimitives.Divide(values, TensorPrimitives.Sum<float>(values), values);
        return new(surface, inside);
    }

    /// <summary>With another prior of H: each H is weighted by the new prior over the old.</summary>
    public CrustDistribution Reweighted(Func<double, double> weightOfThickness)
    {
        float[] weights = Probability.Thickness.Shares(weightOfThickness);
        HkSurface weighted = Probability with { Values = new float[Probability.Values.Length] };
        for (int row = 0; row < weighted.Kappa.Count; row++)
            TensorPrimitives.Multiply(Probability.Row(row), weights, weighted.Row(row));
        TensorPrimitives.Divide(weighted.Values, TensorPrimitives.Sum<float>(weighted.Values), weighted.Values);
        return this with { Probability = weighted };
    }

    /// <summary>The medians of H and of κ, with their errors.</summary>
    public CrustEstimate Estimate(string method, int rfCount, HkSettings settings)
    {
        var (thickness, ratio) = Marginals();
        double hKm = thickness.Median();
        double kappa = ratio.Median();
        double hErrorKm = thickness.ErrorOf(hKm);
        double kappaError = ratio.ErrorOf(kappa);
        Crust crust = new(hKm, settings.VpKmS, kappa);

        bool isKappaOpen = settings.MaxKappa - settings.MinKappa >= MinOpenKappaRange;
        bool isCutOff = Probability.IsOnEdge(Probability.PeakCell) || (Inside < MinInside && isKappaOpen);
        return new CrustEstimate(method, crust, hErrorKm, kappaError, rfCount, CrustWarning.None)
            .Flagged(CrustWarning.GridEdge, isCutOff)
            .Flagged(CrustWarning.RivalMaximum, Probability.HasRival(RivalRatio))
            .Flagged(CrustWarning.FewRfs, rfCount < settings.MinRfs);
    }

    public (Marginal Thickness, Marginal Kappa) Marginals()
    {
        float[] ofH = new float[Probability.Thickness.Count];
        float[] ofKappa = new float[Probability.Kappa.Count];
        for (int row = 0; row < ofKappa.Length; row++)
        {
            TensorPrimitives.Add(ofH, Probability.Row(row), ofH);
            ofKappa[row] = TensorPrimitives.Sum(Probability.Row(row));
        }

        return (new(ofH, Probability.Thickness), new(ofKappa, Probability.Kappa));
    }

    /// <summary>
    /// Row by row, as the distribution of κ times that of H given κ. A cell's own size is added to the variances, so
    /// that none falls between cells.
    /// </summary>
    private static void Add(HkSurface surface, CrustGaussian part)
    {
        double kappaVariance = part.KappaVariance + KappaStep * KappaStep / 4;
        double kappaSigma = Math.Sqrt(kappaVariance);

        // Given κ, H is normal about a line of this slope.
        double slope = part.Covariance / kappaVariance;
        double hSigma = Math.Sqrt(part.HVariance - slope * part.Covariance + HStepKm * HStepKm / 4);
        double peakOfCell = part.Weight * HStepKm * KappaStep / (Math.Tau * kappaSigma * hSigma);

        // In two dimensions, the share beyond r standard deviations is exp(−r²/2).
        double squaredReach = Math.Max(0, 2 * Math.Log(part.Weight / NegligibleShare));
        double Reach(double squared) => Math.Sqrt(Math.Clamp(squared, 0, ReachSigmas * ReachSigmas));

        var (firstRow, endRow) = CellsInReach(surface.Kappa, part.Kappa, Reach(squaredReach) * kappaSigma);
        for (int row = firstRow; row < endRow; row++)
        {
            double kappaOffset = surface.Kappa[row] - part.Kappa;
            double meanHKm = part.HKm + slope * kappaOffset;
            double squaredZ = kappaOffset * kappaOffset / kappaVariance;
            double peakOfRow = peakOfCell * Math.Exp(-squaredZ / 2);

            var (first, end) = CellsInReach(surface.Thickness, meanHKm, Reach(squaredReach - squaredZ) * hSigma);
            BellKernel.Add(surface.Row(row), first..end, surface.Thickness, meanHKm, hSigma, (float)peakOfRow);
        }
    }

    private static (int First, int End) CellsInReach(GridAxis axis, double mean, double reach)
    {
        double first = Math.Ceiling((mean - reach - axis.First) / axis.Step);
        double last = Math.Floor((mean + reach - axis.First) / axis.Step);
        return ((int)Math.Clamp(first, 0, axis.Count), (int)Math.Clamp(last + 1, 0, axis.Count));
    }
}
