using System.Globalization;
using System.IO.Enumeration;
using Moho.Experiments.Simulation;
using Moho.Formats.Events;
using Moho.Formats.MiniSeed;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Fetching;

/// <summary>
/// A data centre that holds an array of network SY, with earthquakes from 2020 on. It takes only what the FDSN specifications
/// require of every service, in the forms that they give, and answers 400 to anything else.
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

    /// <summary>Station i has one layer of 30 + 4i km, with Vp 6.3 km/s and Vp/Vs 1.75, and records every earthquake.</summary>
    public SimulatedCentre(int stations = 2, int events = 12)
    {
        StationPrior prior = new()
        {
            MinMagnitude = 5.8,
            Conditions = new()
            {
                BeforeS = 150,
                AfterS = 220,
                MedianSnr = 10,
                StationSpread = 0.2,
                FaultChance = 0,
            },
        };
        Stations =
        [
            .. Enumerable
                .Range(0, stations)
                .Select(i =>
                    prior.DrawArray(1, stations, events, CrustTruth.Of(LayeredModel.OneLayer(30 + 4 * i, 6.3, 1.75)))[i]
                ),
        ];
        Epochs = [.. Stations.SelectMany(RecordFolder.Epochs)];
    }

    public IReadOnlyList<SimulatedStation> Stations { get; }

    public IReadOnlyList<Earthquake> Earthquakes => Stations[0].Earthquakes;

    /// <summary>The inventory. Any channel in it gives the motion that its last letter names.</summary>
    public List<ChannelEpoch> Epochs { get; }

    public FdsnReply Answer(FdsnCall call)
    {
        try
        {
            return call switch
            {
                { Method: "GET", Path: "/fdsnws/station/1/query" } => Inventory(Checked(call.Query, OfStations)),
                { Method: "GET", Path: "/fdsnws/event/1/query" } => Catalogue(Checked(call.Query, OfEvents)),
                {
                    Method: "POST",
                    Path: "/fdsnws/dataselect/1/query" or "/fdsnws/dataselect/1/queryauth",
                    Lines: [_, ..],
                    Query.Count: 0
                } => Body([.. Waveforms(call.Lines).SelectMany(trace => MiniSeedWriter.Encode(trace))]),
                _ => FdsnReply.Error(
                    call.Path.StartsWith("/fdsnws/", StringComparison.Ordinal) ? 400 : 404,
                    $"{call.Method} {call.Path} is not served"
                ),
            };
        }
        catch (FormatException exception)
        {
            return FdsnReply.Error(400, exception.Message);
        }
    }

    public static Instant Time(string text) =>
        Instant.From(DateTime.ParseExact(text, TimeFormats, CultureInfo.InvariantCulture));

    private static IReadOnlyDictionary<string, string> Checked(
        IReadOnlyDictionary<string, string> query,
        string[] known
    ) =>
        query.Keys.Except(known).FirstOrDefault() is { } unknown
            ? throw new FormatException($"Unknown parameter {unknown}")
            : query;

    private static bool Within(IReadOnlyDictionary<string, string> query, string name, double value)
    {
        double Limit(string end, double otherwise) =>
            query.TryGetValue(end + name, out string? text)
                ? double.Parse(text, CultureInfo.InvariantCulture)
                : otherwise;
        double min = Limit("min", double.MinValue),
            max = Limit("max", double.MaxValue);
        return min > max ? throw new FormatException($"min{name} is above max{name}") : value >= min && value <= max;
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
    private FdsnReply Catalogue(IReadOnlyDictionary<string, string> query) =>
        Xml(
            [
                .. Earthquakes
                    .Where(quake =>
                        Overlaps(query, quake.Origin, quake.Origin)
                        && Within(query, "magnitude", quake.Magnitude!.Value)
                    )
                    .Reverse(),
            ],
            QuakeMlWriter.Write
        );

    private List<Trace> Waveforms(string[] lines)
    {
        Dictionary<(StationId, Earthquake), Trace[]> records = [];
        List<Trace> traces = [];
        foreach (string line in lines)
        {
            if (line.Split(' ') is not [var network, var code, not "" and var location, var channel, var from, var to])
                throw new FormatException($"'{line}' is not NET STA LOC CHA START END");
            ChannelId id = new(new(network, code), location.Trim('-'), channel);
            var (start, end) = (Time(from), Time(to));
            if (
                !Epochs.Exists(epoch => epoch.Channel == id)
                || Earthquakes.LastOrDefault(quake => quake.Origin < end) is not { } earthquake
            )
            {
                continue;
            }
            if (!records.TryGetValue((id.Station, earthquake), out Trace[]? record))
            {
                records[(id.Station, earthquake)] = record = [
                    .. RecordFolder.InWholeCounts(
                        Stations.First(station => station.Simulator.Station == id.Station).Simulator.Record(earthquake)!
                    ),
                ];
            }

            Trace whole = record.First(trace => trace.Channel.Component == id.Component);
            int Index(Instant time) =>
                (int)
                    Math.Clamp(
                        Math.Ceiling(time.SecondsSince(whole.Start) * whole.SampleRateHz),
                        0,
                        whole.Samples.Length
                    );
            traces.Add(
                new(
                    id,
                    whole.Start.AddSeconds(Index(start) / whole.SampleRateHz),
                    whole.SampleRateHz,
                    whole.Samples[Index(start)..Index(end)]
                )
            );
        }

        return traces;
    }
}
