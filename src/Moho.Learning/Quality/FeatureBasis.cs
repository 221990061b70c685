using MathNet.Numerics.LinearAlgebra;

namespace Moho.Learning.Quality;

/// <summary>
/// The directions in which a survey's features vary, scaled so that a typical RF lies at distance 1 from the mean. They
/// are half whitened: one or two directions hold nearly all of the variance, and they are those that the old logit
/// already uses.
/// </summary>
internal sealed class FeatureBasis
{
    private const int MaxDirections = 32;

    /// <param name="typical">
    /// Any RFs of the survey. Doubtful RFs are too alike to say how far features range, and a fit scaled to them would
    /// run wild on the rest.
    /// </param>
    public FeatureBasis(IReadOnlyList<RfEmbedding> typical)
    {
        Matrix<double> features = Centred(typical).Features;
        Matrix<double> covariance = features.TransposeThisAndMultiply(features) / typical.Count;
        var eigen = covariance.Evd(Symmetricity.Symmetric);
        var principalAxes = eigen
            .EigenValues.Select((value, index) => (Variance: Math.Max(0, value.Real), Index: index))
            .OrderByDescending(axis => axis.Variance)
            .Take(MaxDirections)
            .ToList();

        // The two small terms keep a direction in which nothing varies from being scaled up without bound.
        double largestVariance = principalAxes[0].Variance;
        double[] spreads = [.. principalAxes.Select(axis => Math.Sqrt(axis.Variance + 1e-4 * largestVariance + 1e-6))];
        double totalSpread = spreads.Sum();
        Directions = Matrix<double>.Build.DenseOfColumnVectors(
            principalAxes.Select(
                (axis, i) => eigen.EigenVectors.Column(axis.Index) / Math.Sqrt(spreads[i] * totalSpread)
            )
        );
    }

    /// <summary>One in each column.</summary>
    public Matrix<double> Directions { get; }

    /// <summary>A row for each RF, less the mean row.</summary>
    public static (Matrix<double> Features, Vector<double> Mean) Centred(IReadOnlyList<RfEmbedding> rfs)
    {
        int width = rfs[0].Features.Length;
        var features = Matrix<double>.Build.Dense(rfs.Count, width, (row, column) => rfs[row].Features[column]);
        Vector<double> mean = features.ColumnSums() / rfs.Count;
        return (features.MapIndexed((_, column, value) => value - mean[column], Zeros.Include), mean);
    }
}
