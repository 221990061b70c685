using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// A station's RFs stacked three times, with the moveout of Ps, of PpPs and of PpSs. Read at the three delays of a
/// crust, the stacks give its H-κ surfaces. They have one size whatever the number, slowness and Gaussian of the RFs,
/// and so can be a network's input.
/// </summary>
/// <param name="Means">
/// For each phase, as a ratio to the vertical's pulse. An RF weighs less the more it differs from the others.
/// </param>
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
    /// <summary>
    /// Slowness times Vp, the sine of P's angle in the crust, to which all RFs are moved. With it the delays depend
    /// only on H/Vp and κ.
    /// </summary>
    public const double ReferenceSine = 0.38;

    // The stacks' time axis.
    public const double StartS = -3.2;
    public const double IntervalS = 0.1;
    public const int Length = 512;

    /// <summary>
    /// Moveout is a stretch that depends on κ too, but by under 0.5 % between this value and any other.
    /// </summary>
    private const double MoveoutKappa = 1.76;

    /// <summary>A flatter ray is treated as this one, so that its stretch stays bounded.</summary>
    private const double MaxSine = 0.8;

    /// <summary>The place among the stacks of that of PpPs, which gives the weights and the error.</summary>
    private const int PpPs = 1;

    /// <summary>The delays in the stacks of a crust whose H/Vp is one second.</summary>
    public static MohoDelays DelaysPerSecond(double kappa, double sine = ReferenceSine) =>
        MohoDelays.For(new Crust(ThicknessKm: 1, Vp: 1, kappa), new Slowness(sine));

    /// <summary>The delays of a crust in the stacks.</summary>
    public static MohoDelays DelaysOf(Crust crust) => crust.ThicknessKm / crust.Vp * DelaysPerSecond(crust.Kappa);

    /// <summary>The inverse of <see cref="DelaysPerSecond"/> (Zandt et al., 1995).</summary>
    public static (double VerticalTimeS, double Kappa) CrustOf(double psS, double pppsS)
    {
        // t_PpPs − t_Ps = 2 (H/Vp) cos i, and t_PpPs + t_Ps = 2 (H/Vp) √(κ² − sin² i).
        double cosine = Math.Sqrt(1 - ReferenceSine * ReferenceSine);
        double verticalTimeS = (pppsS - psS) / (2 * cosine);
        double kappa = double.Hypot((pppsS + psS) / (2 * verticalTimeS), ReferenceSine);
        return (verticalTimeS, kappa);
    }

    public static PhaseStacks Of(IReadOnlyList<ReceiverFunction> rfs, double vpKmS)
    {
        float[][] AllMovedOut(Func<MohoDelays, double> phase) => [.. rfs.Select(rf => MovedOut(rf, phase, vpKmS))];
        float[][][] tracesByPhase = [.. MohoDelays.Phases.Select(AllMovedOut)];

        var weights = StackWeights.Of(tracesByPhase[PpPs], [.. rfs.Select(rf => rf.Ray.BackAzimuthDeg)]);
        float[][] means = [.. tracesByPhase.Select(weights.Mean)];
        float[] error = weights.StandardError(tracesByPhase[PpPs], means[PpPs]);

        double Mean(Func<ReceiverFunction, double> value) => weights.Mean(rfs.Select(value));
        double Resultant(int order)
        {
            double cos = Mean(rf => double.CosPi(order * rf.Ray.BackAzimuthDeg / 180));
            double sin = Mean(rf => double.SinPi(order * rf.Ray.BackAzimuthDeg / 180));
            return double.Hypot(cos, sin);
        }

        double shareWithDirectP = Mean(rf => rf.Frame == Frame.Zrt ? 1 : 0);
        return new(
            Means: [.. means.Select(mean => new Waveform(mean, StartS, IntervalS))],
            Error: new(error, StartS, IntervalS),
            EffectiveCount: weights.EffectiveCount,
            GaussianWidth: Mean(rf => rf.GaussianWidth),
            OneSidedness: (Resultant(1), Resultant(2)),
            Sine: Mean(rf => SineOf(rf, vpKmS)),
            HasDirectP: shareWithDirectP > 0.5
        );
    }

    /// <summary>One RF on the stacks' time axis, as a ratio to the vertical's pulse.</summary>
    public static float[] MovedOut(ReceiverFunction rf, Func<MohoDelays, double> phase, double vpKmS)
    {
        double ownDelay = phase(DelaysPerSecond(MoveoutKappa, SineOf(rf, vpKmS)));
        double referenceDelay = phase(DelaysPerSecond(MoveoutKappa));
        double stretch = ownDelay / referenceDelay;

        Waveform radial = rf.Radial;
        double first = (StartS * stretch - radial.StartS) / radial.IntervalS;
        double step = IntervalS * stretch / radial.IntervalS;
        double toRatio = 1 / Gaussian.Peak(rf.GaussianWidth);

        // The kernel is fast only from the first sample on and with steps under one sample, which halving the step
        // ensures at 10 Hz.
        Span<float> fine = stackalloc float[2 * Length];
        RampKernel.Add(fine, radial.Samples, (float)first, (float)(step / 2), (float)toRatio);
        float[] samples = new float[Length];
        for (int i = 0; i < Length; i++)
            samples[i] = fine[2 * i];
        return samples;
    }

    private static double SineOf(ReceiverFunction rf, double vpKmS) =>
        Math.Min(MaxSine, rf.Ray.Slowness.SecondsPerKm * vpKmS);
}
