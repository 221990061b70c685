using Moho.Formats.Stations;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>
/// Earthquakes under a header: FDSN text, the USGS's CSV, or a spreadsheet with the usual column names.
/// </summary>
internal static class EventTable
{
    // A list may hold a station's place and a pick's time too, so names that can only mean the earthquake come first.
    public static readonly string[] OwnLatitude = ["evla", "event_latitude", "event_lat"];
    public static readonly string[] Latitude =
    [
        .. OwnLatitude,
        "latitude",
        "lat",
        "latitude_deg",
        "lat_deg",
        "latitude_n",
        "lat_n",
    ];
    private static readonly string[] Longitude =
    [
        "evlo",
        "event_longitude",
        "event_lon",
        "longitude",
        "lon",
        "long",
        "lng",
        "longitude_deg",
        "lon_deg",
        "longitude_e",
        "lon_e",
    ];
    private static readonly string[] Time =
    [
        "origin_time",
        "origin_time_utc",
        "event_time",
        "otime",
        "time",
        "date_time",
        "time_utc",
        "date_time_utc",
        "utc",
        "origin",
        "timestamp",
    ];
    private static readonly string[] Date = ["date", "origin_date", "event_date", "date_utc"];
    private static readonly string[] DayOfYear = ["jday", "julday", "doy", "day_of_year"];
    private static readonly string[] Month = ["month", "mon", "mo"];
    private static readonly string[] Day = ["day", "dy", "dd"];
    private static readonly string[] Hour = ["hour", "hr", "hh"];
    private static readonly string[] Minute = ["minute", "min", "mm", "mi"];
    private static readonly string[] Second = ["second", "sec", "ss", "seconds"];
    private static readonly string[] DepthKm = ["depth_km", "event_depth_km", "dep_km", "depth_in_km"];
    private static readonly string[] DepthM = ["depth_m", "event_depth_m", "depth_in_m"];
    private static readonly string[] Depth = ["depth", "dep", "evdp", "event_depth"];
    private static readonly string[] Magnitude =
    [
        "magnitude",
        "mag",
        "event_magnitude",
        "mw",
        "mww",
        "mb",
        "ms",
        "m",
        "ml",
    ];

    public static bool Recognises(Table table) =>
        table.Has(Latitude) && table.Has(Longitude) && table.Has([.. Time, .. Date, "year"]);

    public static bool HasTimesOfDay(Table table) => table.Has(Time) || table.Has(Hour);

    public static bool HasMagnitudes(Table table) => table.Has(Magnitude);

    public static FileContents Read(Table table)
    {
        bool isIsc = IscMagnitudes.Recognises(table);
        bool statesUnit = table.Has([.. DepthKm, .. DepthM]);
        List<double?> unitless = statesUnit ? [] : table.Read(row => Stated(row[Depth].Number()), isIsc).Items;
        bool inMetres = EventFields.AreMetres(unitless);

        bool listsRecords = table.Has(StationTable.Station);
        int withoutDepth = 0;
        Earthquake ReadEvent(TableRow row)
        {
            Field origin = OriginOf(table, row);
            double? depthKm = DepthKmOf(row, inMetres);
            Field magnitude = isIsc ? IscMagnitudes.Best(table, row) : MagnitudeOf(row);
            Earthquake quake = EventFields.Read(origin, LatitudeOf(row), LongitudeOf(row), depthKm, magnitude);
            if (depthKm is null)
                withoutDepth++;
            return quake with { IsSecondHand = listsRecords };
        }

        var (events, problems) = table.Read(ReadEvent, isRagged: isIsc);
        List<string> assumptions = [.. table.Assumptions];
        if (inMetres && unitless.Exists(depth => depth is > 0 and <= Earthquake.MaxDepthKm))
        {
            assumptions.Add(
                "some depths could be in kilometres or metres. Metres were assumed, as most of the file's are."
            );
        }
        if (withoutDepth > 0)
            assumptions.Add(NoDepth(statesUnit || table.Has(Depth) ? withoutDepth : null));

        return new(isIsc ? "ISC CSV" : "Event table")
        {
            Events = events,
            Problems = problems,
            Assumptions = assumptions,
        };
    }

    /// <summary>What is said of earthquakes whose depth a catalogue leaves out.</summary>
    /// <param name="count">Null where the table has no column for it.</param>
    public static string NoDepth(int? count)
    {
        string lack = count is { } some ? $"no depth for {Names.Count(some, "earthquake")}" : "no depth column";
        return $"there is {lack}, so {EventFields.UnknownDepthKm} km was assumed. "
            + "P from a deep earthquake comes up to a minute sooner.";
    }

    /// <summary>The time and the place that a row gives, whatever they are of.</summary>
    public static (Instant Time, Position Place) TimeAndPlace(Table table, TableRow row) =>
        (OriginOf(table, row).RequiredTime(), Field.Position(LatitudeOf(row), LongitudeOf(row)));

    private static Field LatitudeOf(TableRow row) => row[Latitude] with { Name = "latitude" };

    private static Field LongitudeOf(TableRow row) => row[Longitude] with { Name = "longitude" };

    /// <param name="inMetres">Of a depth whose column states no unit.</param>
    private static double? DepthKmOf(TableRow row, bool inMetres) =>
        Stated(row[DepthKm].Number())
        ?? Stated(row[DepthM].Number(canReachThousands: true)) / 1000
        ?? Stated(row[Depth].Number()) / (inMetres ? 1000 : 1);

    /// <summary>Null for the numbers that programs write for an unknown depth.</summary>
    private static double? Stated(double? depth) => EventFields.IsSentinel(depth) ? null : depth;

    /// <summary>From the first column that has one. Numbers such as 0, -999 and 99 stand for none.</summary>
    private static Field MagnitudeOf(TableRow row)
    {
        foreach (string name in Magnitude)
        {
            if (EventFields.MagnitudeOrNull(row[name].Number()) is not (null or 0))
                return row[name];
        }

        return row[Magnitude].Number() == 0 ? row[Magnitude] : new(Magnitude[0], null);
    }

    /// <summary>From one column, from a date and a time, or from a column for each part.</summary>
    private static Field OriginOf(Table table, TableRow row)
    {
        string date = table.Has("year") && !table.Has(Date) ? DateFromParts(row) : row[Date].Text;
        string time = table.Has(Hour) && !table.Has(Time) ? ClockFromParts(row) : row[Time].Text;
        bool lacksDate = time == "" || time.IndexOf(':') is 1 or 2;
        Field origin = row[Time] with { Name = "time", Raw = lacksDate ? $"{date} {time}" : time };
        if (!origin.IsBlank && !TimeText.HasSeconds(origin))
        {
            throw new BadFileException(
                $"time '{origin.Text}' has no seconds, without which P cannot be found. "
                    + "A spreadsheet may have dropped them."
            );
        }

        return origin;
    }

    private static string DateFromParts(TableRow row)
    {
        int year = Whole(row["year"]);
        return row[DayOfYear].IsBlank
            ? $"{year}-{Whole(row[Month]):00}-{Whole(row[Day]):00}"
            : $"{year}-{Whole(row[DayOfYear]):000}";
    }

    private static string ClockFromParts(TableRow row) =>
        $"{Whole(row[Hour]):00}:{Whole(row[Minute]):00}:{row[Second].RequiredNumber():00.######}";

    private static int Whole(Field field) => (int)field.RequiredNumber();
}
