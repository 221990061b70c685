namespace Moho.Seismology.Stacking;

/// <summary>
/// Where the data say little, a network's mixture has thousands of light Gaussians that overlap. Those of one shape
/// that lie close together are replaced by one with the same weight, mean and covariance.
/// </summary>
internal static class LightParts
{
    private const double LightWeight = 1e-3;

    /// <summary>Means within so many standard deviations count as close.</summary>
    private const double Reach = 1.5;

    /// <summary>No standard deviation counts as less than half of these steps.</summary>
    public static IEnumerable<CrustGaussian> Merged(
        IEnumerable<CrustGaussian> mixture,
        double hStepKm,
        double kappaStep
    )
    {
        OrderedDictionary<Kind, CrustGaussian> merged = [];
        foreach (CrustGaussian part in mixture)
        {
            if (part.Weight >= LightWeight)
            {
                yield return part;
                continue;
            }

            Kind kind = KindOf(part, hStepKm, kappaStep);
            merged[kind] = merged.TryGetValue(kind, out CrustGaussian earlier) ? Sum(earlier, part) : part;
        }

        foreach (CrustGaussian part in merged.Values)
            yield return part;
    }

    /// <summary>The widths are classed by powers of two. Places are counted along the ridge of the class, and across it.</summary>
    private static Kind KindOf(CrustGaussian part, double hStepKm, double kappaStep)
    {
        static double Class(double variance) => Math.Pow(2, Math.Floor(Math.Log2(variance) / 2));

        double kappaVariance = part.KappaVariance + kappaStep * kappaStep / 4;
        double slope = part.Covariance / kappaVariance;
        double kappaSigma = Class(kappaVariance);
        double hSigma = Class(part.HVariance - slope * part.Covariance + hStepKm * hStepKm / 4);
        double classSlope = Math.Round(slope * kappaSigma / hSigma) * hSigma / kappaSigma;
        return new(
            kappaSigma,
            hSigma,
            classSlope,
            (int)Math.Floor(part.Kappa / (Reach * kappaSigma)),
            (int)Math.Floor((part.HKm - classSlope * part.Kappa) / (Reach * hSigma))
        );
    }

    private static CrustGaussian Sum(CrustGaussian first, CrustGaussian second)
    {
        double weight = first.Weight + second.Weight;
        double share = second.Weight / weight;
        double Mean(double ofFirst, double ofSecond) => ofFirst + share * (ofSecond - ofFirst);

        double hApart = second.HKm - first.HKm;
        double kappaApart = second.Kappa - first.Kappa;
        double between = share * (1 - share);
        return new(
            weight,
            Mean(first.HKm, second.HKm),
            Mean(first.Kappa, second.Kappa),
            Mean(first.HVariance, second.HVariance) + between * hApart * hApart,
            Mean(first.KappaVariance, second.KappaVariance) + between * kappaApart * kappaApart,
            Mean(first.Covariance, second.Covariance) + between * hApart * kappaApart
        );
    }

    private readonly record struct Kind(double KappaSigma, double HSigma, double Slope, int Along, int Across);
}
