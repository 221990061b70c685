using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Moho.Learning.Quality;

/// <summary>
/// A new last layer, as a change to the old: logit′ = gain × logit + shift + weights · features. It is a logistic regression whose prior is
/// "no change", so that a handful of labels, even all of one class, mostly moves the threshold, and only more of them turn the boundary.
/// </summary>
internal sealed record Correction(double Gain, double Shift, double[] Weights)
{
    /// <summary>The prior's standard deviations: of the gain, of the shift, and of what the features add to a typical RF's logit.</summary>
    private const double GainSpread = 0.3,
        ShiftSpread = UncertaintySampling.LineSpread,
        FeatureSpread = 2;

    public double Apply(RfEmbedding rf)
    {
        double logit = Gain * rf.Logit + Shift;
        for (int i = 0; i < Weights.Length; i++)
            logit += Weights[i] * rf.Features[i];
        return logit;
    }

    /// <param name="threshold">The probability from which RFs are kept. The fit puts the labels' boundary there.</param>
    public static Correction Fit(
        IReadOnlyList<(RfEmbedding Rf, bool Good)> labels,
        FeatureBasis basis,
        double threshold
    )
    {
        double cut = UncertaintySampling.Logit(threshold);
        var (features, mean) = FeatureBasis.Centred([.. labels.Select(label => label.Rf)]);

        // Each column is scaled by its prior's spread, which makes the prior a unit Gaussian.
        Vector<double> before = Vector<double>.Build.Dense(labels.Count, row => labels[row].Rf.Logit - cut);
        Matrix<double> design = (features * basis.Directions * FeatureSpread)
            .InsertColumn(0, GainSpread * before)
            .InsertColumn(0, Vector<double>.Build.Dense(labels.Count, ShiftSpread));
        Vector<double> change = Minimise(
            design,
            before,
            Vector<double>.Build.Dense(labels.Count, row => labels[row].Good ? 1 : 0)
        );

        double gain = 1 + GainSpread * change[1];
        Vector<double> weights = basis.Directions * change.SubVector(2, change.Count - 2) * FeatureSpread;
        return new(gain, ShiftSpread * change[0] + (1 - gain) * cut - weights * mean, [.. weights]);
    }

    /// <summary>Newton's method on a convex cost, halving any step that overshoots.</summary>
    private static Vector<double> Minimise(Matrix<double> design, Vector<double> offsets, Vector<double> targets)
    {
        double Cost(Vector<double> change) =>
            change * change / 2
            + (design * change + offsets)
                .Zip(targets, (logit, target) =>
                    Math.Max(logit, 0) + Math.Log(1 + Math.Exp(-Math.Abs(logit))) - target * logit
                )
                .Sum();

        Vector<double> best = Vector<double>.Build.Dense(design.ColumnCount);
        for (int iteration = 0; iteration < 50; iteration++)
        {
            Vector<double> p = (design * best + offsets).Map(SpecialFunctions.Logistic, Zeros.Include);
            Matrix<double> curvature =
                design.TransposeThisAndMultiply(design.MapIndexed((row, _, value) => p[row] * (1 - p[row]) * value))
                + Matrix<double>.Build.DenseIdentity(best.Count);
            Vector<double> step = curvature.Cholesky().Solve(design.TransposeThisAndMultiply(p - targets) + best);
            double cost = Cost(best);
            if (
                Enumerable
                    .Range(0, 20)
                    .Select(halvings => best - Math.ScaleB(1, -halvings) * step)
                    .FirstOrDefault(trial => Cost(trial) < cost - 1e-6)
                is not { } better
            )
            {
                break;
            }
            best = better;
        }

        return best;
    }
}
