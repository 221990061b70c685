using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// The numbers that <see cref="WaveformFit"/> adjusts. The first four are the structure. The others let the Moho's
/// pulses differ from those of one sharp layer, so that the structure need not explain that.
/// </summary>
internal enum Unknown
{
    SplitCos,
    SplitSin,
    DipCos,
    DipSin,

    // How much later than in the crust's estimate, in seconds. PpSs is later by their sum.
    PsShift,
    PpPsShift,

    // Natural logarithms of factors on the amplitude.
    PsGain,
    MultipleGain,

    // Natural logarithms of factors on a blur, such as a gradual Moho gives.
    PsBlur,
    MultipleBlur,
}

/// <summary>The RFs that a crust predicts in the bins of a gather.</summary>
/// <param name="cover">What sediment adds to the delays.</param>
internal sealed class GatherModel(Crust crust, CoverDelays cover, AzimuthGather gather)
{
    private const double UsualPsBlurS = 0.15;
    private const double UsualMultipleBlurS = 0.4;

    /// <summary>A pulse is cut off so many of its widths from its middle.</summary>
    private const double ReachWidths = 3.2;

    public static Pointer SplitOf(double[] values) =>
        new(values[(int)Unknown.SplitCos], values[(int)Unknown.SplitSin], Order: 2);

    public static Pointer DipOf(double[] values) =>
        new(values[(int)Unknown.DipCos], values[(int)Unknown.DipSin], Order: 1);

    /// <summary>The slow part, which only the structure changes.</summary>
    public RfPulse[][] Trace(double[] values) =>
        new TiltedCrust(crust, SplitOf(values), DipOf(values)).Pulses(gather.Bins.Select(bin => bin.Ray));

    /// <summary>Each bin's radial, and then each bin's transverse.</summary>
    public float[][] Draw(RfPulse[][] pulses, double[] values)
    {
        float[][] traces = [.. pulses.Concat(pulses).Select(_ => new float[gather.Length])];
        PulseShape[] shapes = [.. Enum.GetValues<CrustPhase>().Select(phase => ShapeOf(phase, values))];
        GridAxis time = new(AzimuthGather.StartS, AzimuthGather.IntervalS, gather.Length);
        for (int bin = 0; bin < pulses.Length; bin++)
        {
            foreach (RfPulse pulse in pulses[bin])
            {
                var (lateS, height, widthS) = shapes[(int)pulse.Phase];
                double atS = pulse.DelayS + lateS;
                int first = time.Nearest(atS - ReachWidths * widthS);
                int end = time.Nearest(atS + ReachWidths * widthS) + 1;
                double sigmaS = widthS / Math.Sqrt(2);
                BellKernel.Add(traces[bin], first..end, time, atS, sigmaS, (float)(height * pulse.Radial));
                BellKernel.Add(
                    traces[pulses.Length + bin],
                    first..end,
                    time,
                    atS,
                    sigmaS,
                    (float)(height * pulse.Transverse)
                );
            }
        }

        return traces;
    }

    public IReadOnlyList<RayBin> Predict(double[] values)
    {
        float[][] traces = Draw(Trace(values), values);
        Waveform OnAxis(int trace) => new(traces[trace], AzimuthGather.StartS, AzimuthGather.IntervalS);
        return
        [
            .. gather.Bins.Select(
                (bin, i) => bin with { Radial = OnAxis(i), Transverse = OnAxis(gather.Bins.Count + i) }
            ),
        ];
    }

    /// <summary>The crust straight below the station, once the shifts of its phases are taken in.</summary>
    public Crust Shifted(double[] values)
    {
        MohoDelays delays = PhaseStacks.DelaysOf(crust);
        var (verticalTimeS, kappa) = PhaseStacks.CrustOf(
            delays.Ps + values[(int)Unknown.PsShift],
            delays.PpPs + values[(int)Unknown.PpPsShift]
        );
        return new(verticalTimeS * crust.Vp, crust.Vp, kappa);
    }

    private PulseShape ShapeOf(CrustPhase phase, double[] values)
    {
        double psLateS = cover.PsS + values[(int)Unknown.PsShift];
        double pppsLateS = cover.PpPsS + values[(int)Unknown.PpPsShift];
        double sharpS = 1 / gather.GaussianWidth;
        PulseShape Blurred(double lateS, Unknown gain, Unknown blur, double usualBlurS)
        {
            double widthS = double.Hypot(sharpS, usualBlurS * Math.Exp(values[(int)blur]));
            return new(lateS, Math.Exp(values[(int)gain]) * sharpS / widthS, widthS);
        }

        PulseShape Multiple(double lateS) =>
            Blurred(lateS, Unknown.MultipleGain, Unknown.MultipleBlur, UsualMultipleBlurS);
        return phase switch
        {
            CrustPhase.DirectP => new(0, 1, sharpS),
            CrustPhase.Ps => Blurred(psLateS, Unknown.PsGain, Unknown.PsBlur, UsualPsBlurS),
            CrustPhase.PpPp => Multiple(pppsLateS - psLateS),
            CrustPhase.PpPs => Multiple(pppsLateS),
            _ => Multiple(pppsLateS + psLateS),
        };
    }

    /// <summary>Height × exp(−((t − delay − late) / width)²).</summary>
    private readonly record struct PulseShape(double LateS, double Height, double WidthS);
}
