using Moho.Seismology.Deconvolution;

namespace Moho.Seismology.Stacking;

/// <summary>
/// A least error for an H-κ maximum. Resampling a few RFs explores too little, and resampling one gives no error at
/// all.
/// </summary>
internal static class HkNoise
{
    // The noise of an RF is taken as its RMS between these times.
    private const double NoiseFromS = 2;
    private const double NoiseToS = 40;

    /// <summary>A crust whose log-likelihood is this far under the peak's adds less than rounding does.</summary>
    private const double NegligibleLogRatio = -40;

    /// <summary>
    /// The RMS distance from the maximum, with each crust weighted by its likelihood, and at least half a cell. The
    /// stack s is a matched filter for arrivals of unknown size, so in noise of variance σ² the likelihood is
    /// exp(s²/2σ²).
    /// </summary>
    public static (double HKm, double Kappa) Spread(
        HkSurface surface,
        IReadOnlyList<ReceiverFunction> rfs,
        HkSettings settings
    )
    {
        double twiceVariance = Math.Max(2 * StackVariance(rfs, settings), double.Epsilon);
        static double Square(double value) => value * value;

        int peak = surface.PeakCell;
        var (peakHKm, peakKappa) = surface.At(peak);
        double squaredPeak = Square(Math.Max(0, surface.Values[peak]));
        double total = 0;
        double hMoment = 0;
        double kappaMoment = 0;
        for (int cell = 0; cell < surface.Values.Length; cell++)
        {
            // As a ratio to the peak's, or it would overflow.
            double logRatio = (Square(Math.Max(0, surface.Values[cell])) - squaredPeak) / twiceVariance;
            if (logRatio < NegligibleLogRatio)
                continue;
            double likelihood = Math.Exp(logRatio);
            var (hKm, kappa) = surface.At(cell);
            total += likelihood;
            hMoment += likelihood * Square(hKm - peakHKm);
            kappaMoment += likelihood * Square(kappa - peakKappa);
        }

        return (
            Math.Max(Math.Sqrt(hMoment / total), surface.Thickness.Step / 2),
            Math.Max(Math.Sqrt(kappaMoment / total), surface.Kappa.Step / 2)
        );
    }

    /// <summary>σ², which is (w₁² + w₂² + w₃²) times the variance of one RF, over their number.</summary>
    private static double StackVariance(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings)
    {
        var (w1, w2, w3) = PhaseWeights.Normalised(settings.Weights);
        double rfVariance = rfs.Average(rf => Math.Pow(rf.Radial.Rms(NoiseFromS, NoiseToS), 2));
        return (w1 * w1 + w2 * w2 + w3 * w3) * rfVariance / rfs.Count;
    }
}
