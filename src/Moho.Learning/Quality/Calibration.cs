using MathNet.Numerics;

namespace Moho.Learning.Quality;

/// <summary>
/// Platt (1999) scaling of a logit. The classes weigh the same in the fit, so the result is the probability
/// of "good" where good and bad RFs are equally common, and 0.5 is the threshold of best balanced accuracy.
/// </summary>
internal sealed record Calibration(double Slope, double Offset)
{
    public static Calibration None { get; } = new(1, 0);

    /// <summary>Draws the fit towards <see cref="None"/> as firmly as a few examples would, which is all that keeps it finite when the classes separate.</summary>
    private const double PriorWeight = 2;

    public double Probability(double logit) => SpecialFunctions.Logistic(Slope * logit + Offset);

    public static Calibration Fit(IReadOnlyList<float> logits, IReadOnlyList<bool> good)
    {
        int goodCount = good.Count(label => label);
        double Weight(int i) => good.Count / (2.0 * (good[i] ? goodCount : good.Count - goodCount));
        double Cost(Calibration c) =>
            PriorWeight / 2 * (Math.Pow(c.Slope - 1, 2) + c.Offset * c.Offset)
            + Enumerable
                .Range(0, good.Count)
                .Sum(i => Weight(i) * SoftPlus((good[i] ? -1 : 1) * (c.Slope * logits[i] + c.Offset)));

        // Newton's method on a convex cost, halving any step that overshoots.
        Calibration fit = None;
        for (int iteration = 0; iteration < 30; iteration++)
        {
            double gs = PriorWeight * (fit.Slope - 1),
                go = PriorWeight * fit.Offset,
                hss = PriorWeight,
                hso = 0,
                hoo = PriorWeight;
            for (int i = 0; i < good.Count; i++)
            {
                double x = logits[i],
                    p = fit.Probability(x),
                    error = Weight(i) * (p - (good[i] ? 1 : 0)),
                    curvature = Weight(i) * p * (1 - p);
                (gs, go, hss, hso, hoo) = (
                    gs + error * x,
                    go + error,
                    hss + curvature * x * x,
                    hso + curvature * x,
                    hoo + curvature
                );
            }

            double determinant = hss * hoo - hso * hso,
                slope = (hoo * gs - hso * go) / determinant,
                offset = (hss * go - hso * gs) / determinant,
                cost = Cost(fit);
            Calibration? better = Enumerable
                .Range(0, 20)
                .Select(halvings => new Calibration(
                    fit.Slope - Math.ScaleB(slope, -halvings),
                    fit.Offset - Math.ScaleB(offset, -halvings)
                ))
                .FirstOrDefault(trial => Cost(trial) < cost - 1e-9);
            if (better is null)
                break;
            fit = better;
        }

        return fit;
    }

    private static double SoftPlus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
}
