using MathNet.Numerics.Statistics;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>The way that a sensor's two horizontals pointed for a span of time, as P polarisation shows it.</summary>
/// <param name="StatedAzimuthDeg">Of the first, in the headers or the inventory.</param>
internal sealed record SensorAzimuths(
    ChannelEpoch First,
    ChannelEpoch Second,
    Orientation Evidence,
    double? StatedAzimuthDeg
)
{
    private const double MaxErrorDeg = 10;

    public bool IsReliable => Evidence.EventCount >= Orientation.MinEvents && Evidence.ErrorDeg <= MaxErrorDeg;

    /// <summary>
    /// For each sensor in these records of one station. Its epochs meet halfway between earthquakes, and together cover
    /// all time.
    /// </summary>
    public static List<SensorAzimuths> Estimate(IEnumerable<EventRecord> records, RecordLoader loader, RunContext run)
    {
        List<Measurement>[] byRecord = run.Map([.. records], record => Measure(record, loader));
        var bySensor = byRecord.SelectMany(own => own).GroupBy(measured => measured.Choice.Sensor);
        return [.. bySensor.SelectMany(sensor => Epochs([.. sensor]))];
    }

    /// <summary>Each sensor is read as if its horizontals pointed north and east.</summary>
    private static List<Measurement> Measure(EventRecord record, RecordLoader loader)
    {
        List<Measurement> measurements = [];
        foreach (SensorChoice sensor in UnrotatedSensors(record, loader, horizontals: (_, _) => (0, 90)))
        {
            if (BearingOf(record, sensor) is { } bearing)
                measurements.Add(new(sensor, record.Station, bearing, StatedAzimuthOf(record, sensor, loader)));
        }

        return measurements;
    }

    private static IEnumerable<SensorChoice> UnrotatedSensors(
        EventRecord record,
        RecordLoader loader,
        HorizontalAzimuths? horizontals
    )
    {
        List<Outcome<SensorChoice>> choices = loader.Select(record, horizontals).Value ?? [];
        return choices.Select(choice => choice.Value).OfType<SensorChoice>().Where(sensor => sensor.IsUnrotated);
    }

    private static TurnMeasurement? BearingOf(EventRecord record, SensorChoice sensor)
    {
        OrientedTrace[]? channels = sensor.Read(record.Onset, Polarisation.Processing).Value;
        if (channels is null)
            return null;
        Ray ray = record.Ray!.Value;
        var seismogram = Seismogram.Prepare(channels, record.Onset, ray, Polarisation.Processing);
        return Polarisation.Of(seismogram, record.Onset, ray);
    }

    private static double? StatedAzimuthOf(EventRecord record, SensorChoice sensor, RecordLoader loader)
    {
        SensorChoice? asStated = UnrotatedSensors(record, loader, horizontals: null)
            .FirstOrDefault(other => other.Sensor == sensor.Sensor);
        if (asStated is null)
            return null;
        var (_, north, east) = asStated.Channels[1].Axis;
        return Azimuth.Wrap(Math.Round(double.RadiansToDegrees(Math.Atan2(east, north)), 1));
    }

    private static IEnumerable<SensorAzimuths> Epochs(Measurement[] all)
    {
        bool mirrored = Orientation.IsMirrored(all.Select(measured => measured.TurnMeasurement));
        var bearings = all.Select(measured => mirrored ? measured.TurnMeasurement.Mirrored : measured.TurnMeasurement);
        List<Orientation> epochs = Orientation.Epochs(bearings);
        foreach (var (i, epoch) in epochs.Index())
        {
            Instant start = i == 0 ? Instant.Earliest : Boundary(epochs[i - 1], epoch);
            Instant end = i == epochs.Count - 1 ? Instant.Latest : Boundary(epoch, epochs[i + 1]);
            double firstDeg = Math.Round(epoch.TurnDeg);
            double secondDeg = firstDeg + (mirrored ? -90 : 90);

            // Channels are often renamed from N and E to 1 and 2 without the sensor being moved.
            var inEpoch = all.Where(measured =>
                measured.TurnMeasurement.Time >= start && measured.TurnMeasurement.Time <= end
            );
            foreach (var named in inEpoch.GroupBy(measured => (measured.First, measured.Second)))
            {
                Position station = named.First().Station;
                yield return new(
                    new(named.Key.First, start, end, station, Azimuth.Wrap(firstDeg), DipDeg: 0),
                    new(named.Key.Second, start, end, station, Azimuth.Wrap(secondDeg), DipDeg: 0),
                    epoch,
                    MedianStatedAzimuth(named)
                );
            }
        }
    }

    /// <summary>Halfway from one epoch's last earthquake to the next's first, to the second.</summary>
    private static Instant Boundary(Orientation earlier, Orientation later) =>
        earlier.Last.AddSeconds(later.First.SecondsSince(earlier.Last) / 2).RoundedTo(1_000_000_000);

    /// <summary>Always one of the stated values, never the mean of two.</summary>
    private static double? MedianStatedAzimuth(IEnumerable<Measurement> measurements)
    {
        var stated = measurements.Select(measured => measured.StatedAzimuthDeg).OfType<double>();
        double median = stated.QuantileCustom(0.5, QuantileDefinition.R1);
        return double.IsNaN(median) ? null : median;
    }

    /// <summary>What one earthquake shows of one sensor.</summary>
    private sealed record Measurement(
        SensorChoice Choice,
        Position Station,
        TurnMeasurement TurnMeasurement,
        double? StatedAzimuthDeg
    )
    {
        public ChannelId First => Choice.Channels[1].Id;

        public ChannelId Second => Choice.Channels[2].Id;
    }
}
