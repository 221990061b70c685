using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>
/// How a phase's delay varies with back-azimuth β, in seconds: with cos β and sin β for a dip, and with cos 2β and
/// sin 2β for anisotropy. A delay is not linear in the traces, so it is found by a search and not by a
/// <see cref="HarmonicFit"/>.
/// </summary>
internal readonly record struct Harmonics(double Cos1, double Sin1, double Cos2, double Sin2)
{
    /// <summary>The sample interval of the traces that are searched.</summary>
    public const double IntervalS = 0.025;

    private const double CoarseStepS = 0.2;

    /// <summary>
    /// The share of the stack that a swing of one second must earn. It holds the coarse search back from corrections
    /// that gain next to nothing.
    /// </summary>
    private const double CoarsePenalty = 0.1;

    private static readonly HarmonicTerm[] Terms = [.. HarmonicTerm.Series(1, 2)];

    /// <summary>The amplitude of the first harmonic.</summary>
    public double FirstS => double.Hypot(Cos1, Sin1);

    /// <summary>The amplitude of the second harmonic.</summary>
    public double SecondS => double.Hypot(Cos2, Sin2);

    public double At(double backAzimuthDeg) => Dot(TermsAt(backAzimuthDeg));

    /// <summary>
    /// The harmonics along which the traces stack highest, by a coarse search of all and then two finer ones around
    /// the best.
    /// </summary>
    /// <param name="traces">Each has the expected arrival at its middle, and room for the largest swing.</param>
    /// <param name="leewayS">How far the mean delay may lie from the expected one.</param>
    public static Harmonics Fit(
        IReadOnlyList<(double BackAzimuthDeg, float[] Samples)> traces,
        double leewayS,
        double maxFirstS,
        double maxSecondS
    )
    {
        Harmonics[] terms = [.. traces.Select(trace => TermsAt(trace.BackAzimuthDeg))];
        float[] stack = new float[2 * (int)(leewayS / IntervalS) + 1];

        double Height(Harmonics trial, double penalty)
        {
            double firstS = trial.FirstS;
            double secondS = trial.SecondS;
            if (firstS > maxFirstS + 1e-9 || secondS > maxSecondS + 1e-9)
                return double.NegativeInfinity;

            Array.Clear(stack);
            for (int i = 0; i < terms.Length; i++)
            {
                float[] samples = traces[i].Samples;
                int shift = (int)Math.Round(trial.Dot(terms[i]) / IntervalS);
                int start = (samples.Length - stack.Length) / 2 + shift;
                TensorPrimitives.Add(stack, samples.AsSpan(start, stack.Length), stack);
            }

            // Of two trials that stack equally well, the smaller wins.
            double swingS = firstS + secondS;
            return Math.Max(0, TensorPrimitives.Max<float>(stack)) * (1 - penalty * swingS) - 1e-12 * swingS;
        }

        int firstSteps = (int)Math.Round(maxFirstS / CoarseStepS);
        int secondSteps = (int)Math.Round(maxSecondS / CoarseStepS);
        Harmonics coarse = Grid(default, CoarseStepS, firstSteps, secondSteps)
            .MaxBy(trial => Height(trial, CoarsePenalty));
        Harmonics finer = Grid(coarse, CoarseStepS / 3, 2, 2).MaxBy(trial => Height(trial, 0));
        return Grid(finer, CoarseStepS / 9, 1, 1).MaxBy(trial => Height(trial, 0));
    }

    /// <summary>All trials within so many steps of the centre, in each harmonic's cosine and sine.</summary>
    private static IEnumerable<Harmonics> Grid(Harmonics centre, double stepS, int firstSteps, int secondSteps)
    {
        foreach (var (cos1, sin1) in Square(firstSteps, stepS))
        {
            foreach (var (cos2, sin2) in Square(secondSteps, stepS))
                yield return new(centre.Cos1 + cos1, centre.Sin1 + sin1, centre.Cos2 + cos2, centre.Sin2 + sin2);
        }
    }

    private static IEnumerable<(double Cos, double Sin)> Square(int steps, double stepS)
    {
        for (int cos = -steps; cos <= steps; cos++)
        {
            for (int sin = -steps; sin <= steps; sin++)
                yield return (cos * stepS, sin * stepS);
        }
    }

    private static Harmonics TermsAt(double deg) =>
        new(Terms[0].At(deg), Terms[1].At(deg), Terms[2].At(deg), Terms[3].At(deg));

    private double Dot(Harmonics terms) =>
        Cos1 * terms.Cos1 + Sin1 * terms.Sin1 + Cos2 * terms.Cos2 + Sin2 * terms.Sin2;
}
