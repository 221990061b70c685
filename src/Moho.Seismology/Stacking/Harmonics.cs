using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>How a phase's delay varies with back-azimuth β, in seconds: with cos β and sin β for a dip, and with cos 2β and sin 2β for anisotropy.</summary>
internal readonly record struct Harmonics(double Cos1, double Sin1, double Cos2, double Sin2)
{
    public const double IntervalS = 0.025;

    /// <summary>Holds the coarse search back from corrections that gain next to nothing: the share of the stack that a swing of one second must earn.</summary>
    private const double Penalty = 0.1;

    public double At(double backAzimuthDeg) => Sum(Terms(backAzimuthDeg));

    /// <summary>The harmonics along which the traces stack highest, by a coarse search of all and then finer ones around the best.</summary>
    /// <param name="traces">Each with the expected arrival at its middle sample, and long enough for the largest swing.</param>
    /// <param name="leewayS">How far the mean delay may lie from that.</param>
    public static Harmonics Fit(
        IReadOnlyList<(double BackAzimuthDeg, float[] Samples)> traces,
        double leewayS,
        double maxFirstS,
        double maxSecondS
    )
    {
        Harmonics[] terms = [.. traces.Select(trace => Terms(trace.BackAzimuthDeg))];
        float[] sum = new float[2 * (int)(leewayS / IntervalS) + 1];
        double Height(Harmonics trial, double penalty)
        {
            double first = double.Hypot(trial.Cos1, trial.Sin1),
                second = double.Hypot(trial.Cos2, trial.Sin2);
            if (first > maxFirstS + 1e-9 || second > maxSecondS + 1e-9)
                return double.NegativeInfinity;
            Array.Clear(sum);
            for (int i = 0; i < terms.Length; i++)
            {
                TensorPrimitives.Add(
                    sum,
                    traces[i]
                        .Samples.AsSpan(
                            (traces[i].Samples.Length - sum.Length) / 2
                                + (int)Math.Round(trial.Sum(terms[i]) / IntervalS),
                            sum.Length
                        ),
                    sum
                );
            }
            return Math.Max(0, TensorPrimitives.Max<float>(sum)) * (1 - penalty * (first + second))
                - 1e-12 * (first + second);
        }

        Harmonics Search(Harmonics centre, double step, int firstSteps, int secondSteps, double penalty = 0)
        {
            static IEnumerable<(double Cos, double Sin)> Square(int steps, double step) =>
                from cos in Enumerable.Range(-steps, 2 * steps + 1)
                from sin in Enumerable.Range(-steps, 2 * steps + 1)
                select (cos * step, sin * step);
            return Square(firstSteps, step)
                .SelectMany(
                    _ => Square(secondSteps, step),
                    (one, two) =>
                        new Harmonics(
                            centre.Cos1 + one.Cos,
                            centre.Sin1 + one.Sin,
                            centre.Cos2 + two.Cos,
                            centre.Sin2 + two.Sin
                        )
                )
                .MaxBy(trial => Height(trial, penalty));
        }

        const double CoarseS = 0.2;
        return Search(
            Search(
                Search(
                    default,
                    CoarseS,
                    (int)Math.Round(maxFirstS / CoarseS),
                    (int)Math.Round(maxSecondS / CoarseS),
                    Penalty
                ),
                CoarseS / 3,
                2,
                2
            ),
            CoarseS / 9,
            1,
            1
        );
    }

    private static Harmonics Terms(double backAzimuthDeg) =>
        new(
            double.CosPi(backAzimuthDeg / 180),
            double.SinPi(backAzimuthDeg / 180),
            double.CosPi(backAzimuthDeg / 90),
            double.SinPi(backAzimuthDeg / 90)
        );

    private double Sum(Harmonics terms) =>
        Cos1 * terms.Cos1 + Sin1 * terms.Sin1 + Cos2 * terms.Cos2 + Sin2 * terms.Sin2;
}
