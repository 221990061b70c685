using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Moho.Learning.Quality;

/// <summary>
/// A new last layer, as a change to the old: logit′ = gain × logit + shift + weights · features. It is a logistic
/// regression whose prior is "no change", so that a handful of labels, even all of one class, mostly moves the
/// threshold, and only more of them turn the boundary.
/// </summary>
internal sealed record Correction(double Gain, double Shift, double[] Weights)
{
    // The prior's standard deviations: of the gain, of the shift, and of what the features add to a typical RF's logit.
    private const double GainSpread = 0.3;
    private const double ShiftSpread = UncertaintySampling.LineSpread;
    private const double FeatureSpread = 2;

    private const int MaxIterations = 50;
    private const int MaxHalvings = 20;
    private const double MinCostDrop = 1e-6;

    public double Apply(RfEmbedding rf)
    {
        double logit = Gain * rf.Logit + Shift;
        for (int i = 0; i < Weights.Length; i++)
            logit += Weights[i] * rf.Features[i];
        return logit;
    }

    /// <param name="threshold">
    /// The probability from which RFs are kept. The fit puts the labels' boundary there.
    /// </param>
    public static Correction Fit(
        IReadOnlyList<(RfEmbedding Rf, bool Good)> labels,
        FeatureBasis basis,
        double threshold
    )
    {
        double cut = UncertaintySampling.Logit(threshold);
        var (features, mean) = FeatureBasis.Centred([.. labels.Select(label => label.Rf)]);

        // The columns are for the shift, the gain and then the features' directions. Each is scaled by its prior's
        // spread, which makes the prior a unit Gaussian.
        Vector<double> oldLogits = Vector<double>.Build.Dense(labels.Count, row => labels[row].Rf.Logit - cut);
        Matrix<double> design = (features * basis.Directions * FeatureSpread)
            .InsertColumn(0, GainSpread * oldLogits)
            .InsertColumn(0, Vector<double>.Build.Dense(labels.Count, ShiftSpread));
        Vector<double> targets = Vector<double>.Build.Dense(labels.Count, row => labels[row].Good ? 1 : 0);
        Vector<double> change = new Regression(design, oldLogits, targets).Solve();

        double gain = 1 + GainSpread * change[1];
        Vector<double> weights = basis.Directions * change.SubVector(2, change.Count - 2) * FeatureSpread;

        // The fit measured logits from the cut and features from their mean. The layer does neither.
        double shift = ShiftSpread * change[0] + (1 - gain) * cut - weights * mean;
        return new(gain, shift, [.. weights]);
    }

    /// <summary>
    /// A logistic regression of the targets on design × change + offsets, with a unit Gaussian prior on the change.
    /// </summary>
    private sealed class Regression(Matrix<double> design, Vector<double> offsets, Vector<double> targets)
    {
        /// <summary>Newton's method on a convex cost, halving any step that overshoots.</summary>
        public Vector<double> Solve()
        {
            Vector<double> change = Vector<double>.Build.Dense(design.ColumnCount);
            for (int iteration = 0; iteration < MaxIterations; iteration++)
            {
                if (Improved(change) is not { } better)
                    break;
                change = better;
            }

            return change;
        }

        /// <summary>Null if no fraction of Newton's step lowers the cost.</summary>
        private Vector<double>? Improved(Vector<double> change)
        {
            Vector<double> step = NewtonStep(change);
            double cost = Cost(change);
            for (int halvings = 0; halvings < MaxHalvings; halvings++)
            {
                Vector<double> trial = change - Math.ScaleB(1, -halvings) * step;
                if (Cost(trial) < cost - MinCostDrop)
                    return trial;
            }

            return null;
        }

        private Vector<double> NewtonStep(Vector<double> change)
        {
            Vector<double> p = Logits(change).Map(SpecialFunctions.Logistic, Zeros.Include);
            Matrix<double> weighted = design.MapIndexed((row, _, value) => p[row] * (1 - p[row]) * value);
            Matrix<double> hessian =
                design.TransposeThisAndMultiply(weighted) + Matrix<double>.Build.DenseIdentity(change.Count);
            Vector<double> gradient = design.TransposeThisAndMultiply(p - targets) + change;
            return hessian.Cholesky().Solve(gradient);
        }

        private double Cost(Vector<double> change)
        {
            static double CrossEntropy(double logit, double target) => Calibration.SoftPlus(logit) - target * logit;
            return change * change / 2 + Logits(change).Zip(targets, CrossEntropy).Sum();
        }

        private Vector<double> Logits(Vector<double> change) => design * change + offsets;
    }
}
