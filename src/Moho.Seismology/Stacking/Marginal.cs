namespace Moho.Seismology.Stacking;

/// <summary>The probability of each step of H, or of κ. It is taken as even across a step.</summary>
internal sealed record Marginal(float[] Probability, GridAxis Axis)
{
    // The shares of a normal distribution that lie within one and two standard deviations.
    private const double OneSigma = 0.6827;
    private const double TwoSigma = 0.9545;

    /// <summary>Of all single values, the one that errs least on average.</summary>
    public double Median()
    {
        int cell = 0;
        double below = 0;
        while (cell < Probability.Length - 1 && below + Probability[cell] < 0.5)
        {
            below += Probability[cell];
            cell++;
        }

        double shareOfCell = (0.5 - below) / Probability[cell];
        return Math.Clamp(Axis[cell] + Axis.Step * (shareOfCell - 0.5), Axis.First, Axis.Last);
    }

    /// <summary>
    /// The least error that keeps the promise of a standard deviation: the truth is within one at 68 % of stations, and
    /// within two at 95 %. A second peak widens it, unless it holds under a twentieth. It is at least half a step.
    /// </summary>
    public double ErrorOf(double value) =>
        Math.Max(Axis.Step / 2, Math.Max(Radius(value, OneSigma), Radius(value, TwoSigma) / 2));

    /// <summary>How far from a value one must go, both ways, to hold this share.</summary>
    private double Radius(double value, double share)
    {
        double near = 0;
        double far = Axis.Last - Axis.First + Axis.Step;
        while (far - near > Axis.Step / 100)
        {
            double radius = (near + far) / 2;
            if (Between(value - radius, value + radius) < share)
                near = radius;
            else
                far = radius;
        }

        return far;
    }

    private double Between(double low, double high)
    {
        double total = 0;
        for (int i = 0; i < Probability.Length; i++)
        {
            double overlap = Math.Min(high, Axis[i] + Axis.Step / 2) - Math.Max(low, Axis[i] - Axis.Step / 2);
            total += Probability[i] * Math.Max(0, overlap) / Axis.Step;
        }

        return total;
    }
}
