using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// Picks Ps in each bin, and fits t₀ − (δt/2) cos 2(β − φ) to the times: Ps is early along the fast axis (Rümpker et
/// al., 2014).
/// </summary>
internal static class PsDelayFit
{
    public const string Method = "ps-delays";

    private const double ReachS = 0.8;

    /// <summary>Damps only what the directions leave undetermined.</summary>
    private const double PriorSizeS = 100;

    private static readonly HarmonicTerm[] Terms = [new(0, IsSine: false), .. HarmonicTerm.Series(2, 2)];

    public static Pointer Split(IReadOnlyList<RayBin> bins, PsWindow window)
    {
        float[] Delay(RayBin bin) => [(float)(PsWindow.PeakTime(bin.Radial, window.CentreS, ReachS) - window.CentreS)];
        HarmonicBasis basis = HarmonicBasis.At(Terms, [.. bins.Select(bin => bin.Ray.BackAzimuthDeg)]);
        double least = bins.Min(bin => bin.Variance);
        double[] variances = [.. bins.Select(bin => bin.Variance / least)];
        HarmonicFit fit = new(basis, [.. Terms.Select(_ => PriorSizeS)], [.. bins.Select(Delay)], variances);
        return new(-2 * fit.Amplitude(1)[0], -2 * fit.Amplitude(2)[0], Order: 2);
    }
}
