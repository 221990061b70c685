using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// One RF moved from time to depth three times over: as Ps, as PpPs and as PpSs. All three leave the interface on the
/// same S leg, so they share their piercing points. It is filled again for each RF.
/// </summary>
internal sealed class DepthTrace(int depths, CcpSettings settings)
{
    public const int Phases = 3;

    /// <summary>
    /// A pulse spans a third or a quarter as much depth in a multiple as in Ps. So the multiples are read from an RF
    /// whose pulses are this many times as wide, or they would fall between the image's depths.
    /// </summary>
    private const double MultipleWidening = 2;

    public ConversionPath Path { get; } = new(depths);

    /// <summary>
    /// The amplitudes of Ps, PpPs and PpSs. For a phase-weighted stack, the cosines of their instantaneous phases
    /// follow, and then the sines.
    /// </summary>
    public float[][] Channels { get; } =
    [.. Enumerable.Range(0, ChannelCount(settings)).Select(_ => new float[depths])];

    public double BackAzimuthDeg { get; private set; }

    /// <summary>In a stack. S RFs differ so much in their noise that they are weighted by it. A fair one weighs 1.</summary>
    public float Weight { get; private set; }

    public static int ChannelCount(CcpSettings settings) => settings.Stack == StackKind.Linear ? Phases : 3 * Phases;

    public void Migrate(ReceiverFunction rf, Conversion conversion, DepthConversion station)
    {
        BackAzimuthDeg = rf.Ray.BackAzimuthDeg;
        Weight = conversion == Conversion.Ps ? 1 : 2 * (float)SNoise.Quietness(rf);
        station.Trace(rf.Ray, conversion, Path);
        while (Path.End > Path.First && Path.Delays[Path.End - 1].Ps > rf.Radial.EndS)
            Path.End--;
        float gain = Gain(rf);
        if (!float.IsFinite(gain))
            Path.End = Path.First;
        if (Path.End == Path.First)
            return;

        // In an S RF the multiples arrive on the other side of S.
        Waveform multiples =
            conversion == Conversion.Ps ? Widened(rf, Path.Delays[Path.End - 1].PpSs) : rf.Radial.Scaled(0);
        Read(rf.Radial, multiples, gain, firstChannel: 0);
        if (settings.Stack == StackKind.Linear)
            return;

        var (cos, sin) = InstantaneousPhase(rf.Radial);
        var (cosOfMultiples, sinOfMultiples) = InstantaneousPhase(multiples);
        Read(cos, cosOfMultiples, gain: 1, firstChannel: Phases);
        Read(sin, sinOfMultiples, gain: 1, firstChannel: 2 * Phases);
    }

    private static (Waveform Cos, Waveform Sin) InstantaneousPhase(Waveform waveform)
    {
        var (cos, sin) = Fourier.InstantaneousPhase(waveform.Samples);
        return (waveform with { Samples = cos }, waveform with { Samples = sin });
    }

    /// <summary>The radial up to this time, with pulses that are wider and as high as before.</summary>
    private static Waveform Widened(ReceiverFunction rf, double untilS)
    {
        int length = Math.Clamp(rf.Radial.IndexOf(untilS) + 2, 1, rf.Radial.Length);
        return Gaussian.Widened(rf.Radial, rf.GaussianWidth, MultipleWidening, length);
    }

    /// <summary>An RF that peaks above the vertical's own pulse is mostly noise, and must not rule its bins.</summary>
    private float Gain(ReceiverFunction rf)
    {
        double peak = Math.Abs(TensorPrimitives.MaxMagnitude<float>(rf.Radial.Samples));
        return (float)(
            1 / (settings.Scaling == RfScaling.Peak ? peak : Math.Max(peak, Gaussian.Peak(rf.GaussianWidth)))
        );
    }

    /// <summary>PpSs is reversed, so that a speed that rises with depth is positive in all three.</summary>
    private void Read(Waveform direct, Waveform multiples, float gain, int firstChannel)
    {
        float[] ps = Channels[firstChannel];
        float[] ppps = Channels[firstChannel + 1];
        float[] ppss = Channels[firstChannel + 2];
        for (int depth = Path.First; depth < Path.End; depth++)
        {
            MohoDelays delays = Path.Delays[depth];
            ps[depth] = gain * direct.At(delays.Ps);
            ppps[depth] = gain * multiples.At(delays.PpPs);
            ppss[depth] = -gain * multiples.At(delays.PpSs);
        }
    }
}
