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
    private const double HStepKm = 0.25,
        KappaStep = 0.005,
        Reach = 4.5;

    /// <summary>Spread evenly, so that a range which holds nothing else gives wide errors and not a division by zero.</summary>
    private const double Floor = 1e-5;

    public static CrustDistribution Of(IEnumerable<CrustGaussian> mixture, HkSettings settings)
    {
        HkSurface surface = HkSurface.Empty(settings with { HStepKm = HStepKm, KappaStep = KappaStep });
        foreach (CrustGaussian part in mixture)
            Add(surface, part);
        float[] values = surface.Values;
        double inside = TensorPrimitives.Sum<float>(values);
        TensorPrimitives.Add(values, (float)(Floor / values.Length), values);
        TensorPrimitives.Divide(values, TensorPrimitives.Sum<float>(values), values);
        return new(surface, inside);
    }

    /// <summary>The medians, which err least on average, with the RMS distance from them, which a second peak widens.</summary>
    public CrustEstimate Estimate(string method, int rfCount, HkSettings settings)
    {
        float[] overH = new float[Probability.Thickness.Count],
            overKappa = new float[Probability.Kappa.Count];
        for (int k = 0; k < overKappa.Length; k++)
        {
            TensorPrimitives.Add(overH, Probability.Row(k), overH);
            overKappa[k] = TensorPrimitives.Sum(Probability.Row(k));
        }

        var (h, kappa) = (Summarise(overH, Probability.Thickness), Summarise(overKappa, Probability.Kappa));

        // A narrow range of κ is the user's prior knowledge, and says nothing against the estimate.
        bool isCut =
            Probability.IsOnEdge(Probability.PeakCell)
            || (Inside < 0.5 && settings.MaxKappa - settings.MinKappa >= 0.2);
        return new CrustEstimate(
            method,
            new(h.Median, settings.VpKmS, kappa.Median),
            h.Spread,
            kappa.Spread,
            rfCount,
            CrustWarning.None
        )
            .Flagged(CrustWarning.GridEdge, isCut)
            .Flagged(CrustWarning.RivalMaximum, Probability.HasRival(0.25))
            .Flagged(CrustWarning.FewRfs, rfCount < settings.MinRfs);
    }

    private static (double Median, double Spread) Summarise(float[] probability, GridAxis axis)
    {
        int cell = 0;
        double below = 0;
        for (; cell < probability.Length - 1 && below + probability[cell] < 0.5; cell++)
            below += probability[cell];
        double median = Math.Clamp(
            axis[cell] + axis.Step * ((0.5 - below) / probability[cell] - 0.5),
            axis.First,
            axis.Last
        );
        return (
            median,
            Math.Max(
                axis.Step / 2,
                Math.Sqrt(probability.Select((share, i) => share * Math.Pow(axis[i] - median, 2)).Sum())
            )
        );
    }

    /// <summary>Row by row, as the distribution of κ times that of H given κ. A cell's own size is added to the variances, so that none falls between cells.</summary>
    private static void Add(HkSurface surface, CrustGaussian part)
    {
        static (int First, int End) Within(GridAxis axis, double mean, double deviation) =>
            (
                (int)Math.Clamp(Math.Ceiling((mean - Reach * deviation - axis.First) / axis.Step), 0, axis.Count),
                (int)Math.Clamp(Math.Floor((mean + Reach * deviation - axis.First) / axis.Step) + 1, 0, axis.Count)
            );
        double kappaVariance = part.KappaVariance + KappaStep * KappaStep / 4,
            slope = part.Covariance / kappaVariance;
        double kappaDeviation = Math.Sqrt(kappaVariance),
            hDeviation = Math.Sqrt(part.HVariance - slope * part.Covariance + HStepKm * HStepKm / 4);
        Span<float> scratch = stackalloc float[surface.Thickness.Count];
        for (var (k, lastRow) = Within(surface.Kappa, part.Kappa, kappaDeviation); k < lastRow; k++)
        {
            double offset = surface.Kappa[k] - part.Kappa,
                hKm = part.HKm + slope * offset;
            double height =
                part.Weight
                * HStepKm
                * KappaStep
                / (Math.Tau * kappaDeviation * hDeviation)
                * Math.Exp(-offset * offset / (2 * kappaVariance));
            var (first, end) = Within(surface.Thickness, hKm, hDeviation);
            Span<float> cells = surface.Row(k)[first..end],
                bell = scratch[first..end];
            for (int i = 0; i < bell.Length; i++)
            {
                double z = (surface.Thickness[first + i] - hKm) / hDeviation;
                bell[i] = (float)(-z * z / 2);
            }

            TensorPrimitives.Exp(bell, bell);
            TensorPrimitives.MultiplyAdd(bell, (float)height, cells, cells);
        }
    }
}
