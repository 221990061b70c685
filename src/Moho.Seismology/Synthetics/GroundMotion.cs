using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// An unfiltered three-component record, simulated or real, in the form that noise and faults are put into.
/// Time zero is the predicted onset.
/// </summary>
internal sealed record GroundMotion(Waveform Up, Waveform North, Waveform East)
{
    /// <summary>A time this close to a sample, in samples, is at it but for rounding.</summary>
    private const double SampleTolerance = 1e-6;

    private static readonly string[] ChannelCodes = ["BHZ", "BHN", "BHE"];

    public static IReadOnlyList<Direction> Axes { get; } =
    [Direction.Vertical, Direction.From(0, 0), Direction.From(90, 0)];

    public IReadOnlyList<Waveform> Components => [Up, North, East];

    /// <summary>
    /// A real record, detrended, resampled and rotated, over as much of the span as all three channels cover.
    /// Its peak is near 1.
    /// </summary>
    public static GroundMotion From(
        IReadOnlyList<OrientedTrace> channels,
        Instant p,
        double sampleRateHz,
        double fromS,
        double toS
    )
    {
        double coveredFromS = Math.Max(fromS, channels.Max(channel => channel.Trace.Start.SecondsSince(p)));
        double coveredToS = Math.Min(toS, channels.Min(channel => channel.Trace.End.SecondsSince(p)));
        int first = (int)Math.Ceiling(coveredFromS * sampleRateHz - SampleTolerance);
        int last = (int)Math.Floor(coveredToS * sampleRateHz + SampleTolerance);
        double startS = first / sampleRateHz;
        double intervalS = 1 / sampleRateHz;
        double bandHz = Math.Min(sampleRateHz, channels.Min(channel => channel.Trace.SampleRateHz)) / 2;
        double unit = channels.Max(PeakToPeak);

        float[] Resampled(OrientedTrace channel)
        {
            Trace trace = channel.Trace;
            float[] detrended = Trend.Remove(trace.Samples, 1 / (unit * channel.Sensitivity));
            Waveform recorded = new(detrended, trace.Start.SecondsSince(p), 1 / trace.SampleRateHz);
            return Resampler.Resample(recorded, startS, intervalS, last - first + 1, bandHz).Samples;
        }

        float[][] samples = [.. channels.Select(Resampled)];
        Direction[] axes = [.. channels.Select(channel => channel.Axis)];
        return Of(i => new Waveform(Rotation.Project(samples, axes, Axes[i]), startS, intervalS));
    }

    /// <param name="component">Gives the vertical for 0, north for 1 and east for 2.</param>
    public static GroundMotion Of(Func<int, Waveform> component) => new(component(0), component(1), component(2));

    public GroundMotion Select(Func<Waveform, Waveform> change) => new(change(Up), change(North), change(East));

    /// <summary>With only the component of this index changed.</summary>
    public GroundMotion With(int component, Func<Waveform, Waveform> change) =>
        Of(i => i == component ? change(Components[i]) : Components[i]);

    /// <summary>Adds, sample by sample, a multiple of a motion of the same length.</summary>
    public GroundMotion Plus(GroundMotion other, double factor)
    {
        Waveform Sum(Waveform own, Waveform added)
        {
            float[] samples = new float[own.Length];
            TensorPrimitives.MultiplyAdd(added.Samples, (float)factor, own.Samples, samples);
            return own with { Samples = samples };
        }

        return new(Sum(Up, other.Up), Sum(North, other.North), Sum(East, other.East));
    }

    /// <summary>What a sensor records whose north points to this azimuth.</summary>
    public GroundMotion Turned(double azimuthDeg)
    {
        float[][] samples = [Up.Samples, North.Samples, East.Samples];
        float[] north = Rotation.Project(samples, Axes, Direction.From(azimuthDeg, 0));
        float[] east = Rotation.Project(samples, Axes, Direction.From(azimuthDeg + 90, 0));
        return new(Up, North with { Samples = north }, North with { Samples = east });
    }

    /// <summary>Channels BHZ, BHN and BHE.</summary>
    public IReadOnlyList<Trace> Traces(StationId station, Instant p)
    {
        Trace AsTrace(Waveform component, string code)
        {
            double[] samples = new double[component.Length];
            TensorPrimitives.ConvertChecked<float, double>(component.Samples, samples);
            return new(new(station, "", code), p.AddSeconds(component.StartS), 1 / component.IntervalS, samples);
        }

        return [.. Components.Zip(ChannelCodes, AsTrace)];
    }

    /// <summary>Filtered and rotated for deconvolution, as a real record is.</summary>
    public Seismogram Prepare(Ray ray, RecordSettings settings)
    {
        Instant p = default;
        IReadOnlyList<Trace> traces = Traces(station: default, p);
        OrientedTrace[] channels = [.. traces.Zip(Axes, (trace, axis) => new OrientedTrace(trace, axis))];
        return Seismogram.Prepare(channels, p, ray, settings);
    }

    /// <summary>
    /// Why <c>moho compute</c> would refuse this record, such as for plain clipping or a flat channel; or null.
    /// </summary>
    public Skipped? Refusal(RecordSettings settings)
    {
        Instant p = default;
        return Traces(station: default, p)
            .Select(trace => TraceWindow.Around(p, [trace], settings).Skipped)
            .FirstOrDefault(skipped => skipped is not null);
    }

    /// <summary>In units of ground motion.</summary>
    private static double PeakToPeak(OrientedTrace channel)
    {
        ReadOnlySpan<double> counts = channel.Trace.Samples;
        return (TensorPrimitives.Max(counts) - TensorPrimitives.Min(counts)) / Math.Abs(channel.Sensitivity);
    }
}
