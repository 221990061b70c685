using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// The covariance of a <see cref="WaveformFit"/>, from its residuals. Noise pulls on the unknowns by its dot product
/// with their slopes, so the spread of that pull gives their errors with no model of the noise.
/// </summary>
internal static class FitErrors
{
    /// <summary>Bins this near in back-azimuth are taken to share their noise.</summary>
    private const double SectorDeg = 45;

    /// <summary>The bins' worth of noise that the fit, and taking out the mean and the trend, have used up.</summary>
    private const double UsedBins = 2;

    public static Matrix<double> Covariance(
        AzimuthGather gather,
        GatherMisfit misfit,
        float[] residual,
        float[][] slopes,
        Matrix<double> curvature,
        Matrix<double> priorPrecision
    )
    {
        int bins = gather.Bins.Count;
        Vector<double> Pull(int slopeRow, int noiseRow) =>
            Vector<double>.Build.Dense(slopes.Length, i =>
                TensorPrimitives.Dot<float>(misfit.Row(slopes[i], slopeRow), misfit.Row(residual, noiseRow))
            );
        Vector<double> PullOfBin(int bin, int noiseBin) => Pull(bin, noiseBin) + Pull(bins + bin, bins + noiseBin);

        // If bins are independent, any bin's residual could have been any other's. That gives many samples of the pull,
        // which keep how the noise rings and how it fades with time.
        var pairs =
            from bin in Enumerable.Range(0, bins)
            from other in Enumerable.Range(0, bins)
            select PullOfBin(bin, other);
        Matrix<double> ofBins = Scatter(pairs) / Math.Max(1, bins - UsedBins);

        // If they are not, each sector's own pull shows it. These are few, so they only scale the first estimate up.
        Vector<double>[] sectors =
        [
            .. from bin in Enumerable.Range(0, bins)
            group PullOfBin(bin, bin) by AzimuthGather.Sector(gather.Bins[bin].Ray, SectorDeg) into sector
            select sector.Aggregate((sum, pull) => sum + pull),
        ];
        Matrix<double> ofSectors = Scatter(sectors) * sectors.Length / Math.Max(1, sectors.Length - UsedBins);

        const int Structure = (int)Unknown.PsShift;
        Matrix<double> Block(Matrix<double> all) => all.SubMatrix(0, Structure, 0, Structure);
        double ratio = (Block(ofBins) + 1e-9 * Block(priorPrecision)).Solve(Block(ofSectors)).Trace() / Structure;

        // The mean's misfit is what one layer leaves out. It is taken at its weight, as is the prior.
        Matrix<double> ofMean = Matrix<double>.Build.Dense(slopes.Length, slopes.Length, (i, j) =>
            TensorPrimitives.Dot<float>(misfit.Row(slopes[i], 2 * bins), misfit.Row(slopes[j], 2 * bins))
        );
        Matrix<double> inverse = curvature.Inverse();
        return inverse * (Math.Max(1, ratio) * ofBins + ofMean + priorPrecision) * inverse;
    }

    private static Matrix<double> Scatter(IEnumerable<Vector<double>> pulls)
    {
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowVectors(pulls);
        return rows.TransposeThisAndMultiply(rows);
    }
}
