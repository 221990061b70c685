using System.Text.RegularExpressions;
using Moho.Formats.Events;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Text;

/// <summary>
/// Weighs all of a table's columns to tell what it lists. People keep lists of records and of results beside their
/// data. These have columns such as station, latitude and azimuth too, but must not move or turn a station.
/// </summary>
internal static partial class TableKinds
{
    /// <summary>Places this close to each other may be a station's, or its piercing points.</summary>
    private const double NearStationDeg = 3;

    /// <summary>Two rows of one earthquake agree at least this well.</summary>
    private const double SameEpicentreDeg = 0.05;

    /// <summary>Why a table with a station table's columns is not one. Null if it is.</summary>
    public static string? WhyNotStations(Table table)
    {
        if (table.Columns.FirstOrDefault(OfEarthquakes().IsMatch) is { } ofEarthquakes)
            return $"its column '{table.NameOf(ofEarthquakes)}' shows a list of earthquakes or records";
        if (EventTable.HasMagnitudes(table))
            return "its magnitudes show a list of earthquakes or records";
        if (table.Columns.FirstOrDefault(OfResults().IsMatch) is { } ofResults)
            return $"its column '{table.NameOf(ofResults)}' shows a list of results";

        bool hasAzimuths = StationTable.HasAzimuths(table);
        if (hasAzimuths && table.Columns.Any(Distance().IsMatch))
            return "an azimuth beside a distance is that of a path, and not of a sensor";

        if (hasAzimuths && table.Has("dt", "dt_s", "delay", "delay_time"))
            return "an azimuth beside a delay is that of shear-wave splitting, and not of a sensor";

        // A station's place may have the time at which it was measured.
        bool hasSecondPlace = NamesStationsPlace(table) && table.Has(EventTable.Latitude);
        bool isSurveyed = StationTable.HasElevations(table) && !hasAzimuths && !hasSecondPlace;
        if (EventTable.HasTimesOfDay(table) && !isSurveyed)
            return "its times show a list of earthquakes or records";
        return null;
    }

    /// <summary>Why a table with an event table's columns is not one. Null if it is.</summary>
    public static string? WhyNotEvents(Table table)
    {
        if (!table.Has(StationTable.Station) || table.Has(EventTable.OwnLatitude))
            return null;
        string latitude = table.Columns[table.IndexOf(EventTable.Latitude)];
        bool hasTwoPlaces = table.Columns.Count(column => column == latitude) > 1;
        bool mayBeStations =
            !NamesStationsPlace(table) && (StationTable.HasElevations(table) || PlacesFollowStations(table));
        return hasTwoPlaces || mayBeStations ? "its places may be the stations' and not the epicentres" : null;
    }

    private static bool NamesStationsPlace(Table table) => table.Has("stla", "station_latitude", "station_lat");

    /// <summary>Whether one time has several places, or each station keeps to one place at all its times.</summary>
    private static bool PlacesFollowStations(Table table)
    {
        List<Entry> entries = table.Read(row => EntryOf(table, row)).Items;
        if (entries.GroupBy(entry => entry.Time).Any(same => !AreWithin(SameEpicentreDeg, same)))
            return true;

        var stations = entries.GroupBy(entry => entry.Station);
        var withSeveralTimes = stations.Where(rows => rows.DistinctBy(row => row.Time).Skip(1).Any()).ToList();
        return withSeveralTimes.Count > 0 && withSeveralTimes.TrueForAll(rows => AreWithin(NearStationDeg, rows));
    }

    private static Entry EntryOf(Table table, TableRow row)
    {
        var (time, place) = EventTable.TimeAndPlace(table, row);
        return new(row[StationTable.Station].Code, time, place);
    }

    private static bool AreWithin(double degrees, IEnumerable<Entry> entries)
    {
        Position first = entries.First().Place;
        return entries.All(entry => entry.Place.DistanceDegTo(first) <= degrees);
    }

    /// <summary>Columns that describe an earthquake, or its path to a station.</summary>
    [GeneratedRegex(
        "^(event(id|name|time|date|lat.*|lon.*|depth.*)?|ev(id|la|lo|dp|t)|(earth)?quake.*|origin(time.*|date)|otime"
            + "|magnitude.*|magtype|backaz.*|baz(deg)?|gcarc|epi(centr|dist).*|slowness.*|rayp.*|phase"
            + "|pick.*|arrival.*|traveltime.*|pierc.*)$"
    )]
    private static partial Regex OfEarthquakes();

    /// <summary>Columns of a crust, or of shear-wave splitting.</summary>
    [GeneratedRegex("^(hkm|kappa|vpvs.*|moho.*|(crustal)?thickness.*|fast(axis|dir|az).*)$")]
    private static partial Regex OfResults();

    [GeneratedRegex("^(dist.*|delta(deg)?|offset(km)?)$")]
    private static partial Regex Distance();

    private readonly record struct Entry(string Station, Instant Time, Position Place);
}
