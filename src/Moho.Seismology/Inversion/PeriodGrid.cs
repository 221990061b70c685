using Moho.Seismology.Dispersion;

namespace Moho.Seismology.Inversion;

/// <summary>
/// The periods at which a chain computes one wave's phase velocity. A curve is smooth, so a few serve any number of
/// measured phase and group velocities.
/// </summary>
internal sealed class PeriodGrid
{
    /// <summary>In the units of <see cref="Warped"/>.</summary>
    private const double MaxSpacing = 0.2;

    private const int StencilPoints = 6;

    /// <summary>So many are computed for the price of one.</summary>
    private const int Lanes = 8;

    public PeriodGrid(IReadOnlyList<MeasuredCurve> curves)
    {
        double[] measuredS = [.. curves.SelectMany(curve => curve.PeriodsS).Distinct().Order()];

        // A little beyond the ends, where a slope would otherwise be poorly known.
        var (first, last) = (Warped(0.97 * measuredS[0]), Warped(1.03 * measuredS[^1]));
        int count = Lanes * (int)Math.Ceiling((1 + (last - first) / MaxSpacing) / Lanes);
        bool needsSlopes = curves.Any(curve => curve.Kind.IsGroup());
        PeriodsS =
            needsSlopes || measuredS.Length > count
                ? [.. Enumerable.Range(0, count).Select(i => Unwarped(double.Lerp(first, last, i / (count - 1.0))))]
                : measuredS;
    }

    public double[] PeriodsS { get; }

    /// <summary>Lagrange's polynomial in the logarithm of period, through the nearest points of the grid.</summary>
    public VelocityStencil StencilAt(double periodS, bool isGroup)
    {
        int count = Math.Min(StencilPoints, PeriodsS.Length);
        int first = Math.Clamp(PeriodsS.Count(each => each < periodS) - count / 2, 0, PeriodsS.Length - count);
        double[] nodes = [.. PeriodsS.Skip(first).Take(count).Select(each => Math.Log(each / periodS))];
        double[] WeightsAt(double x) =>
            [
                .. nodes.Select(own =>
                    nodes
                        .Where(node => node != own)
                        .Aggregate(1.0, (product, node) => product * (x - node) / (own - node))
                ),
            ];

        const double Step = 1e-4;
        double[] slopes = [.. WeightsAt(Step).Zip(WeightsAt(-Step), (above, below) => (above - below) / (2 * Step))];
        return new(first, WeightsAt(0), isGroup ? slopes : null);
    }

    /// <summary>
    /// The logarithm of period, stretched at short periods, where sediment bends a curve most sharply.
    /// </summary>
    private static double Warped(double periodS) => Math.Log(periodS) + Math.Log(periodS / (periodS + 5)) * 1.5;

    private static double Unwarped(double warped) =>
        Math.Exp(MathNet.Numerics.RootFinding.Brent.FindRoot(logS => Warped(Math.Exp(logS)) - warped, -30, 10));
}

/// <summary>One velocity from the phase velocities on a <see cref="PeriodGrid"/>.</summary>
/// <param name="SlopeWeights">They give dc/d ln T. Null for a phase velocity.</param>
internal readonly record struct VelocityStencil(int First, double[] Weights, double[]? SlopeWeights)
{
    /// <summary>U = c / (1 + d ln c / d ln T).</summary>
    public double Velocity(ReadOnlySpan<double> phaseVelocities)
    {
        double phase = Sum(Weights, phaseVelocities);
        return SlopeWeights is null ? phase : phase * phase / (phase + Sum(SlopeWeights, phaseVelocities));
    }

    private double Sum(double[] weights, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * values[First + i];
        return sum;
    }
}
