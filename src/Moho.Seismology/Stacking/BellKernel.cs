using System.Numerics;
using System.Runtime.CompilerServices;

namespace Moho.Seismology.Stacking;

/// <summary>A Gaussian bell on some cells of an axis, several cells at a time.</summary>
internal static class BellKernel
{
    /// <summary>Below this exponent a bell is zero, since subnormal numbers are slow.</summary>
    private const float LeastExponent = -80;

    /// <summary>Does <c>row[i] += height × exp(−z²/2)</c> in these cells, where z = (<c>axis[i]</c> − mean) / sigma.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<float> row, Range cells, GridAxis axis, double mean, double sigma, float height)
    {
        var (first, count) = cells.GetOffsetAndLength(row.Length);
        int end = first + count;
        double perSigma = 1 / sigma;
        Vector<float> laneSteps = Vector<float>.Indices * (float)(axis.Step * perSigma);
        for (int i = first; i < end; i += Vector<float>.Count)
        {
            Vector<float> z = laneSteps + new Vector<float>((float)((axis[i] - mean) * perSigma));
            Vector<int> isWanted = Vector.LessThan(Vector<int>.Indices, new Vector<int>(end - i));
            Vector<float> bell = (Exp(z * z * -0.5f) * height) & Vector.AsVectorSingle(isWanted);
            Span<float> rest = row[i..];
            if (rest.Length >= Vector<float>.Count)
            {
                (new Vector<float>(rest) + bell).CopyTo(rest);
                continue;
            }

            for (int lane = 0; lane < rest.Length; lane++)
                rest[lane] += bell[lane];
        }
    }

    /// <summary>
    /// For x ≤ 0, as 2ⁿ times a series in the remainder, to 3e-7. <see cref="Vector.Exp(Vector{float})"/> works in
    /// double precision, and takes several times as long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Exp(Vector<float> x)
    {
        const float Ln2 = 0.69314718f;
        const int ExponentBias = 127;
        const int MantissaBits = 23;
        Vector<float> n = Vector.Round(x * (1 / Ln2));
        Vector<float> remainder = x - n * Ln2;
        Vector<float> series = new(1f / 720);
        series = Vector.MultiplyAddEstimate(series, remainder, new(1f / 120));
        series = Vector.MultiplyAddEstimate(series, remainder, new(1f / 24));
        series = Vector.MultiplyAddEstimate(series, remainder, new(1f / 6));
        series = Vector.MultiplyAddEstimate(series, remainder, new(1f / 2));
        series = Vector.MultiplyAddEstimate(series, remainder, Vector<float>.One);
        series = Vector.MultiplyAddEstimate(series, remainder, Vector<float>.One);

        Vector<int> powerOfTwo = (Vector.ConvertToInt32Native(n) + new Vector<int>(ExponentBias)) << MantissaBits;
        Vector<int> isTiny = Vector.LessThan(x, new Vector<float>(LeastExponent));
        return series * Vector.AsVectorSingle(Vector.AndNot(powerOfTwo, isTiny));
    }
}
