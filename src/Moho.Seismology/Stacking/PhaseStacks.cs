using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// A station's RFs stacked three times, with the moveout of Ps, of PpPs and of PpSs. Read at the three delays of a crust, the stacks
/// give its H-κ surfaces. They have one size whatever the number, slowness and Gaussian of the RFs, and so can be a network's input.
/// </summary>
/// <param name="Means">For each phase, as a ratio to the vertical's pulse. An RF weighs less the more it differs from the others.</param>
/// <param name="Error">The standard error of the PpPs stack; zero for a single RF.</param>
/// <param name="EffectiveCount">How many RFs of equal weight would average noise as well.</param>
/// <param name="OneSidedness">The length of the mean of exp(iβ) over back-azimuths β, and that of exp(2iβ).</param>
/// <param name="Sine">The mean of slowness times Vp.</param>
internal sealed record PhaseStacks(
    Waveform[] Means,
    Waveform Error,
    double EffectiveCount,
    double GaussianWidth,
    (double First, double Second) OneSidedness,
    double Sine,
    bool HasDirectP
)
{
    /// <summary>Slowness times Vp, the sine of P's angle in the crust, to which all RFs are moved. With it the delays depend only on H/Vp and κ.</summary>
    public const double ReferenceSine = 0.38;

    public const double StartS = -3.2,
        IntervalS = 0.1;
    public const int Length = 512;

    /// <summary>Moveout is a stretch that depends on κ too, but by under 0.5 % between this value and any other.</summary>
    private const double MoveoutKappa = 1.76;

    private const int Sectors = 12;

    /// <summary>The delays in the stacks of a crust whose H/Vp is one second.</summary>
    public static MohoDelays DelaysPerSecond(double kappa, double sine = ReferenceSine) =>
        MohoDelays.For(new(1, 1, kappa), new(sine));

    /// <summary>The inverse of <see cref="DelaysPerSecond"/> (Zandt et al., 1995).</summary>
    public static (double VerticalTimeS, double Kappa) CrustOf(double psS, double pppsS)
    {
        double cosine = Math.Sqrt(1 - ReferenceSine * ReferenceSine),
            time = (pppsS - psS) / (2 * cosine);
        return (time, double.Hypot((pppsS + psS) / (2 * time), ReferenceSine));
    }

    public static PhaseStacks Of(IReadOnlyList<ReceiverFunction> rfs, double vpKmS)
    {
        float[][][] traces =
        [
            .. MohoDelays.Phases.Select(phase => rfs.Select(rf => MovedOut(rf, phase, vpKmS)).ToArray()),
        ];

        float[] weights = Weights(traces[1], [.. rfs.Select(rf => rf.Ray)]);
        double count = 1 / TensorPrimitives.SumOfSquares<float>(weights);
        double Mean(Func<int, double> value) => Enumerable.Range(0, rfs.Count).Sum(i => weights[i] * value(i));
        double Resultant(int order) =>
            double.Hypot(
                Mean(i => double.CosPi(order * rfs[i].Ray.BackAzimuthDeg / 180)),
                Mean(i => double.SinPi(order * rfs[i].Ray.BackAzimuthDeg / 180))
            );
        float[][] means = [.. traces.Select(phase => Average(phase, weights))];
        return new(
            [.. means.Select(mean => new Waveform(mean, StartS, IntervalS))],
            new(StandardError(traces[1], means[1], weights), StartS, IntervalS),
            count,
            Mean(i => rfs[i].GaussianWidth),
            (Resultant(1), Resultant(2)),
            Mean(i => SineOf(rfs[i], vpKmS)),
            Mean(i => rfs[i].Frame == Frame.Zrt ? 1 : 0) > 0.5
        );
    }

    /// <summary>One RF on the stacks' time axis, as a ratio to the vertical's pulse.</summary>
    public static float[] MovedOut(ReceiverFunction rf, Func<MohoDelays, double> phase, double vpKmS)
    {
        double stretch = phase(DelaysPerSecond(MoveoutKappa, SineOf(rf, vpKmS))) / phase(DelaysPerSecond(MoveoutKappa));

        // The kernel is fast only from the first sample on and with steps under one sample, which halving the step ensures at 10 Hz.
        Waveform radial = rf.Radial;
        double step = IntervalS * stretch / radial.IntervalS,
            first = (StartS * stretch - radial.StartS) / radial.IntervalS;
        Span<float> fine = stackalloc float[2 * Length];
        RampKernel.Add(
            fine,
            radial.Samples,
            (float)first,
            (float)(step / 2),
            (float)(1 / Gaussian.Peak(rf.GaussianWidth))
        );
        float[] samples = new float[Length];
        for (int i = 0; i < Length; i++)
            samples[i] = fine[2 * i];
        return samples;
    }

    private static double SineOf(ReceiverFunction rf, double vpKmS) =>
        Math.Min(0.8, rf.Ray.Slowness.SecondsPerKm * vpKmS);

    /// <summary>
    /// The inverse of each RF's variance about the stack, refined from the inverse of its power. A floor keeps one RF from taking all
    /// the weight. Crowded back-azimuths count for less, since one side's dip or anisotropy does not average out.
    /// </summary>
    private static float[] Weights(float[][] traces, Ray[] rays)
    {
        static int Sector(Ray ray) => (int)((ray.BackAzimuthDeg % 360 + 360) % 360 * Sectors / 360) % Sectors;
        int[] crowd = new int[Sectors];
        foreach (Ray ray in rays)
            crowd[Sector(ray)]++;

        // A trace of zeros has no variance and no information.
        float[] mean = new float[Length],
            weights = new float[traces.Length];
        bool[] silent = Array.ConvertAll(traces, trace => !(TensorPrimitives.SumOfSquares<float>(trace) > 0));
        for (int pass = 0; pass < 3; pass++)
        {
            float[] variances = Array.ConvertAll(traces, trace =>
                MathF.Pow(TensorPrimitives.Distance<float>(trace, mean), 2)
            );
            float floor =
                0.25f * variances.Order().ElementAt(variances.Length / 2)
                + 0.02f * TensorPrimitives.SumOfSquares<float>(mean)
                + 1e-12f;
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] =
                    (silent[i] ? 1e-20f : 1) * floor / (variances[i] + floor) / MathF.Pow(crowd[Sector(rays[i])], 0.3f);
            }
            TensorPrimitives.Divide(weights, TensorPrimitives.Sum<float>(weights), weights);
            mean = Average(traces, weights);
        }

        return weights;
    }

    private static float[] Average(float[][] traces, float[] weights)
    {
        float[] mean = new float[Length];
        for (int i = 0; i < traces.Length; i++)
            TensorPrimitives.MultiplyAdd(traces[i], weights[i], mean, mean);
        return mean;
    }

    private static float[] StandardError(float[][] traces, float[] mean, float[] weights)
    {
        float[] variance = new float[Length],
            residual = new float[Length];
        for (int i = 0; i < traces.Length; i++)
        {
            TensorPrimitives.Subtract(traces[i], mean, residual);
            TensorPrimitives.Multiply(residual, residual, residual);
            TensorPrimitives.MultiplyAdd(
                residual,
                weights[i] * weights[i] / Math.Max(0.05f, 1 - weights[i]),
                variance,
                variance
            );
        }

        TensorPrimitives.Sqrt(variance, variance);
        return variance;
    }
}
