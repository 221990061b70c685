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

internal enum RecordFormat
{
    /// <summary>A file for each channel, with the station and the earthquake in its header.</summary>
    Sac,

    /// <summary>A file for each record, in whole counts.</summary>
    Miniseed,
}

/// <summary>What was put into a record.</summary>
internal sealed record RecordTruth(StationId Station, Instant EventTime, Ray Ray, double Snr, FieldFault Fault);

/// <summary>Simulated records as files that <c>moho run</c> takes: a folder for each station, <c>events.xml</c> and <c>stations.xml</c>.</summary>
internal sealed class RecordFolder(string folder, IReadOnlyList<SimulatedStation> stations, RecordFormat format)
{
    private static readonly (string Code, double AzimuthDeg, double DipDeg)[] Channels =
    [
        ("BHZ", 0, -90),
        ("BHN", 0, 0),
        ("BHE", 90, 0),
    ];

    private readonly string _folder = Path.GetFullPath(folder);

    /// <summary>Whether the folder already has a record of each of these earthquakes at each of these stations.</summary>
    public bool IsComplete => Files.All(File.Exists);

    private string EventsPath => Path.Combine(_folder, "events.xml");

    /// <summary>Written last, so that an interrupted folder is never complete.</summary>
    private string StationsPath => Path.Combine(_folder, "stations.xml");

    private IEnumerable<string> Files =>
        [
            EventsPath,
            StationsPath,
            .. stations.SelectMany(station =>
                station.Earthquakes.SelectMany(earthquake => PathsOf(station.Simulator.Station, earthquake))
            ),
        ];

    public IReadOnlyList<RecordTruth> Write(RunContext run)
    {
        RefuseOtherRecords();
        foreach (SimulatedStation station in stations)
            Directory.CreateDirectory(Path.Combine(_folder, $"{station.Simulator.Station}"));
        File.Delete(StationsPath);

        (StationSimulator Simulator, Earthquake Earthquake)[] pairs =
        [
            .. stations.SelectMany(
                station => station.Earthquakes,
                (station, earthquake) => (station.Simulator, earthquake)
            ),
        ];
        RecordTruth[] written =
        [
            .. run.Map("Simulating records", pairs, pair =>
                    pair.Simulator.Record(pair.Earthquake) is { } record ? Write(record, pair.Simulator.Position) : null
                )
                .OfType<RecordTruth>(),
        ];

        Earthquake[] earthquakes =
        [
            .. pairs.Select(pair => pair.Earthquake).Distinct().OrderBy(earthquake => earthquake.Origin),
        ];
        AtomicFile.Write(EventsPath, stream => QuakeMlWriter.Write(stream, earthquakes));
        AtomicFile.Write(StationsPath, stream =>
            StationXmlWriter.Write(stream, stations.SelectMany(Epochs), earthquakes[^1].Origin)
        );
        return written;
    }

    public static IEnumerable<ChannelEpoch> Epochs(SimulatedStation station) =>
        Channels.Select(channel => new ChannelEpoch(
            new(station.Simulator.Station, "", channel.Code),
            Instant.From(station.Earthquakes.Min(earthquake => earthquake.Origin).ToDateTime().Date),
            Instant.Latest,
            station.Simulator.Position,
            channel.AzimuthDeg,
            channel.DipDeg
        ));

    /// <summary>The record as a digitiser gives it.</summary>
    public static IEnumerable<Trace> InWholeCounts(SimulatedRecord record) =>
        record.Traces.Select(trace => trace with { Samples = Array.ConvertAll(trace.Samples, Math.Round) });

    private RecordTruth Write(SimulatedRecord record, Position position)
    {
        var (origin, epicentre, depthKm, magnitude) = record.Earthquake;
        string[] paths = PathsOf(record.Station, record.Earthquake);
        if (format == RecordFormat.Miniseed)
        {
            AtomicFile.Write(paths[0], stream => stream.Write(MiniSeedWriter.Encode(InWholeCounts(record))));
        }
        else
        {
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

        return new(record.Station, origin, record.Ray, record.Snr, record.Fault);
    }

    private string[] PathsOf(StationId station, Earthquake earthquake)
    {
        string stem = Path.Combine(_folder, $"{station}", $"{earthquake.Origin.ToDateTime():yyyyMMddTHHmmss}");
        return format == RecordFormat.Miniseed
            ? [$"{stem}.mseed"]
            : [.. Channels.Select(channel => $"{stem}.{channel.Code}.sac")];
    }

    /// <summary>They would be processed with the new ones, and the table of the truth would not hold for them.</summary>
    private void RefuseOtherRecords()
    {
        if (
            Directory.Exists(_folder)
            && Directory
                .EnumerateFiles(_folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Except(Files)
                .FirstOrDefault(path => !path.EndsWith(".tmp", StringComparison.Ordinal))
                is { } other
        )
        {
            throw new UsageException(
                $"{folder} holds files that are not of this simulation, such as {Path.GetRelativePath(_folder, other)}. Choose another folder with -o, or remove this one."
            );
        }
    }
}
