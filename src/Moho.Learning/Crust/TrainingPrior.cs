using MathNet.Numerics.Distributions;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>
/// How common each crust was in a network's training. Where the RFs say nothing the network answers with this, so its
/// distribution over this is what the RFs do say. H/Vp and κ are taken as independent.
/// </summary>
/// <param name="LogTime">The share of crusts in each step of ln(H/Vp).</param>
/// <param name="Kappa">The share in each step of κ.</param>
internal sealed record TrainingPrior(double[] LogTime, double[] Kappa)
{
    public const string Section = "prior";

    /// <summary>Keeps the rarest crusts from being blown up when the prior is divided out.</summary>
    private const double LeastShareOfPeak = 0.02;

    private const double SmoothingSteps = 1.2;

    private static readonly GridAxis LogTimeAxis = GridAxis.Spanning(-1, 3.2, 0.05);
    private static readonly GridAxis KappaAxis = GridAxis.Spanning(1.3, 2.4, 0.01);

    /// <summary>That of a model whose file states none, which learnt from crusts on land.</summary>
    public static TrainingPrior OnLand { get; } =
        new(
            Mixture(
                LogTimeAxis,
                log => Normal.PDF(Math.Log(6.3), 0.29, log),
                log => Math.Exp(log) / 11.3,
                Math.Log(1.6),
                Math.Log(12.9)
            ),
            Mixture(KappaAxis, kappa => Normal.PDF(1.76, 0.075, kappa), _ => 1 / 0.62, 1.5, 2.12)
        );

    public static TrainingPrior Of(IReadOnlyList<(double VerticalTimeS, double Kappa)> crusts) =>
        new(
            Histogram(crusts.Select(crust => Math.Log(crust.VerticalTimeS)), LogTimeAxis),
            Histogram(crusts.Select(crust => crust.Kappa), KappaAxis)
        );

    /// <summary>Per km, but for a constant.</summary>
    public double OfThickness(double hKm, double vpKmS) =>
        Interpolate(LogTime, LogTimeAxis, Math.Log(hKm / vpKmS)) / hKm;

    /// <summary>But for a constant.</summary>
    public double OfKappa(double kappa) => Interpolate(Kappa, KappaAxis, kappa);

    private static double[] Histogram(IEnumerable<double> values, GridAxis axis)
    {
        double[] counts = new double[axis.Count];
        foreach (double value in values)
        {
            for (int i = 0; i < counts.Length; i++)
                counts[i] += Math.Exp(-Math.Pow((axis[i] - value) / (SmoothingSteps * axis.Step), 2) / 2);
        }

        return Shares(counts);
    }

    /// <summary>70 % ordinary crusts, and the rest spread evenly between two limits.</summary>
    private static double[] Mixture(
        GridAxis axis,
        Func<double, double> ordinary,
        Func<double, double> even,
        double least,
        double greatest
    )
    {
        double Density(double value) =>
            0.7 * ordinary(value) + (value >= least && value <= greatest ? 0.3 * even(value) : 0);
        return Shares([.. Enumerable.Range(0, axis.Count).Select(i => Density(axis[i]))]);
    }

    private static double[] Shares(double[] counts)
    {
        double least = LeastShareOfPeak * counts.Max();
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => Math.Round(Math.Max(least, count) / total, 6));
    }

    private static double Interpolate(double[] shares, GridAxis axis, double value)
    {
        double place = Math.Clamp((value - axis.First) / axis.Step, 0, shares.Length - 1);
        int below = Math.Min((int)place, shares.Length - 2);
        return double.Lerp(shares[below], shares[below + 1], place - below);
    }
}
