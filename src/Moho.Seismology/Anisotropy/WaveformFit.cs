using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>The fitted structure.</summary>
/// <param name="Crust">Straight below the station, with the dip allowed for.</param>
/// <param name="PsGain">The size of Ps, as a share of what a sharp, ordinary Moho gives.</param>
/// <param name="ExplainedShare">Of the power with which the RFs vary with direction.</param>
/// <param name="ChiSquared">Of the split and the dip together, against neither. It has four degrees of freedom.</param>
internal sealed record FittedStructure(
    FittedPointer Split,
    FittedPointer Dip,
    Crust Crust,
    double PsGain,
    double ExplainedShare,
    double ChiSquared
)
{
    /// <summary>The share of that power that the fit leaves, and that neighbouring directions have in common.</summary>
    public required double UnfittedShare { get; init; }

    /// <summary>How much the fit lowers the χ² of that variation, if all that it leaves is noise.</summary>
    public required double Gain { get; init; }

    public required AzimuthGather Observed { get; init; }

    public required IReadOnlyList<RayBin> Predicted { get; init; }
}

/// <summary>
/// Fits Ps and its multiples on both components with a <see cref="TiltedCrust"/>, by damped Gauss-Newton steps. It goes
/// from long periods to short ones, so that no pulse locks on its neighbour.
/// </summary>
internal sealed class WaveformFit
{
    public const string Method = "waveform";

    /// <summary>Shorter periods hold more scattering than structure.</summary>
    private const double FinestGaussian = 2;

    private const int StepsPerStage = 8;
    private const int MaxHalvings = 3;

    /// <summary>A stage ends when a step gains less than this in χ².</summary>
    private const double LeastGain = 0.1;

    /// <summary>The false split that each degree of dip can give, where the crust is not one layer.</summary>
    private const double SplitPerDipS = 0.003;

    private const double DirectPFromS = -2;

    // The first two stages, whose long periods need only a few wide sectors.
    private const double LongestGaussian = 0.6;
    private const double MiddleGaussian = 1.1;
    private const double CoarseSectorDeg = 22.5;

    /// <summary>For each <see cref="Unknown"/>: the standard deviation of its prior, and the step of its derivative.</summary>
    private static readonly (double Spread, double Step)[] Unknowns =
    [
        (0.7, 0.02),
        (0.7, 0.02),
        (15, 0.3),
        (15, 0.3),
        (0.4, 0.02),
        (1.2, 0.02),
        (0.5, 0.02),
        (0.7, 0.02),
        (0.8, 0.05),
        (0.8, 0.05),
    ];

    private readonly AzimuthGather _gather;
    private readonly GatherModel _model;
    private readonly GatherMisfit _misfit;

    private WaveformFit(AzimuthGather gather, Crust crust, CoverDelays cover, double fromS)
    {
        _gather = gather;
        _model = new(crust, cover, gather);
        _misfit = new(gather, fromS);
    }

    /// <summary>
    /// Direct P shows a dip clearly, and so guides one of two searches. But anything that slopes under the sensor bends
    /// it too, and so the answer and its errors rest on the Moho's own phases alone.
    /// </summary>
    public static FittedStructure Of(AzimuthGather gather, Crust crust, CoverDelays cover)
    {
        double psS = PhaseStacks.DelaysOf(crust).Ps + cover.PsS;
        double afterPS = Math.Max(psS / 2, psS - 2.5);
        AzimuthGather few = gather.Merged(CoarseSectorDeg);
        WaveformFit longest = new(few.Smoothed(LongestGaussian), crust, cover, afterPS);
        WaveformFit withDirectP = new(longest._gather, crust, cover, DirectPFromS);
        WaveformFit middle = new(few.Smoothed(MiddleGaussian), crust, cover, afterPS);
        WaveformFit finest = new(gather.Smoothed(FinestGaussian), crust, cover, afterPS);

        double[] level = new double[Unknowns.Length];
        double[][] starts = [longest.Descend(level), withDirectP.Descend(level)];
        double[] start = starts.Select(middle.Descend).MinBy(finest.Cost)!;
        return finest.Describe(finest.Descend(start));
    }

    private double[] Descend(double[] start)
    {
        var (values, cost) = (start, Cost(start));
        for (int step = 0; step < StepsPerStage; step++)
        {
            var (residual, slopes) = Linearise(values);
            Vector<double> downhill = Vector<double>.Build.Dense(values.Length, i =>
                TensorPrimitives.Dot<float>(slopes[i], residual) - values[i] / Math.Pow(Unknowns[i].Spread, 2)
            );
            Vector<double> change = Curvature(slopes).Cholesky().Solve(downhill);

            double before = cost;
            for (int halvings = 0; halvings <= MaxHalvings && cost == before; halvings++)
            {
                double[] trial = [.. values.Select((value, i) => value + change[i] / (1 << halvings))];
                double trialCost = Cost(trial);
                if (trialCost < cost)
                    (values, cost) = (trial, trialCost);
            }

            if (before - cost < LeastGain)
                break;
        }

        return values;
    }

    private double Cost(double[] values)
    {
        float[] predicted = _misfit.Rows(_model.Draw(_model.Trace(values), values));
        double ofPrior = values.Select((value, i) => Math.Pow(value / Unknowns[i].Spread, 2)).Sum();
        return Math.Pow(TensorPrimitives.Distance<float>(_misfit.Observed, predicted), 2) + ofPrior;
    }

    /// <summary>The observed rows less the predicted, and how the predicted change with each unknown.</summary>
    private (float[] Residual, float[][] Slopes) Linearise(double[] values)
    {
        RfPulse[][] pulses = _model.Trace(values);
        float[] predicted = _misfit.Rows(_model.Draw(pulses, values));
        float[] Slope(int unknown)
        {
            double[] moved = [.. values];
            moved[unknown] += Unknowns[unknown].Step;
            bool movesRays = unknown < (int)Unknown.PsShift;
            float[] rows = _misfit.Rows(_model.Draw(movesRays ? _model.Trace(moved) : pulses, moved));
            TensorPrimitives.Subtract(rows, predicted, rows);
            TensorPrimitives.Divide(rows, (float)Unknowns[unknown].Step, rows);
            return rows;
        }

        float[][] slopes = [.. Enumerable.Range(0, values.Length).Select(Slope)];
        TensorPrimitives.Subtract(_misfit.Observed, predicted, predicted);
        return (predicted, slopes);
    }

    private static Matrix<double> PriorPrecision() =>
        Matrix<double>.Build.DenseDiagonal(Unknowns.Length, Unknowns.Length, i => 1 / Math.Pow(Unknowns[i].Spread, 2));

    private static Matrix<double> Curvature(float[][] slopes) =>
        PriorPrecision()
        + Matrix<double>.Build.Dense(slopes.Length, slopes.Length, (i, j) =>
            TensorPrimitives.Dot<float>(slopes[i], slopes[j])
        );

    private FittedStructure Describe(double[] values)
    {
        var (residual, slopes) = Linearise(values);
        Matrix<double> covariance = FitErrors.Covariance(
            _gather,
            _misfit,
            residual,
            slopes,
            Curvature(slopes),
            PriorPrecision()
        );

        double leakS = SplitPerDipS * GatherModel.DipOf(values).Size;
        covariance[(int)Unknown.SplitCos, (int)Unknown.SplitCos] += leakS * leakS;
        covariance[(int)Unknown.SplitSin, (int)Unknown.SplitSin] += leakS * leakS;
        FittedPointer Fitted(Pointer pointer, Unknown cos) =>
            new(
                pointer,
                covariance[(int)cos, (int)cos],
                covariance[(int)cos + 1, (int)cos + 1],
                covariance[(int)cos, (int)cos + 1]
            );

        const int Structure = (int)Unknown.PsShift;
        Vector<double> structure = Vector<double>.Build.Dense(values[..Structure]);
        double left = TensorPrimitives.SumOfSquares<float>(residual.AsSpan(..^_misfit.Length));
        double all = TensorPrimitives.SumOfSquares<float>(_misfit.Observed.AsSpan(..^_misfit.Length));
        return new(
            Fitted(GatherModel.SplitOf(values), Unknown.SplitCos),
            Fitted(GatherModel.DipOf(values), Unknown.DipCos),
            _model.Shifted(values),
            PsGain: Math.Exp(values[(int)Unknown.PsGain]),
            ExplainedShare: all > 0 ? 1 - left / all : 0,
            ChiSquared: structure * covariance.SubMatrix(0, Structure, 0, Structure).Solve(structure)
        )
        {
            UnfittedShare = all > 0 ? _misfit.NeighbourCorrelation(residual) * left / all : 0,
            Gain = left > 0 ? _misfit.IndependentValues * (all / left - 1) : 0,
            Observed = _gather,
            Predicted = _model.Predict(values),
        };
    }
}
