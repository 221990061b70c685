using MathNet.Numerics;

namespace Moho.Learning.Quality;

/// <summary>
/// Which RF a label would teach most about: the one whose score is nearest the line between kept and rejected (uncertainty sampling).
/// That line starts at the model's threshold and follows the labels, or a strict user would be asked ten times over about RFs that are all below their bar.
/// </summary>
internal static class UncertaintySampling
{
    /// <summary>How far, in logits, a person's line may well lie from the model's.</summary>
    public const double LineSpread = 6;

    /// <summary>A person's decisions change with the logit less sharply than the model's own probability does.</summary>
    private const double Slope = 0.5;

    /// <summary>The most probable logit at which this person is undecided.</summary>
    public static double Line(IReadOnlyList<(double Logit, bool Good)> labels, double threshold)
    {
        double cut = Logit(threshold);
        double Gradient(double line) =>
            (line - cut) / (LineSpread * LineSpread)
            + Slope
                * labels.Sum(label => (label.Good ? 1 : 0) - SpecialFunctions.Logistic(Slope * (label.Logit - line)));
        return labels.Count == 0
            ? cut
            : MathNet.Numerics.RootFinding.Bisection.FindRoot(Gradient, -100, 100, accuracy: 1e-6);
    }

    /// <summary>Finite even at 0 and 1.</summary>
    public static double Logit(double probability) => SpecialFunctions.Logit(Math.Clamp(probability, 1e-12, 1 - 1e-12));
}
