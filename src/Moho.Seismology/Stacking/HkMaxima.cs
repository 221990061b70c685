using System.Numerics;
using System.Runtime.CompilerServices;

namespace Moho.Seismology.Stacking;

/// <summary>
/// Collects the rows of <see cref="HkBootstrap"/>: the whole surface of the original RFs, which gives the estimate, and
/// the maximum of each resample, whose scatter gives its errors.
/// </summary>
internal sealed class HkMaxima(HkSettings settings)
{
    /// <summary>Heights that nothing beats fill the last block of resamples.</summary>
    private readonly float[] _heights =
    [
        .. Enumerable.Repeat(float.NegativeInfinity, settings.Resamples),
        .. Enumerable.Repeat(float.PositiveInfinity, ResampleKernel.Lanes),
    ];

    private readonly int[] _cells = new int[settings.Resamples];

    public HkSurface Surface { get; } = HkSurface.Empty(settings);

    /// <summary>The highest value so far of this resample and of the next ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> HeightsFrom(int resample) => new(_heights, resample);

    /// <summary>Takes a resample's values at some consecutive cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int resample, int firstCell, Vector<float> values)
    {
        if (!Vector.GreaterThanAny(values, new(_heights[resample])))
            return;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            if (values[lane] > _heights[resample])
                (_heights[resample], _cells[resample]) = (values[lane], firstCell + lane);
        }
    }

    /// <summary>The errors are the RMS distance of the resamples' maxima from the original's.</summary>
    public CrustEstimate Estimate(string method, int rfCount, (double HKm, double Kappa) leastError)
    {
        int peak = Surface.PeakCell;
        var (hKm, kappa) = Surface.At(peak);
        Crust crust = new(hKm, settings.VpKmS, kappa);

        double hVariance = _cells.Average(cell => Math.Pow(Surface.At(cell).HKm - hKm, 2));
        double kappaVariance = _cells.Average(cell => Math.Pow(Surface.At(cell).Kappa - kappa, 2));
        double hErrorKm = Math.Max(leastError.HKm, Math.Sqrt(hVariance));
        double kappaError = Math.Max(leastError.Kappa, Math.Sqrt(kappaVariance));

        return new CrustEstimate(method, crust, hErrorKm, kappaError, rfCount, CrustWarning.None)
            .Flagged(CrustWarning.GridEdge, Surface.IsOnEdge(peak))
            .Flagged(CrustWarning.RivalMaximum, Surface.HasRival(settings.RivalRatio))
            .Flagged(CrustWarning.FewRfs, rfCount < settings.MinRfs);
    }
}
