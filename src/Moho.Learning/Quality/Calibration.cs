using MathNet.Numerics;

namespace Moho.Learning.Quality;

/// <summary>
/// Platt (1999) scaling of a logit. The classes weigh the same in the fit, so the result is the probability
/// of "good" where good and bad RFs are equally common, and 0.5 is the threshold of best balanced accuracy.
/// </summary>
internal sealed record Calibration(double Slope, double Offset)
{
    /// <summary>
    /// Draws the fit towards <see cref="None"/> as firmly as a few examples would, which is all that keeps it finite
    /// when the classes separate.
    /// </summary>
    private const double PriorWeight = 2;

    private const int MaxIterations = 30;
    private const int MaxHalvings = 20;
    private const double MinCostDrop = 1e-9;

    public static Calibration None { get; } = new(1, 0);

    public double Probability(double logit) => SpecialFunctions.Logistic(Slope * logit + Offset);

    /// <summary>Newton's method on a convex cost, halving any step that overshoots.</summary>
    public static Calibration Fit(IReadOnlyList<float> logits, IReadOnlyList<bool> good)
    {
        int goodCount = good.Count(label => label);
        int badCount = good.Count - goodCount;
        double Weight(bool isGood) => good.Count / (2.0 * (isGood ? goodCount : badCount));
        Sample[] samples = [.. good.Select((isGood, i) => new Sample(logits[i], isGood, Weight(isGood)))];

        Calibration fit = None;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (fit.Improved(samples) is not { } better)
                break;
            fit = better;
        }

        return fit;
    }

    /// <summary>Null if no fraction of Newton's step lowers the cost.</summary>
    private Calibration? Improved(Sample[] samples)
    {
        var (slopeStep, offsetStep) = NewtonStep(samples);
        double cost = Cost(samples);
        for (int halvings = 0; halvings < MaxHalvings; halvings++)
        {
            Calibration trial = new(
                Slope - Math.ScaleB(slopeStep, -halvings),
                Offset - Math.ScaleB(offsetStep, -halvings)
            );
            if (trial.Cost(samples) < cost - MinCostDrop)
                return trial;
        }

        return null;
    }

    /// <summary>The gradient of the cost, times the inverse of its 2 × 2 Hessian.</summary>
    private (double Slope, double Offset) NewtonStep(Sample[] samples)
    {
        double slopeGradient = PriorWeight * (Slope - 1);
        double offsetGradient = PriorWeight * Offset;
        double slopeCurvature = PriorWeight;
        double offsetCurvature = PriorWeight;
        double crossCurvature = 0;
        foreach (var (logit, good, weight) in samples)
        {
            double p = Probability(logit);
            double error = weight * (p - (good ? 1 : 0));
            double curvature = weight * p * (1 - p);
            slopeGradient += error * logit;
            offsetGradient += error;
            slopeCurvature += curvature * logit * logit;
            crossCurvature += curvature * logit;
            offsetCurvature += curvature;
        }

        double determinant = slopeCurvature * offsetCurvature - crossCurvature * crossCurvature;
        return (
            (offsetCurvature * slopeGradient - crossCurvature * offsetGradient) / determinant,
            (slopeCurvature * offsetGradient - crossCurvature * slopeGradient) / determinant
        );
    }

    /// <summary>The prior's penalty and the weighted cross-entropy.</summary>
    private double Cost(Sample[] samples)
    {
        double crossEntropy = 0;
        foreach (var (logit, good, weight) in samples)
            crossEntropy += weight * SoftPlus((good ? -1 : 1) * (Slope * logit + Offset));
        return PriorWeight / 2 * (Math.Pow(Slope - 1, 2) + Offset * Offset) + crossEntropy;
    }

    /// <summary>log(1 + eˣ), in a form that cannot overflow.</summary>
    public static double SoftPlus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    /// <summary>One labelled RF, and how much it counts.</summary>
    private readonly record struct Sample(double Logit, bool Good, double Weight);
}
