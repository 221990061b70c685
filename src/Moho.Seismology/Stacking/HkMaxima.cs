using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Moho.Seismology.Stacking;

/// <summary>
/// Collects the rows of <see cref="HkBootstrap"/>: the whole surface of the original RFs, which gives the estimate, and
/// the maximum of each resample, whose scatter gives its errors.
/// </summary>
internal sealed class HkMaxima(HkSettings settings)
{
    private readonly float[] _heights = [.. Enumerable.Repeat(float.NegativeInfinity, settings.Resamples)];
    private readonly int[] _cells = new int[settings.Resamples];

    public HkSurface Surface { get; } = HkSurface.Empty(settings);

    public void Add(int resample, int row, Span<float> stack)
    {
        if (resample == HkBootstrap.Original)
        {
            stack.CopyTo(Surface.Row(row));
            return;
        }

        // Few rows beat the best so far, and that is quicker to see than a row's maximum is to find.
        if (!AnyAbove(stack, _heights[resample]))
            return;
        float height = TensorPrimitives.Max<float>(stack);
        if (height > _heights[resample])
        {
            _heights[resample] = height;
            _cells[resample] = row * stack.Length + stack.IndexOf(height);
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

    private static bool AnyAbove(ReadOnlySpan<float> values, float height)
    {
        Vector<float> limit = new(height);
        Vector<int> above = Vector<int>.Zero;
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (Vector<float> some in vectors)
            above |= Vector.GreaterThan(some, limit);
        foreach (float value in values[(vectors.Length * Vector<float>.Count)..])
        {
            if (value > height)
                return true;
        }

        return above != Vector<int>.Zero;
    }
}
