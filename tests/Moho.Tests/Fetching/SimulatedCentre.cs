using System.Globalization;
using System.IO.Enumeration;
using Moho.Experiments.Simulation;
using Moho.Formats.Events;
using Moho.Formats.Fdsn;
using Moho.Formats.MiniSeed;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Fetching;

/// <summary>
/// A data centre that holds an array of network SY, with earthquakes from 2020 on. It takes only what the FDSN
/// specifications require of every service, in the forms that they give, and answers 400 to anything else.
/// </summary>
internal sealed class SimulatedCentre
{
    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.FFFFFF"];
    private static readonly string[] Shared =
    [
        "starttime",
        "endtime",
        "minlatitude",
        "maxlatitude",
        "minlongitude",
        "maxlongitude",
    ];
    private static readonly string[] OfStations = [.. Shared, "network", "station", "location", "channel", "level"];
    private static readonly string[] OfEvents =
    [
        .. Shared,
        "mindepth",
        "maxdepth",
        "minmagnitude",
        "maxmagnitude",
        "orderby",
    ];

    /// <summary>
    /// Station i has one layer of 30 + 4i km, with Vp 6.3 km/s and Vp/Vs 1.75, and records every earthquake.
    /// </summary>
    public SimulatedCentre(int stations = 2, int events = 12, IncidentPhase phase = IncidentPhase.P)
    {
        StationPrior prior = new()
        {
            MinMagnitude = 5.8,
            Conditions = new()
            {
                Phase = phase,
                BeforeS = 150,
                AfterS = 220,
                MedianSnr = 10,
                StationSpread = 0.2,
                FaultChance = 0,
            },
        };
        SimulatedStation Draw(int i)
        {
            CrustTruth crust = CrustTruth.Of(LayeredModel.OneLayer(30 + 4 * i, 6.3, 1.75));
            return prior.DrawArray(1, stations, events, crust)[i];
        }

        Stations = [.. Enumerable.Range(0, stations).Select(Draw)];

        // StationXML cannot leave an elevation or a depth unknown.
        IEnumerable<ChannelEpoch> epochs = Stations.SelectMany(RecordFolder.Epochs);
        Epochs = [.. epochs.Select(epoch => epoch with { ElevationM = 0, SensorDepthM = 0 })];
    }

    public IReadOnlyList<SimulatedStation> Stations { get; }

    public IReadOnlyList<Earthquake> Earthquakes => Stations[0].Earthquakes;

    /// <summary>The inventory. Any channel in it gives the motion that its last letter names.</summary>
    public List<ChannelEpoch> Epochs { get; }

    public FdsnReply Answer(FdsnCall call)
    {
        try
        {
            if (call is { Method: "GET", Path: "/fdsnws/station/1/query" })
                return Inventory(Checked(call.Query, OfStations));
            if (call is { Method: "GET", Path: "/fdsnws/event/1/query" })
                return Catalogue(Checked(call.Query, OfEvents));
            if (IsBulkRequest(call))
                return Body([.. Waveforms(call.Lines).SelectMany(trace => MiniSeedWriter.Encode(trace))]);
            int status = call.Path.StartsWith("/fdsnws/", StringComparison.Ordinal) ? 400 : 404;
            return FdsnReply.Error(status, $"{call.Method} {call.Path} is not served");
        }
        catch (FormatException exception)
        {
            return FdsnReply.Error(400, exception.Message);
        }
    }

    public static Instant Time(string text) =>
        Instant.From(DateTime.ParseExact(text, TimeFormats, CultureInfo.InvariantCulture));

    private static bool IsBulkRequest(FdsnCall call) =>
        call is { Method: "POST", Lines.Length: > 0, Query.Count: 0 }
        && call.Path is "/fdsnws/dataselect/1/query" or "/fdsnws/dataselect/1/queryauth";

    private static IReadOnlyDictionary<string, string> Checked(
        IReadOnlyDictionary<string, string> query,
        string[] known
    )
    {
        string? unknown = query.Keys.Except(known).FirstOrDefault();
        return unknown is null ? query : throw new FormatException($"Unknown parameter {unknown}");
    }

    private static bool Within(IReadOnlyDictionary<string, string> query, string name, double value)
    {
        double Limit(string end, double otherwise) =>
            query.TryGetValue(end + name, out string? text)
                ? double.Parse(text, CultureInfo.InvariantCulture)
                : otherwise;
        double min = Limit("min", double.MinValue);
        double max = Limit("max", double.MaxValue);
        if (min > max)
            throw new FormatException($"min{name} is above max{name}");
        return value >= min && value <= max;
    }

    private static bool Overlaps(IReadOnlyDictionary<string, string> query, Instant start, Instant end) =>
        (!query.TryGetValue("starttime", out string? from) || Time(from) <= end)
        && (!query.TryGetValue("endtime", out string? to) || Time(to) >= start);

    private static FdsnReply Body(byte[] bytes) => bytes.Length == 0 ? FdsnReply.NoData : new(200, bytes);

    private static FdsnReply Xml<T>(T[] items, Action<Stream, T[]> write)
    {
        using MemoryStream stream = new();
        if (items.Length > 0)
            write(stream, items);
        return Body(stream.ToArray());
    }

    private FdsnReply Inventory(IReadOnlyDictionary<string, string> query)
    {
        bool Matches(string name, string code) =>
            query
                .GetValueOrDefault(name, "*")
                .Split(',')
                .Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, code == "" ? "--" : code));
        ChannelEpoch[] epochs =
        [
            .. Epochs.Where(epoch =>
                Matches("network", epoch.Channel.Station.Network)
                && Matches("station", epoch.Channel.Station.Code)
                && Matches("location", epoch.Channel.Location)
                && Matches("channel", epoch.Channel.Code)
                && Within(query, "latitude", epoch.Position.Latitude)
                && Within(query, "longitude", epoch.Position.Longitude)
                && Overlaps(query, epoch.Start, epoch.End)
            ),
        ];
        return query.GetValueOrDefault("level") is "channel" or "response"
            ? Xml(epochs, (stream, all) => StationXmlWriter.Write(stream, all, Instant.From(DateTime.UtcNow)))
            : FdsnReply.Error(400, "Only channels are served");
    }

    /// <summary>Newest first, the specification's default.</summary>
    private FdsnReply Catalogue(IReadOnlyDictionary<string, string> query)
    {
        bool Matches(Earthquake quake) =>
            Overlaps(query, quake.Origin, quake.Origin) && Within(query, "magnitude", quake.Magnitude!.Value);

        return Xml([.. Earthquakes.Where(Matches).Reverse()], QuakeMlWriter.Write);
    }

    private List<Trace> Waveforms(string[] lines)
    {
        Dictionary<(StationId, Earthquake), Trace[]> records = [];
        List<Trace> traces = [];
        foreach (var (channel, start, end) in lines.Select(ParseLine))
        {
            Earthquake? earthquake = Earthquakes.LastOrDefault(quake => quake.Origin < end);
            if (earthquake is null || !Epochs.Exists(epoch => epoch.Channel == channel))
                continue;
            if (!records.TryGetValue((channel.Station, earthquake), out Trace[]? record))
            {
                record = Simulate(channel.Station, earthquake);
                records.Add((channel.Station, earthquake), record);
            }

            Trace whole = record.First(trace => trace.Channel.Component == channel.Component);
            traces.Add(Cut(whole with { Channel = channel }, start, end));
        }

        return traces;
    }

    private static WaveformQuery ParseLine(string line)
    {
        if (
            line.Split(' ') is not [var network, var station, var location, var code, var start, var end]
            || location == ""
        )
        {
            throw new FormatException($"'{line}' is not NET STA LOC CHA START END");
        }
        return new(new(new(network, station), location.Trim('-'), code), Time(start), Time(end));
    }

    private Trace[] Simulate(StationId station, Earthquake earthquake)
    {
        StationSimulator simulator = Stations.Select(each => each.Simulator).First(each => each.Station == station);
        return [.. RecordFolder.InWholeCounts(simulator.Record(earthquake)!)];
    }

    private static Trace Cut(Trace whole, Instant start, Instant end)
    {
        int IndexOf(Instant time)
        {
            double samples = Math.Ceiling(time.SecondsSince(whole.Start) * whole.SampleRateHz);
            return (int)Math.Clamp(samples, 0, whole.Samples.Length);
        }

        int first = IndexOf(start);
        Instant firstTime = whole.Start.AddSeconds(first / whole.SampleRateHz);
        return new(whole.Channel, firstTime, whole.SampleRateHz, whole.Samples[first..IndexOf(end)]);
    }
}
