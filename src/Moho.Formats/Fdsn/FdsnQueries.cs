using System.Globalization;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Fdsn;

internal static class FdsnTime
{
    /// <summary>To the second, and without the Z that the specification does not have.</summary>
    public static string Of(Instant time) =>
        time.RoundedTo(1_000_000_000).ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture);
}

/// <summary>A box in degrees. It crosses the date line if its west is the greater longitude.</summary>
internal readonly record struct Region(double South, double North, double West, double East)
{
    public static Region World { get; } = new(-90, 90, -180, 180);
}

/// <summary>Channels from a station service, asked for only with parameters that every service must take. Codes may have * and ?; an empty list is any.</summary>
internal sealed record StationQuery(
    string[] Networks,
    string[] Stations,
    string[] Locations,
    string[] Channels,
    Region? Region,
    Instant? Start,
    Instant End
)
{
    private const double SmallestBoxDeg = 0.5;

    public Uri Address(DataCentre centre) =>
        centre.Address(
            "station",
            "query",
            ("network", List(Networks)),
            ("station", List(Stations)),
            ("location", List(Locations)),
            ("channel", List(Channels)),
            ("starttime", Start is { } start ? FdsnTime.Of(start) : null),
            ("endtime", FdsnTime.Of(End)),
            ("minlatitude", Region?.South.ToString(CultureInfo.InvariantCulture)),
            ("maxlatitude", Region?.North.ToString(CultureInfo.InvariantCulture)),
            ("minlongitude", Region?.West.ToString(CultureInfo.InvariantCulture)),
            ("maxlongitude", Region?.East.ToString(CultureInfo.InvariantCulture)),
            ("level", "channel")
        );

    /// <summary>Not every service takes a box across the date line.</summary>
    public StationQuery[] EachSideOfDateLine() =>
        Region is { } box && box.West > box.East
            ? [this with { Region = box with { East = 180 } }, this with { Region = box with { West = -180 } }]
            : [this];

    /// <summary>Two queries that together ask for the same, or none if it cannot be split.</summary>
    public StationQuery[] Halves()
    {
        if (Stations.Length > 1)
        {
            return
            [
                this with
                {
                    Stations = Stations[..(Stations.Length / 2)],
                },
                this with
                {
                    Stations = Stations[(Stations.Length / 2)..],
                },
            ];
        }
        if (Networks.Length > 1)
        {
            return
            [
                this with
                {
                    Networks = Networks[..(Networks.Length / 2)],
                },
                this with
                {
                    Networks = Networks[(Networks.Length / 2)..],
                },
            ];
        }
        Region box = Region ?? Fdsn.Region.World;
        double height = box.North - box.South,
            width = box.East - box.West,
            latitude = box.South + height / 2,
            longitude = box.West + width / 2;
        return Math.Max(height, width) <= SmallestBoxDeg ? []
            : width >= height
                ?
                [
                    this with
                    {
                        Region = box with { East = longitude },
                    },
                    this with
                    {
                        Region = box with { West = longitude },
                    },
                ]
            :
            [
                this with
                {
                    Region = box with { North = latitude },
                },
                this with
                {
                    Region = box with { South = latitude },
                },
            ];
    }

    private static string? List(string[] codes) => codes.Length == 0 ? null : string.Join(',', codes);
}

/// <summary>Earthquakes anywhere. Distance and paging are optional for a service, so neither is relied on.</summary>
internal sealed record EventQuery(Instant Start, Instant End, double MinMagnitude, double? MaxMagnitude)
{
    private const double ShortestS = 86_400;

    public Uri Address(DataCentre centre) =>
        centre.Address(
            "event",
            "query",
            ("starttime", FdsnTime.Of(Start)),
            ("endtime", FdsnTime.Of(End)),
            ("minmagnitude", MinMagnitude.ToString(CultureInfo.InvariantCulture)),
            ("maxmagnitude", MaxMagnitude?.ToString(CultureInfo.InvariantCulture))
        );

    public EventQuery[] Halves()
    {
        Instant middle = Start.AddSeconds(Math.Round(End.SecondsSince(Start) / 2));
        return End.SecondsSince(Start) <= ShortestS ? [] : [this with { End = middle }, this with { Start = middle }];
    }
}

/// <summary>One line of a bulk request.</summary>
internal sealed record WaveformQuery(ChannelId Channel, Instant Start, Instant End)
{
    public override string ToString() =>
        $"{Channel.Station.Network} {Channel.Station.Code} {(Channel.Location == "" ? "--" : Channel.Location)} {Channel.Code} {FdsnTime.Of(Start)} {FdsnTime.Of(End)}";
}
