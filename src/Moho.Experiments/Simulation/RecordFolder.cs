using Moho.Formats;
using Moho.Formats.Events;
using Moho.Formats.MiniSeed;
using Moho.Formats.Sac;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Experiments.Simulation;

/// <summary>How simulated records are stored.</summary>
internal enum RecordFormat
{
    /// <summary>A file for each channel, with the station and the earthquake in its header.</summary>
    Sac,

    /// <summary>A file for each record, in whole counts.</summary>
    Miniseed,
}

/// <summary>What was put into a record.</summary>
internal sealed record RecordTruth(StationId Station, Instant EventTime, Ray Ray, double Snr, FieldFault Fault);

/// <summary>
/// Simulated records as files that <c>moho run</c> takes:
/// a folder for each station, <c>events.xml</c> and <c>stations.xml</c>.
/// </summary>
internal sealed class RecordFolder(string folder, IReadOnlyList<SimulatedStation> stations, RecordFormat format)
{
    private static readonly (string Code, double AzimuthDeg, double DipDeg)[] Channels =
    [
        ("BHZ", 0, -90),
        ("BHN", 0, 0),
        ("BHE", 90, 0),
    ];

    private readonly string _folder = Path.GetFullPath(folder);

    /// <summary>Whether the folder already has a record of each of these earthquakes at each station.</summary>
    public bool IsComplete => Files.All(File.Exists);

    private string EventsPath => Path.Combine(_folder, "events.xml");

    /// <summary>Written last, so that an interrupted folder is never complete.</summary>
    private string StationsPath => Path.Combine(_folder, "stations.xml");

    private IEnumerable<PlannedRecord> Planned =>
        stations.SelectMany(
            station => station.Earthquakes,
            (station, earthquake) => new PlannedRecord(station.Simulator, earthquake)
        );

    private IEnumerable<string> Files => [EventsPath, StationsPath, .. Planned.SelectMany(PathsOf)];

    public IReadOnlyList<RecordTruth> Write(RunContext run)
    {
        RefuseOtherRecords();
        foreach (SimulatedStation station in stations)
            Directory.CreateDirectory(Path.Combine(_folder, $"{station.Simulator.Station}"));
        File.Delete(StationsPath);

        PlannedRecord[] planned = [.. Planned];
        RecordTruth[] written = [.. run.Map("Simulating records", planned, SimulateAndWrite).OfType<RecordTruth>()];

        Earthquake[] earthquakes =
        [
            .. planned.Select(record => record.Earthquake).Distinct().OrderBy(earthquake => earthquake.Origin),
        ];
        IEnumerable<ChannelEpoch> epochs = stations.SelectMany(Epochs);
        AtomicFile.Write(EventsPath, stream => QuakeMlWriter.Write(stream, earthquakes));
        AtomicFile.Write(StationsPath, stream => StationXmlWriter.Write(stream, epochs, earthquakes[^1].Origin));
        return written;
    }

    /// <summary>The station's three channels, which open on the day of its first earthquake.</summary>
    public static IEnumerable<ChannelEpoch> Epochs(SimulatedStation station)
    {
        Instant firstOrigin = station.Earthquakes.Min(earthquake => earthquake.Origin);
        Instant opened = Instant.From(firstOrigin.ToDateTime().Date);
        return Channels.Select(channel => new ChannelEpoch(
            new(station.Simulator.Station, "", channel.Code),
            opened,
            Instant.Latest,
            station.Simulator.Position,
            channel.AzimuthDeg,
            channel.DipDeg
        ));
    }

    /// <summary>The record as a digitiser gives it.</summary>
    public static IEnumerable<Trace> InWholeCounts(SimulatedRecord record) =>
        record.Traces.Select(trace => trace with { Samples = Array.ConvertAll(trace.Samples, Math.Round) });

    /// <summary>Null where no direct P reaches the station.</summary>
    private RecordTruth? SimulateAndWrite(PlannedRecord planned)
    {
        SimulatedRecord? record = planned.Simulator.Record(planned.Earthquake);
        if (record is null)
            return null;

        string[] paths = PathsOf(planned);
        if (format == RecordFormat.Miniseed)
            AtomicFile.Write(paths[0], stream => stream.Write(MiniSeedWriter.Encode(InWholeCounts(record))));
        else
            WriteSac(paths, record, planned.Simulator.Position);
        return new(record.Station, record.Earthquake.Origin, record.Ray, record.Snr, record.Fault);
    }

    private static void WriteSac(string[] paths, SimulatedRecord record, Position position)
    {
        var (origin, epicentre, depthKm, magnitude) = record.Earthquake;
        TraceContext context = new()
        {
            Station = position,
            Origin = origin,
            Epicentre = epicentre,
            Depth = depthKm,
            Magnitude = magnitude,
        };
        foreach (var (path, trace, channel) in paths.Zip(record.Traces, Channels))
            SacWriter.Write(path, trace, context with { AzimuthDeg = channel.AzimuthDeg, DipDeg = channel.DipDeg });
    }

    private string[] PathsOf(PlannedRecord record)
    {
        string time = $"{record.Earthquake.Origin.ToDateTime():yyyyMMddTHHmmss}";
        string stem = Path.Combine(_folder, $"{record.Simulator.Station}", time);
        return format == RecordFormat.Miniseed
            ? [$"{stem}.mseed"]
            : [.. Channels.Select(channel => $"{stem}.{channel.Code}.sac")];
    }

    /// <summary>They would be processed with these, and the table of the truth would not hold for them.</summary>
    private void RefuseOtherRecords()
    {
        if (!Directory.Exists(_folder))
            return;

        string? other = Directory
            .EnumerateFiles(_folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Except(Files)
            .FirstOrDefault(path => !path.EndsWith(".tmp", StringComparison.Ordinal));
        if (other is not null)
        {
            string example = Path.GetRelativePath(_folder, other);
            throw new UsageException(
                $"{folder} holds files that are not of this simulation, such as {example}. "
                    + "Choose another folder with -o, or remove this one."
            );
        }
    }

    /// <summary>One earthquake at one station, yet to be simulated.</summary>
    private sealed record PlannedRecord(StationSimulator Simulator, Earthquake Earthquake);
}
