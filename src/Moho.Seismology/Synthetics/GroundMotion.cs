using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>An unfiltered three-component record, simulated or real, in the form that noise and faults are put into. Time zero is the predicted P.</summary>
internal sealed record GroundMotion(Waveform Up, Waveform North, Waveform East)
{
    public static IReadOnlyList<Direction> Axes { get; } =
    [Direction.Vertical, Direction.From(0, 0), Direction.From(90, 0)];

    public IReadOnlyList<Waveform> Components => [Up, North, East];

    /// <summary>A real record, detrended, resampled and rotated, over as much of the span as all three channels cover. Its peak is near 1.</summary>
    public static GroundMotion From(
        IReadOnlyList<OrientedTrace> channels,
        Instant p,
        double sampleRateHz,
        double fromS,
        double toS
    )
    {
        int first = (int)
            Math.Ceiling(Math.Max(fromS, channels.Max(c => c.Trace.Start.SecondsSince(p))) * sampleRateHz - 1e-6);
        int last = (int)Math.Floor(Math.Min(toS, channels.Min(c => c.Trace.End.SecondsSince(p))) * sampleRateHz + 1e-6);
        double bandHz = Math.Min(sampleRateHz, channels.Min(c => c.Trace.SampleRateHz)) / 2;
        double unit = channels.Max(c =>
            (TensorPrimitives.Max<double>(c.Trace.Samples) - TensorPrimitives.Min<double>(c.Trace.Samples))
            / Math.Abs(c.Sensitivity)
        );
        float[][] samples =
        [
            .. channels.Select(c =>
                Resampler
                    .Resample(
                        new(
                            Trend.Remove(c.Trace.Samples, 1 / (unit * c.Sensitivity)),
                            c.Trace.Start.SecondsSince(p),
                            1 / c.Trace.SampleRateHz
                        ),
                        first / sampleRateHz,
                        1 / sampleRateHz,
                        last - first + 1,
                        bandHz
                    )
                    .Samples
            ),
        ];
        Direction[] axes = [.. channels.Select(c => c.Axis)];
        return Of(i => new(Rotation.Project(samples, axes, Axes[i]), first / sampleRateHz, 1 / sampleRateHz));
    }

    /// <param name="component">Gives the vertical for 0, north for 1 and east for 2.</param>
    public static GroundMotion Of(Func<int, Waveform> component) => new(component(0), component(1), component(2));

    public GroundMotion Select(Func<Waveform, Waveform> change) => new(change(Up), change(North), change(East));

    public GroundMotion With(int component, Func<Waveform, Waveform> change) =>
        Of(i => i == component ? change(Components[i]) : Components[i]);

    /// <summary>Adds, sample by sample, a multiple of a motion of the same length.</summary>
    public GroundMotion Plus(GroundMotion other, double factor) =>
        Of(i =>
        {
            float[] sum = new float[Components[i].Length];
            TensorPrimitives.MultiplyAdd(other.Components[i].Samples, (float)factor, Components[i].Samples, sum);
            return Components[i] with { Samples = sum };
        });

    /// <summary>What a sensor records whose north points to this azimuth.</summary>
    public GroundMotion Turned(double azimuthDeg)
    {
        float[][] samples = [Up.Samples, North.Samples, East.Samples];
        Waveform Along(double azimuth) =>
            North with
            {
                Samples = Rotation.Project(samples, Axes, Direction.From(azimuth, 0)),
            };
        return new(Up, Along(azimuthDeg), Along(azimuthDeg + 90));
    }

    /// <summary>Channels BHZ, BHN and BHE.</summary>
    public IReadOnlyList<Trace> Traces(StationId station, Instant p) =>
        [
            .. Components.Select(
                (component, i) =>
                {
                    double[] samples = new double[component.Length];
                    TensorPrimitives.ConvertChecked<float, double>(component.Samples, samples);
                    return new Trace(
                        new(station, "", $"BH{"ZNE"[i]}"),
                        p.AddSeconds(component.StartS),
                        1 / component.IntervalS,
                        samples
                    );
                }
            ),
        ];

    public Seismogram Prepare(Ray ray, RecordSettings settings) =>
        Seismogram.Prepare(
            [.. Traces(default, default).Zip(Axes, (trace, axis) => new OrientedTrace(trace, axis))],
            default,
            ray,
            settings
        );

    /// <summary>Why <c>moho compute</c> would refuse this record, such as for plain clipping or a flat channel; or null.</summary>
    public Skipped? Refusal(RecordSettings settings) =>
        Traces(default, default)
            .Select(trace => TraceWindow.Around(default, [trace], settings.RequiredAfterS).Skipped)
            .FirstOrDefault(skipped => skipped is not null);
}
