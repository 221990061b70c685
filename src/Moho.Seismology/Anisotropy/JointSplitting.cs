using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// The joint method of Liu and Niu (2012). Each fast axis and split is scored three ways, relative to no split: by the
/// energy of the radials' stack after a cosine moveout, by the radials' correlation once the splitting is undone, and by
/// how little that leaves on the transverses. The score is the geometric mean.
/// </summary>
internal sealed class JointSplitting
{
    public const string Method = "joint";

    private const double ShiftStepS = 0.005;
    private const int ShiftSteps = 150;

    /// <summary>The search ends with steps this many halvings finer than the grid's.</summary>
    private const int Refinements = 3;

    private readonly Dictionary<RayBin, ShiftedBin> _shifted = new(ReferenceEqualityComparer.Instance);

    public JointSplitting(IReadOnlyList<RayBin> bins, PsWindow window)
    {
        foreach (RayBin bin in bins)
            _shifted[bin] = new(bin, window);
    }

    public static GridAxis AxesDeg { get; } = GridAxis.Spanning(0, 175, 5);

    public static GridAxis SplitsS { get; } = GridAxis.Spanning(0, 1.5, 0.05);

    /// <summary>The score on the grid. Each row holds one split.</summary>
    public float[] Surface(IReadOnlyList<RayBin> bins)
    {
        Func<double, double, double> score = ScoreOf(bins);
        float[] surface = new float[SplitsS.Count * AxesDeg.Count];
        for (int cell = 0; cell < surface.Length; cell++)
            surface[cell] = (float)score(SplitsS[cell / AxesDeg.Count], AxesDeg[cell % AxesDeg.Count]);
        return surface;
    }

    public static Pointer PeakOf(float[] surface)
    {
        var (row, column) = Math.DivRem(TensorPrimitives.IndexOfMax<float>(surface), AxesDeg.Count);
        return Pointer.Axis(SplitsS[row], AxesDeg[column]);
    }

    /// <summary>The top of the hill on which the start lies.</summary>
    /// <param name="bins">Some or all of the station's, each any number of times.</param>
    public Pointer Climb(IReadOnlyList<RayBin> bins, Pointer start)
    {
        Func<double, double, double> scoreOf = ScoreOf(bins);
        double Score(Pointer trial) => trial.Size > SplitsS.Last ? 0 : scoreOf(trial.Size, trial.AzimuthDeg);

        var (best, bestScore) = (start, Score(start));
        for (int halvings = -1; halvings <= Refinements; halvings++)
        {
            double stepS = SplitsS.Step / Math.Pow(2, halvings);
            Pointer centre;
            do
            {
                centre = best;
                foreach (var (cos, sin) in (ReadOnlySpan<(int, int)>)[(1, 0), (-1, 0), (0, 1), (0, -1)])
                {
                    Pointer trial = centre with { Cos = centre.Cos + cos * stepS, Sin = centre.Sin + sin * stepS };
                    double score = Score(trial);
                    if (score > bestScore)
                        (best, bestScore) = (trial, score);
                }
            } while (best != centre);
        }

        return best;
    }

    private Func<double, double, double> ScoreOf(IReadOnlyList<RayBin> bins)
    {
        ShiftedBin[] shifted = [.. bins.Select(bin => _shifted[bin])];
        var unsplit = Measure(shifted, splitS: 0, axisDeg: 0);
        return (splitS, axisDeg) =>
        {
            var (energy, correlation, transverse) = Measure(shifted, splitS, axisDeg);
            return Math.Cbrt(
                energy / unsplit.Energy * (correlation / unsplit.Correlation) * (unsplit.Transverse / transverse)
            );
        };
    }

    private static (double Energy, double Correlation, double Transverse) Measure(
        ShiftedBin[] bins,
        double splitS,
        double axisDeg
    )
    {
        const double Tiny = 1e-20;
        Span<float> movedOut = stackalloc float[PsWindow.Length];
        Span<float> corrected = stackalloc float[PsWindow.Length];
        var (axisSin, axisCos) = float.SinCosPi((float)axisDeg / 90);
        double ownEnergy = 0;
        double transverseEnergy = 0;
        foreach (ShiftedBin bin in bins)
        {
            // Of twice the angle from the radial to the fast axis.
            float cos = axisCos * bin.Cos + axisSin * bin.Sin;
            float sin = axisSin * bin.Cos - axisCos * bin.Sin;
            ReadOnlySpan<float> cosineShifted = bin.Radial(-cos * splitS / 2);
            ReadOnlySpan<float> earlyRadial = bin.Radial(-splitS / 2);
            ReadOnlySpan<float> lateRadial = bin.Radial(splitS / 2);
            ReadOnlySpan<float> earlyTransverse = bin.Transverse(-splitS / 2);
            ReadOnlySpan<float> lateTransverse = bin.Transverse(splitS / 2);
            for (int i = 0; i < PsWindow.Length; i++)
            {
                // The fast wave is read early and the slow wave late, and both are turned back.
                float radialGap = earlyRadial[i] - lateRadial[i];
                float transverseGap = earlyTransverse[i] - lateTransverse[i];
                float radial = (earlyRadial[i] + lateRadial[i] + cos * radialGap + sin * transverseGap) / 2;
                float transverse = (earlyTransverse[i] + lateTransverse[i] + sin * radialGap - cos * transverseGap) / 2;
                movedOut[i] += cosineShifted[i];
                corrected[i] += radial;
                ownEnergy += radial * radial;
                transverseEnergy += transverse * transverse;
            }
        }

        // The sum of all products of two different radials is the stack's energy less each one's own.
        double correlation = TensorPrimitives.SumOfSquares<float>(corrected) - ownEnergy;
        return (
            TensorPrimitives.SumOfSquares<float>(movedOut) + Tiny,
            Math.Max(Tiny, correlation),
            transverseEnergy + Tiny
        );
    }

    /// <summary>A bin's window at every shift that the search can ask for, each cut when it is first needed.</summary>
    private sealed class ShiftedBin(RayBin bin, PsWindow window)
    {
        private readonly float[]?[] _radials = new float[2 * ShiftSteps + 1][];
        private readonly float[]?[] _transverses = new float[2 * ShiftSteps + 1][];

        public float Cos { get; } = float.CosPi((float)bin.Ray.BackAzimuthDeg / 90);

        public float Sin { get; } = float.SinPi((float)bin.Ray.BackAzimuthDeg / 90);

        public float[] Radial(double lateS) => Shifted(_radials, bin.Radial, lateS);

        public float[] Transverse(double lateS) => Shifted(_transverses, bin.Transverse, lateS);

        private float[] Shifted(float[]?[] cuts, Signal.Waveform trace, double lateS)
        {
            int steps = (int)Math.Round(lateS / ShiftStepS);
            return cuts[steps + ShiftSteps] ??= window.Cut(trace, steps * ShiftStepS);
        }
    }
}
