using System.Globalization;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Fdsn;

/// <summary>Times as a request spells them.</summary>
internal static class FdsnTime
{
    /// <summary>In nanoseconds. A request gives no time more finely.</summary>
    public const long Second = 1_000_000_000;

    /// <summary>To the second, and without the Z that the specification does not have.</summary>
    public static string Of(Instant time) =>
        time.RoundedTo(Second).ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture);
}

/// <summary>A box in degrees. It crosses the date line if its west is the greater longitude.</summary>
internal readonly record struct Region(double South, double North, double West, double East)
{
    /// <summary>A box that is no larger in either direction is not split.</summary>
    private const double SmallestDeg = 0.5;

    public static Region World { get; } = new(-90, 90, -180, 180);

    public bool CrossesDateLine => West > East;

    /// <summary>Cut across its longer side. None if it is too small.</summary>
    public Region[] Halves()
    {
        double height = North - South;
        double width = East - West;
        if (Math.Max(height, width) <= SmallestDeg)
            return [];
        if (width >= height)
        {
            double longitude = West + width / 2;
            return [new(South, North, West, longitude), new(South, North, longitude, East)];
        }
        double latitude = South + height / 2;
        return [new(South, latitude, West, East), new(latitude, North, West, East)];
    }
}

/// <summary>
/// Channels from a station service, asked for only with parameters that every service must take. Codes may have *
/// and ?; an empty list is any.
/// </summary>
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
    public StationQuery[] EachSideOfDateLine()
    {
        if (Region is not { CrossesDateLine: true } box)
            return [this];
        Region[] sides = [box with { East = 180 }, box with { West = -180 }];
        return Array.ConvertAll(sides, side => this with { Region = side });
    }

    /// <summary>Two queries that together ask for the same, or none if it cannot be split.</summary>
    public StationQuery[] Halves()
    {
        if (Stations.Length > 1)
            return Array.ConvertAll(HalvesOf(Stations), half => this with { Stations = half });
        if (Networks.Length > 1)
            return Array.ConvertAll(HalvesOf(Networks), half => this with { Networks = half });
        Region box = Region ?? Fdsn.Region.World;
        return Array.ConvertAll(box.Halves(), half => this with { Region = half });
    }

    private static string[][] HalvesOf(string[] codes) => [codes[..(codes.Length / 2)], codes[(codes.Length / 2)..]];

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

    /// <summary>The part of this query that falls between two times.</summary>
    public EventQuery Within(Instant from, Instant to) =>
        new(from > Start ? from : Start, to < End ? to : End, MinMagnitude, MaxMagnitude);

    /// <summary>Two queries that together ask for the same, or none if it spans a day or less.</summary>
    public EventQuery[] Halves()
    {
        double lengthS = End.SecondsSince(Start);
        if (lengthS <= ShortestS)
            return [];
        Instant middle = Start.AddSeconds(Math.Round(lengthS / 2));
        return [this with { End = middle }, this with { Start = middle }];
    }
}

/// <summary>One line of a bulk request.</summary>
internal sealed record WaveformQuery(ChannelId Channel, Instant Start, Instant End)
{
    public override string ToString()
    {
        StationId station = Channel.Station;
        string location = Channel.Location == "" ? "--" : Channel.Location;
        return $"{station.Network} {station.Code} {location} {Channel.Code} {FdsnTime.Of(Start)} {FdsnTime.Of(End)}";
    }
}
