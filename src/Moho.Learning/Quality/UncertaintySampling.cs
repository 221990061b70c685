using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Moho.Learning.Quality;

/// <summary>
/// Which RF a label would teach most about: the one whose score is nearest the line between kept and rejected
/// (uncertainty sampling). That line starts at the model's threshold and follows the labels, or a strict user would be
/// asked ten times over about RFs that are all below their bar.
/// </summary>
internal static class UncertaintySampling
{
    /// <summary>How far, in logits, a person's line may well lie from the model's.</summary>
    public const double LineSpread = 6;

    /// <summary>
    /// A person's decisions change with the logit less sharply than the model's own probability does.
    /// </summary>
    private const double Slope = 0.5;

    /// <summary>The most probable logit at which this person is undecided.</summary>
    public static double Line(IReadOnlyList<(double Logit, bool Good)> labels, double threshold)
    {
        double cut = Logit(threshold);
        if (labels.Count == 0)
            return cut;
        return Bisection.FindRoot(Gradient, -100, 100, accuracy: 1e-6);

        // Of the negative log posterior: a Gaussian prior about the cut, and a logistic likelihood for each label.
        double Gradient(double line)
        {
            double residual = 0;
            foreach (var (logit, good) in labels)
                residual += (good ? 1 : 0) - SpecialFunctions.Logistic(Slope * (logit - line));
            return (line - cut) / (LineSpread * LineSpread) + Slope * residual;
        }
    }

    /// <summary>Finite even at 0 and 1.</summary>
    public static double Logit(double probability) => SpecialFunctions.Logit(Math.Clamp(probability, 1e-12, 1 - 1e-12));
}
