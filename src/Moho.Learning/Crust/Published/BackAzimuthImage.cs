using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// HkViT's input: a row for every 5° of back-azimuth from 0 to 360, of 50 s at 10 Hz after Ps moveout. Pixels run from
/// 0 to 1.
/// </summary>
internal static class BackAzimuthImage
{
    public const int Rows = 73;
    public const int Columns = 500;

    /// <summary>The last row, at 360°, repeats the first.</summary>
    public const int Bins = Rows - 1;

    public const double BinDeg = 360.0 / Bins;

    /// <summary>The pixel of no amplitude.</summary>
    public const float Zero = 0.5f;

    /// <summary>
    /// The ratio to the vertical's pulse that is white. Direct P is clipped, so that the conversions have contrast.
    /// </summary>
    private const float White = 0.25f;

    /// <summary>
    /// Each bin's mean. A row without RFs is interpolated between its nearest neighbours that have some.
    /// </summary>
    public static float[] Of(IReadOnlyList<ReceiverFunction> rfs, double vpKmS)
    {
        float[]?[] means = BinMeans(rfs, vpKmS);
        float[] image = new float[Rows * Columns];
        for (int row = 0; row < Rows; row++)
        {
            int binsBack = Enumerable.Range(0, Bins).First(step => means[Wrapped(row - step)] is not null);
            int binsAhead = Enumerable.Range(1, Bins).First(step => means[Wrapped(row + step)] is not null);
            float[] previous = means[Wrapped(row - binsBack)]!;
            float[] next = means[Wrapped(row + binsAhead)]!;
            float fraction = (float)binsBack / (binsBack + binsAhead);
            for (int column = 0; column < Columns; column++)
            {
                float amplitude = float.Lerp(previous[column], next[column], fraction);
                image[row * Columns + column] = Math.Clamp(Zero + amplitude / (2 * White), 0, 1);
            }
        }

        return image;
    }

    /// <summary>Null for a bin without RFs.</summary>
    private static float[]?[] BinMeans(IReadOnlyList<ReceiverFunction> rfs, double vpKmS)
    {
        var means = new float[]?[Bins];
        foreach (var bin in rfs.GroupBy(rf => Wrapped((int)Math.Round(rf.Ray.BackAzimuthDeg / BinDeg))))
        {
            float[] mean = new float[PhaseStacks.Length];
            float weight = 1f / bin.Count();
            foreach (ReceiverFunction rf in bin)
                TensorPrimitives.MultiplyAdd(PhaseStacks.MovedOut(rf, delays => delays.Ps, vpKmS), weight, mean, mean);
            means[bin.Key] = mean;
        }

        return means;
    }

    private static int Wrapped(int bin) => (bin % Bins + Bins) % Bins;
}
