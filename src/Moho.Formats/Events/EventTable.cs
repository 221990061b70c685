using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>Earthquakes under a header: FDSN text, the USGS's CSV, or a spreadsheet with the usual column names.</summary>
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
        List<double?> unitless = table.Has([.. DepthKm, .. DepthM]) ? [] : table.Read(row => row[Depth].Number()).Items;
        bool metres = EventFields.AreMetres(unitless);
        double? DepthOf(TableRow row) =>
            row[DepthKm].Number()
            ?? row[DepthM].Number(canReachThousands: true) / 1000
            ?? row[Depth].Number() / (metres ? 1000 : 1);

        var (events, problems) = table.Read(row =>
            EventFields.Read(Origin(table, row), row[Latitude], row[Longitude], DepthOf(row), row[Magnitude])
        );
        return new("Event table")
        {
            Events = events,
            Problems = problems,
            Assumptions =
                metres && unitless.Exists(depth => depth is > 0 and <= Earthquake.MaxDepthKm)
                    ? ["some depths could be in kilometres or metres. Metres were assumed, as most of the file's are."]
                : !table.Has([.. DepthKm, .. DepthM, .. Depth])
                    ?
                    [
                        $"there is no depth column, so {EventFields.UnknownDepthKm} km was assumed. P from a deep earthquake comes up to a minute sooner.",
                    ]
                : [],
        };
    }

    /// <summary>From one column, from a date and a time, or from a column for each part.</summary>
    private static Field Origin(Table table, TableRow row)
    {
        Field time = row[Time],
            date = table.Has(Date) || !table.Has("year") ? row[Date] : row[Date] with { Raw = DateFromParts(row) };
        string clock =
            table.Has(Time) || !table.Has("hour", "hr", "hh")
                ? time.Text
                : $"{Whole(row["hour", "hr", "hh"]):00}:{Whole(row["minute", "min", "mm", "mi"]):00}:{row["second", "sec", "ss", "seconds"].RequiredNumber():00.######}";
        bool clockAlone = clock.AsSpan().IndexOf(':') is 1 or 2 || clock == "";
        Field origin = time with { Raw = clockAlone ? $"{date.Text} {clock}" : clock };
        return origin.IsBlank || TimeText.HasSeconds(origin)
            ? origin
            : throw new BadFileException(
                $"time '{origin.Text}' has no seconds, without which P cannot be found. A spreadsheet may have dropped them."
            );
    }

    private static string DateFromParts(TableRow row) =>
        row["jday", "julday", "doy", "day_of_year"] is { IsBlank: false } ordinal
            ? $"{Whole(row["year"])}-{Whole(ordinal):000}"
            : $"{Whole(row["year"])}-{Whole(row["month", "mon", "mo"]):00}-{Whole(row["day", "dy", "dd"]):00}";

    private static int Whole(Field field) => (int)field.RequiredNumber();
}
