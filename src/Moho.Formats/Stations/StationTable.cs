using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>Stations or channels under a header: FDSN text, or a spreadsheet with the usual column names. A code that the table lacks stands for any.</summary>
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

    public static bool Recognises(Table table) =>
        (
            table.Has(Station)
            || (table.Has("code", "name") && !table.Has("time", "date", "origin_time", "magnitude", "mag"))
        ) && ((table.Has(Latitude) && table.Has(Longitude)) || table.Has(Azimuth));

    /// <summary>From two columns, or from one that holds NET.STA.</summary>
    public static StationId IdOf(TableRow row)
    {
        StationId id = StationId.Parse(row[[.. Station, "code", "name"]].Code);
        return id.Code == "" ? throw new BadFileException("station is missing.")
            : id.Network == "" ? id with { Network = row[Network].Code }
            : id;
    }

    public static FileContents Read(Table table)
    {
        var (epochs, problems) = table.Read(row =>
            Channels(
                new(
                    new(
                        IdOf(row),
                        table.Has(Channel) && table.Has(Location) ? LocationOf(row[Location]) : "*",
                        row[Channel].Code.ToUpperInvariant()
                    ),
                    row["start_time", "start", "start_date", "on_date", "begin"].Time() ?? Instant.Earliest,
                    row["end_time", "end", "end_date", "off_date"].Time() ?? Instant.Latest,
                    table.Has(Azimuth) && row[Latitude].IsBlank && row[Longitude].IsBlank
                        ? Position.Unknown
                        : Field.Position(row[Latitude], row[Longitude]),
                    row[Azimuth].Number(),
                    row["dip", "dip_deg"].Number(),
                    row["scale", "sensitivity", "gain"].Number(canReachThousands: true)
                )
                {
                    ElevationM = GroundElevationM(row),
                    SensorDepthM = StationHeights.SensorDepthM(row[SensorDepth]),
                }
            )
        );
        return new("Station table") { Channels = [.. epochs.SelectMany(channels => channels)], Problems = problems };
    }

    /// <summary>As in FDSN text, a station's row gives the ground's elevation, and a channel's its sensor's.</summary>
    private static double? GroundElevationM(TableRow row)
    {
        double? stated = StationHeights.ElevationM(row[Elevation]);
        return row[Channel].Code == ""
            ? stated
            : StationHeights.GroundAbove(stated, StationHeights.SensorDepthM(row[SensorDepth]));
    }

    /// <summary>A spreadsheet turns 00 into 0.</summary>
    private static string LocationOf(Field field) =>
        field.IsBlank ? ""
        : field.Code is [>= '0' and <= '9'] or [>= '0' and <= '9', '.' or ',', '0'] ? $"0{field.Code[0]}"
        : field.Code;

    /// <summary>The azimuth of a whole station is that of its N or 1 channel, with the other horizontal 90° clockwise from it.</summary>
    private static ChannelEpoch[] Channels(ChannelEpoch row) =>
        row is { Channel.Code: "", AzimuthDeg: { } azimuth }
            ?
            [
                .. "N1E2".Select(
                    (letter, i) =>
                        row with
                        {
                            Channel = row.Channel with { Code = $"*{letter}" },
                            AzimuthDeg = azimuth + (i < 2 ? 0 : 90),
                            DipDeg = null,
                            Sensitivity = null,
                        }
                ),
            ]
            : [row.Channel.Code == "" ? row with { Channel = row.Channel with { Location = "" } } : row];
}
