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
    // Rows that agree this well differ only by rounding.
    private const double SamePlaceDeg = 0.01;
    private const double SameAzimuthDeg = 1;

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
        "stla",
        "station_latitude",
        "latitude",
        "lat",
        "latitude_deg",
        "lat_deg",
        "latitude_n",
        "lat_n",
    ];
    private static readonly string[] Longitude =
    [
        "stlo",
        "station_longitude",
        "longitude",
        "lon",
        "long",
        "lng",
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
    private static readonly string[] SensitivityUnit = ["scale_units", "sensitivity_units"];
    private static readonly string[] SensitivityFrequency = ["scale_freq", "scale_frequency"];

    /// <summary>Whether it has the columns that are needed. <see cref="TableKinds"/> weighs the others.</summary>
    public static bool Recognises(Table table)
    {
        bool namesStations = table.Has(Station) || table.Has("code", "name");
        bool hasPositions = table.Has(Latitude) && table.Has(Longitude);
        return namesStations && (hasPositions || HasAzimuths(table));
    }

    public static bool HasAzimuths(Table table) => table.Has(Azimuth);

    public static bool HasElevations(Table table) => table.Has(Elevation);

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
        SortedSet<string> unset = new(StringComparer.Ordinal);
        var (rows, problems) = table.Read(row => new Row(ReadEpoch(table, row, unset), row[Location].Text));

        HashSet<StationId> contradicted = [];
        var repeats = rows.GroupBy(row => (row.Epoch.Channel, row.Location, row.Epoch.Start, row.Epoch.End));
        foreach (var same in repeats)
        {
            StationId station = same.Key.Channel.Station;
            if (Contradiction([.. same.Select(row => row.Epoch)]) is { } facts && contradicted.Add(station))
            {
                problems.Add(
                    $"The rows of {station} give different {facts} for the same time, so none of them is used. "
                        + "If the station changed, give each row a start_time and an end_time."
                );
            }
        }

        var sound = rows.Select(row => row.Epoch).Where(epoch => !contradicted.Contains(epoch.Channel.Station));
        return new("Station table")
        {
            Channels = [.. sound.SelectMany(ChannelsOf)],
            Problems = problems,
            Assumptions = [.. table.Assumptions, .. unset],
        };
    }

    /// <param name="unset">Gains a sentence for each column that holds a number for "unknown".</param>
    private static ChannelEpoch ReadEpoch(Table table, TableRow row, SortedSet<string> unset)
    {
        double? Possible(Field field, Func<double, bool> isPossible, bool canReachThousands = false)
        {
            double? value = field.Number(canReachThousands);
            if (value is null || isPossible(value.Value))
                return value;
            unset.Add($"the column {field.Name} holds values that no sensor can have. They were taken as unknown.");
            return null;
        }

        string location = table.Has(Channel) && table.Has(Location) ? LocationOf(row[Location]) : "*";
        ChannelId channel = new(IdOf(row), location, row[Channel].Code.ToUpperInvariant());
        Instant start = row[Start].Time() ?? Instant.Earliest;
        Instant end = row[End].Time() ?? Instant.Latest;
        return new(channel, start, end, PositionOf(table, row))
        {
            AzimuthDeg = Possible(row[Azimuth], degrees => Math.Abs(degrees) <= 360),
            DipDeg = Possible(row[Dip], degrees => Math.Abs(degrees) <= 90),
            Sensitivity = Possible(row[Sensitivity], IsGain, canReachThousands: true),
            Response = ResponseOf(row),
            ElevationM = GroundElevationM(row),
            SensorDepthM = StationHeights.SensorDepthM(row[SensorDepth]),
        };
    }

    /// <summary>Null where the row gives no unit for its sensitivity.</summary>
    private static InstrumentResponse? ResponseOf(TableRow row) =>
        row[SensitivityUnit].IsBlank ? null : new(row[SensitivityUnit].Text, row[SensitivityFrequency].Number());

    private static bool IsGain(double value) => value is not (0 or -12345 or -9999 or -999);

    private static Position PositionOf(Table table, TableRow row)
    {
        Field latitude = row[Latitude] with { Name = "latitude" };
        Field longitude = row[Longitude] with { Name = "longitude" };
        if (HasAzimuths(table) && latitude.IsBlank && longitude.IsBlank)
            return Position.Unknown;

        Position position = Field.Position(latitude, longitude);
        if (position is not { Latitude: 0, Longitude: 0 })
            return position;
        return HasAzimuths(table)
            ? Position.Unknown
            : throw new BadFileException("latitude 0 and longitude 0 stand for a place that is not known.");
    }

    /// <summary>What rows of one channel and one time disagree about, if anything.</summary>
    private static string? Contradiction(List<ChannelEpoch> rows)
    {
        List<Position> places = [.. rows.Select(row => row.Position).Where(position => position.IsValid)];
        if (places.Exists(place => place.DistanceDegTo(places[0]) > SamePlaceDeg))
            return "places";

        List<double> azimuths = [.. rows.Select(row => row.AzimuthDeg).OfType<double>()];
        bool isTurned = azimuths.Exists(each => Math.Abs(Math.IEEERemainder(each - azimuths[0], 360)) > SameAzimuthDeg);
        return isTurned ? "azimuths" : null;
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

    /// <param name="Location">As written. It tells sensors apart even where the table has no channels.</param>
    private sealed record Row(ChannelEpoch Epoch, string Location);
}
