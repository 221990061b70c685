using Moho.Seismology.Deconvolution;

namespace Moho.Seismology.Stacking;

/// <summary>A least error for an H-κ maximum. Resampling a few RFs explores too little, and resampling one gives no error at all.</summary>
internal static class HkNoise
{
    /// <summary>
    /// The RMS distance from the maximum, with each crust weighted by its likelihood. The stack is a matched filter for arrivals
    /// of unknown size, so in noise of variance σ² that is exp(s²/2σ²). The noise of an RF is taken as its RMS between 2 and 40 s.
    /// </summary>
    public static (double HKm, double Kappa) Spread(
        HkSurface surface,
        IReadOnlyList<ReceiverFunction> rfs,
        HkSettings settings
    )
    {
        var (w1, w2, w3) = PhaseWeights.Normalised(settings.Weights);
        double variance =
            (w1 * w1 + w2 * w2 + w3 * w3) * rfs.Average(rf => Math.Pow(rf.Radial.Rms(2, 40), 2)) / rfs.Count;
        int peak = surface.PeakCell;
        var (h, kappa) = surface.At(peak);
        double Power(int cell) => Math.Pow(Math.Max(0, surface.Values[cell]), 2);
        double total = 0,
            hMoment = 0,
            kappaMoment = 0;
        for (int cell = 0; cell < surface.Values.Length; cell++)
        {
            double weight = Math.Exp((Power(cell) - Power(peak)) / Math.Max(2 * variance, double.Epsilon));
            total += weight;
            hMoment += weight * Math.Pow(surface.At(cell).HKm - h, 2);
            kappaMoment += weight * Math.Pow(surface.At(cell).Kappa - kappa, 2);
        }

        return (
            Math.Max(Math.Sqrt(hMoment / total), surface.Thickness.Step / 2),
            Math.Max(Math.Sqrt(kappaMoment / total), surface.Kappa.Step / 2)
        );
    }
}
