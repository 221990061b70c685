using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Records;

/// <summary>A trace with what is needed to combine it with the sensor's others.</summary>
public sealed record OrientedTrace(Trace Trace, Direction Axis, double Sensitivity = 1);

/// <summary>A record ready for deconvolution: filtered, rotated and on one time axis. For LQT, L is the vertical and Q the radial.</summary>
/// <param name="Transverse">Null where only a vertical and a radial channel were given.</param>
internal sealed record Seismogram(Waveform Vertical, Waveform Radial, Waveform? Transverse)
{
    private const double TaperS = 5;
    private const double MaxSnr = 1e4;

    /// <summary>On the vertical: RMS from 1 to 25 s after P over RMS from 45 to 2 s before it.</summary>
    public double Snr => Math.Min(MaxSnr, Vertical.Rms(1, 25) / Math.Max(Vertical.Rms(-45, -2), double.Epsilon));

    /// <summary>Detrends, resamples onto the channels' overlap, rotates, tapers and filters. Amplitudes end in a common, arbitrary unit.</summary>
    /// <param name="channels">Three in independent directions, or the vertical and the radial.</param>
    public static Seismogram Prepare(IReadOnlyList<OrientedTrace> channels, Instant p, Ray ray, RecordSettings settings)
    {
        double rate = settings.SampleRateHz;
        int first = (int)
            Math.Ceiling(
                Math.Max(-settings.ReadBeforeS, channels.Max(c => c.Trace.Start.SecondsSince(p))) * rate - 1e-6
            );
        int last = (int)
            Math.Floor(Math.Min(settings.ReadAfterS, channels.Min(c => c.Trace.End.SecondsSince(p))) * rate + 1e-6);
        int count = last - first + 1;

        // One band for all channels, or differing sample rates would show in their ratio. The common unit keeps squares within single precision.
        double bandHz = Math.Min(rate, channels.Min(c => c.Trace.SampleRateHz)) / 2;
        double unit = channels.Max(c =>
            Math.Abs(TensorPrimitives.MaxMagnitude<double>(c.Trace.Samples) / c.Sensitivity)
        );
        List<float[]> samples =
        [
            .. channels.Select(c =>
                Resampler
                    .Resample(
                        new(
                            Trend.Remove(c.Trace.Samples, 1 / (unit * c.Sensitivity)),
                            c.Trace.Start.SecondsSince(p),
                            1 / c.Trace.SampleRateHz
                        ),
                        first / rate,
                        1 / rate,
                        count,
                        bandHz
                    )
                    .Samples
            ),
        ];
        List<Direction> axes = [.. channels.Select(c => c.Axis)];
        if (channels.Count == 2)
        {
            samples.Add(new float[count]);
            axes.Add(Direction.Transverse(ray.BackAzimuthDeg));
        }

        var filter = Butterworth.BandPass(settings.LowHz, settings.HighHz, rate, settings.Corners);
        Waveform Along(Direction axis)
        {
            float[] motion = Rotation.Project(samples, axes, axis);
            Taper.Apply(motion, (int)Math.Min(TaperS * rate, -first / 4.0), (int)(TaperS * rate));
            filter.ApplyZeroPhase(motion);
            return new(motion, first / rate, 1 / rate);
        }

        var (source, radial, transverse) = Rotation.Axes(settings.Rotation, ray, settings.SurfaceVpKmS);
        return new(Along(source), Along(radial), channels.Count == 3 ? Along(transverse) : null);
    }

    /// <summary>The part to deconvolve, tapered at both ends.</summary>
    public Seismogram Window(RecordSettings settings)
    {
        Waveform Cut(Waveform whole)
        {
            Waveform cut = whole.Cut(-settings.BeforeS, settings.AfterS);
            Taper.Apply(
                cut.Samples,
                (int)(Math.Min(TaperS, -cut.StartS / 2) / cut.IntervalS),
                (int)(TaperS / cut.IntervalS)
            );
            return cut;
        }

        return new(Cut(Vertical), Cut(Radial), Transverse is null ? null : Cut(Transverse));
    }
}
