using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Records;

/// <summary>
/// A record ready for deconvolution: filtered, rotated and on one time axis. For LQT, L is the vertical and Q the
/// radial.
/// </summary>
/// <param name="Transverse">Null where only a vertical and a radial channel were given.</param>
internal sealed record Seismogram(Waveform Vertical, Waveform Radial, Waveform? Transverse)
{
    private const double TaperS = 5;

    private const double NoiseFromS = -45;
    private const double NoiseToS = -2;
    private const double SignalFromS = 1;
    private const double SignalToS = 25;
    public const double MaxSnr = 1e4;

    /// <summary>On the vertical: the RMS of the signal after P over that of the noise before it.</summary>
    public double Snr
    {
        get
        {
            double signal = Vertical.Rms(SignalFromS, SignalToS);
            double noise = Vertical.Rms(NoiseFromS, NoiseToS);
            return Math.Min(MaxSnr, signal / Math.Max(noise, double.Epsilon));
        }
    }

    /// <summary>All of the vertical that comes before P.</summary>
    public ReadOnlySpan<float> Noise => Vertical.Between(Vertical.StartS, NoiseToS);

    /// <summary>
    /// Detrends, resamples onto the channels' overlap, rotates, tapers and filters. Amplitudes end in a common,
    /// arbitrary unit.
    /// </summary>
    /// <param name="channels">Three in independent directions, or the vertical and the radial.</param>
    public static Seismogram Prepare(IReadOnlyList<OrientedTrace> channels, Instant p, Ray ray, RecordSettings settings)
    {
        double rateHz = settings.SampleRateHz;
        var (first, count) = Overlap(channels, p, settings);
        double startS = first / rateHz;
        double intervalS = 1 / rateHz;

        // One band for all channels, or differing sample rates would show in their ratio.
        double bandHz = Math.Min(rateHz, channels.Min(channel => channel.Trace.SampleRateHz)) / 2;

        // The common unit keeps squares within single precision.
        double unit = channels.Max(PeakMotion);

        List<float[]> samples = [];
        List<Direction> axes = [];
        foreach (OrientedTrace channel in channels)
        {
            Waveform detrended = Detrended(channel, p, unit);
            samples.Add(Resampler.Resample(detrended, startS, intervalS, count, bandHz).Samples);
            axes.Add(channel.Axis);
        }

        // Rotation takes three channels, so a silent one stands in for a missing transverse.
        if (channels.Count == 2)
        {
            samples.Add(new float[count]);
            axes.Add(Direction.Transverse(ray.BackAzimuthDeg));
        }

        // The first taper takes at most a quarter of what comes before P.
        int head = (int)Math.Min(TaperS * rateHz, -first / 4.0);
        int tail = (int)(TaperS * rateHz);
        var filter = Butterworth.BandPass(settings.LowHz, settings.HighHz, rateHz, settings.Corners);
        Waveform Along(Direction axis)
        {
            float[] motion = Rotation.Project(samples, axes, axis);
            Taper.Apply(motion, head, tail);
            filter.ApplyZeroPhase(motion);
            return new(motion, startS, intervalS);
        }

        // S is rotated further by FreeSurface, and has no use for the transverse.
        bool isOfP = settings.Phase == IncidentPhase.P;
        var (source, radial, transverse) = Rotation.Axes(
            isOfP ? settings.Rotation : Frame.Zrt,
            ray,
            settings.SurfaceVpKmS
        );
        return new(Along(source), Along(radial), isOfP && channels.Count == 3 ? Along(transverse) : null);
    }

    /// <summary>The part to deconvolve, tapered at both ends.</summary>
    public Seismogram Window(RecordSettings settings) =>
        new(
            CutAndTaper(Vertical, settings),
            CutAndTaper(Radial, settings),
            Transverse is null ? null : CutAndTaper(Transverse, settings)
        );

    /// <summary>The samples that are wanted and that every channel covers. Sample zero is on P.</summary>
    private static (int First, int Count) Overlap(
        IReadOnlyList<OrientedTrace> channels,
        Instant p,
        RecordSettings settings
    )
    {
        double fromS = Math.Max(-settings.ReadBeforeS, channels.Max(channel => channel.Trace.Start.SecondsSince(p)));
        double toS = Math.Min(settings.ReadAfterS, channels.Min(channel => channel.Trace.End.SecondsSince(p)));
        int first = (int)Math.Ceiling(fromS * settings.SampleRateHz - Waveform.SampleTolerance);
        int last = (int)Math.Floor(toS * settings.SampleRateHz + Waveform.SampleTolerance);
        return (first, last - first + 1);
    }

    private static double PeakMotion(OrientedTrace channel) =>
        Math.Abs(TensorPrimitives.MaxMagnitude<double>(channel.Trace.Samples) / channel.Sensitivity);

    /// <summary>The ground's motion in this unit, at the channel's own sample times.</summary>
    private static Waveform Detrended(OrientedTrace channel, Instant p, double unit)
    {
        Trace trace = channel.Trace;
        float[] motion = Trend.Remove(trace.Samples, scale: 1 / (unit * channel.Sensitivity));
        return new(motion, trace.Start.SecondsSince(p), 1 / trace.SampleRateHz);
    }

    /// <summary>The first taper takes at most half of what comes before P.</summary>
    private static Waveform CutAndTaper(Waveform whole, RecordSettings settings)
    {
        Waveform cut = whole.Cut(-settings.BeforeS, settings.AfterS);
        double headS = Math.Min(TaperS, -cut.StartS / 2);
        Taper.Apply(cut.Samples, head: (int)(headS / cut.IntervalS), tail: (int)(TaperS / cut.IntervalS));
        return cut;
    }
}
