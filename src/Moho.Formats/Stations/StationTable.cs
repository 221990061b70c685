using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// Stations or channels under a header: FDSN text, or a spreadsheet with the usual column names. A code that the table
/// lacks stands for any.
/// </summary>
internal static class StationTable
{
    public static readonly string[] Station =
    [
        "station",
        "sta",
        "station_code",
        "station_name",
        "stn",
        "kstnm",
        "net_sta",
        "station_id",
    ];
    public static readonly string[] Network = ["network", "net", "network_code", "knetwk"];

    private static readonly string[] Location = ["location_code", "loc", "khole", "location"];
    private static readonly string[] Channel = ["channel", "cha", "chan", "channel_code", "kcmpnm"];
    private static readonly string[] Latitude =
    [
        "latitude",
        "lat",
        "stla",
        "station_latitude",
        "latitude_deg",
        "lat_deg",
        "latitude_n",
        "lat_n",
    ];
    private static readonly string[] Longitude =
    [
        "longitude",
        "lon",
        "long",
        "lng",
        "stlo",
        "station_longitude",
        "longitude_deg",
        "lon_deg",
        "longitude_e",
        "lon_e",
    ];
    private static readonly string[] Azimuth = ["azimuth", "azimuth_deg", "cmpaz", "orientation", "orientation_deg"];
    private static readonly string[] Elevation =
    [
        "elevation",
        "elevation_m",
        "elev",
        "elev_m",
        "stel",
        "station_elevation",
        "altitude",
        "altitude_m",
        "alt",
    ];
    private static readonly string[] SensorDepth =
    [
        "sensor_depth",
        "sensor_depth_m",
        "stdp",
        "burial",
        "burial_m",
        "depth",
        "depth_m",
    ];
    private static readonly string[] Start = ["start_time", "start", "start_date", "on_date", "begin"];
    private static readonly string[] End = ["end_time", "end", "end_date", "off_date"];
    private static readonly string[] Dip = ["dip", "dip_deg"];
    private static readonly string[] Sensitivity = ["scale", "sensitivity", "gain"];

    public static bool Recognises(Table table)
    {
        // Earthquakes have codes and names too.
        bool listsEvents = table.Has("time", "date", "origin_time", "magnitude", "mag");
        bool namesStations = table.Has(Station) || (table.Has("code", "name") && !listsEvents);
        bool hasPositions = table.Has(Latitude) && table.Has(Longitude);
        return namesStations && (hasPositions || table.Has(Azimuth));
    }

    /// <summary>From two columns, or from one that holds NET.STA.</summary>
    public static StationId IdOf(TableRow row)
    {
        StationId id = StationId.Parse(row[[.. Station, "code", "name"]].Code);
        if (id.Code == "")
            throw new BadFileException("station is missing.");
        return id.Network == "" ? id with { Network = row[Network].Code } : id;
    }

    public static FileContents Read(Table table)
    {
        var (rows, problems) = table.Read(row => ReadEpoch(table, row));
        return new("Station table") { Channels = [.. rows.SelectMany(ChannelsOf)], Problems = problems };
    }

    private static ChannelEpoch ReadEpoch(Table table, TableRow row)
    {
        string location = table.Has(Channel) && table.Has(Location) ? LocationOf(row[Location]) : "*";
        ChannelId channel = new(IdOf(row), location, row[Channel].Code.ToUpperInvariant());
        Instant start = row[Start].Time() ?? Instant.Earliest;
        Instant end = row[End].Time() ?? Instant.Latest;
        bool azimuthAlone = table.Has(Azimuth) && row[Latitude].IsBlank && row[Longitude].IsBlank;
        Position position = azimuthAlone ? Position.Unknown : Field.Position(row[Latitude], row[Longitude]);
        return new(channel, start, end, position)
        {
            AzimuthDeg = row[Azimuth].Number(),
            DipDeg = row[Dip].Number(),
            Sensitivity = row[Sensitivity].Number(canReachThousands: true),
            ElevationM = GroundElevationM(row),
            SensorDepthM = StationHeights.SensorDepthM(row[SensorDepth]),
        };
    }

    /// <summary>As in FDSN text, a station's row gives the ground's elevation, and a channel's its sensor's.</summary>
    private static double? GroundElevationM(TableRow row)
    {
        double? stated = StationHeights.ElevationM(row[Elevation]);
        return row[Channel].Code == ""
            ? stated
            : StationHeights.GroundAbove(stated, StationHeights.SensorDepthM(row[SensorDepth]));
    }

    /// <summary>A spreadsheet turns 00 into 0, or into 0.0.</summary>
    private static string LocationOf(Field field)
    {
        if (field.IsBlank)
            return "";
        string code = field.Code;
        bool isOneDigit = code != "" && char.IsAsciiDigit(code[0]) && code[1..] is "" or ".0" or ",0";
        return isOneDigit ? $"0{code[0]}" : code;
    }

    /// <summary>
    /// The azimuth of a whole station is that of its N or 1 channel, with the other horizontal 90° clockwise from it.
    /// </summary>
    private static ChannelEpoch[] ChannelsOf(ChannelEpoch row)
    {
        if (row.Channel.Code != "")
            return [row];
        if (row.AzimuthDeg is not { } azimuthDeg)
            return [row with { Channel = row.Channel with { Location = "" } }];

        ChannelEpoch Horizontal(string code, double turnDeg) =>
            row with
            {
                Channel = row.Channel with { Code = code },
                AzimuthDeg = azimuthDeg + turnDeg,
                DipDeg = null,
                Sensitivity = null,
            };

        return [Horizontal("*N", 0), Horizontal("*1", 0), Horizontal("*E", 90), Horizontal("*2", 90)];
    }
}
