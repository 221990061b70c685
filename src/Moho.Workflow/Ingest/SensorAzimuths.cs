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

    /// <summary>For each sensor in these records of one station. Its epochs meet halfway between earthquakes, and together cover all time.</summary>
    public static List<SensorAzimuths> Estimate(
        IEnumerable<EventRecord> records,
        RecordLoader loader,
        RunContext run
    ) =>
        [
            .. run.Map([.. records], record => Measure(record, loader).ToList())
                .SelectMany(sensors => sensors)
                .GroupBy(measured => measured.Sensor.Sensor)
                .SelectMany(sensor => Epochs([.. sensor])),
        ];

    /// <summary>Each sensor is read as if its horizontals pointed north and east.</summary>
    private static IEnumerable<Measured> Measure(EventRecord record, RecordLoader loader)
    {
        static IEnumerable<SensorChoice> Sound(Outcome<List<Outcome<SensorChoice>>> sensors) =>
            (sensors.Value ?? [])
                .Select(choice => choice.Value)
                .OfType<SensorChoice>()
                .Where(sensor => sensor.IsUnrotated);
        foreach (SensorChoice sensor in Sound(loader.Select(record, (_, _) => (0, 90))))
        {
            if (
                sensor.Read(record.P, Polarisation.Processing).Value is { } channels
                && Polarisation.Of(
                    Seismogram.Prepare(channels, record.P, record.Ray!.Value, Polarisation.Processing),
                    record.P,
                    record.Ray.Value
                )
                    is { } bearing
            )
            {
                Direction? stated = Sound(loader.Select(record))
                    .FirstOrDefault(other => other.Sensor == sensor.Sensor)
                    ?.Channels[1]
                    .Axis;
                yield return new(
                    sensor,
                    record.Station,
                    bearing,
                    stated is var (_, north, east)
                        ? Azimuth.Wrap(Math.Round(double.RadiansToDegrees(Math.Atan2(east, north)), 1))
                        : null
                );
            }
        }
    }

    private static IEnumerable<SensorAzimuths> Epochs(Measured[] all)
    {
        bool mirrored = Orientation.IsMirrored(all.Select(measured => measured.Bearing));
        List<Orientation> epochs = Orientation.Epochs(
            all.Select(measured => mirrored ? measured.Bearing.Mirrored : measured.Bearing)
        );
        Instant Boundary(int i) =>
            i == 0 ? Instant.Earliest
            : i == epochs.Count ? Instant.Latest
            : epochs[i - 1]
                .Last.AddSeconds(epochs[i].First.SecondsSince(epochs[i - 1].Last) / 2)
                .RoundedTo(1_000_000_000);
        foreach (var (i, epoch) in epochs.Index())
        {
            Measured[] own = Array.FindAll(all, measured =>
                measured.Bearing.Time >= Boundary(i) && measured.Bearing.Time <= Boundary(i + 1)
            );

            // Channels are often renamed from N and E to 1 and 2 without the sensor being moved.
            foreach (
                var named in own.GroupBy(measured =>
                    (First: measured.Sensor.Channels[1].Id, Second: measured.Sensor.Channels[2].Id)
                )
            )
            {
                ChannelEpoch Channel(ChannelId id, double offset) =>
                    new(
                        id,
                        Boundary(i),
                        Boundary(i + 1),
                        named.First().Station,
                        Azimuth.Wrap(Math.Round(epoch.TurnDeg) + offset),
                        0
                    );
                double stated = named
                    .Select(measured => measured.StatedAzimuthDeg)
                    .OfType<double>()
                    .QuantileCustom(0.5, QuantileDefinition.R1);
                yield return new(
                    Channel(named.Key.First, 0),
                    Channel(named.Key.Second, mirrored ? -90 : 90),
                    epoch,
                    double.IsNaN(stated) ? null : stated
                );
            }
        }
    }

    private sealed record Measured(SensorChoice Sensor, Position Station, Bearing Bearing, double? StatedAzimuthDeg);
}
