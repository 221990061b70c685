using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>
/// Earthquakes under a header: FDSN text, the USGS's CSV, or a spreadsheet with the usual column names.
/// </summary>
internal static class EventTable
{
    private static readonly string[] Latitude =
    [
        "latitude",
        "lat",
        "evla",
        "event_latitude",
        "event_lat",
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
        "evlo",
        "event_longitude",
        "event_lon",
        "longitude_deg",
        "lon_deg",
        "longitude_e",
        "lon_e",
    ];
    private static readonly string[] Time =
    [
        "time",
        "origin_time",
        "event_time",
        "date_time",
        "time_utc",
        "origin_time_utc",
        "date_time_utc",
        "utc",
        "otime",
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

    public static FileContents Read(Table table)
    {
        bool statesUnit = table.Has([.. DepthKm, .. DepthM]);
        List<double?> unitless = statesUnit ? [] : table.Read(row => row[Depth].Number()).Items;
        bool inMetres = EventFields.AreMetres(unitless);
        var (events, problems) = table.Read(row => ReadEvent(table, row, inMetres));

        List<string> assumptions = [];
        if (inMetres && unitless.Exists(depth => depth is > 0 and <= Earthquake.MaxDepthKm))
        {
            assumptions.Add(
                "some depths could be in kilometres or metres. Metres were assumed, as most of the file's are."
            );
        }
        else if (!statesUnit && !table.Has(Depth))
        {
            assumptions.Add(
                $"there is no depth column, so {EventFields.UnknownDepthKm} km was assumed. "
                    + "P from a deep earthquake comes up to a minute sooner."
            );
        }

        return new("Event table")
        {
            Events = events,
            Problems = problems,
            Assumptions = assumptions,
        };
    }

    /// <param name="inMetres">Of a depth whose column states no unit.</param>
    private static Earthquake ReadEvent(Table table, TableRow row, bool inMetres)
    {
        Field origin = OriginOf(table, row);
        double? depthKm = row[DepthKm].Number()
            ?? row[DepthM].Number(canReachThousands: true) / 1000
            ?? row[Depth].Number() / (inMetres ? 1000 : 1);
        return EventFields.Read(origin, row[Latitude], row[Longitude], depthKm, row[Magnitude]);
    }

    /// <summary>From one column, from a date and a time, or from a column for each part.</summary>
    private static Field OriginOf(Table table, TableRow row)
    {
        string date = table.Has("year") && !table.Has(Date) ? DateFromParts(row) : row[Date].Text;
        string time = table.Has(Hour) && !table.Has(Time) ? ClockFromParts(row) : row[Time].Text;
        bool lacksDate = time == "" || time.IndexOf(':') is 1 or 2;
        Field origin = row[Time] with { Raw = lacksDate ? $"{date} {time}" : time };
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
