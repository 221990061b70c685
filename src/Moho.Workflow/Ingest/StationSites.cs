using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>
/// The places at which one code has records, where the station was moved or its sensors stand apart. Each has a crust
/// of its own, and so becomes a station.
/// </summary>
internal sealed class StationSites
{
    /// <summary>Rays to places that lie nearer cross the Moho within one Fresnel zone.</summary>
    private const double SameSiteKm = 5;

    private static readonly RecordSettings UsualSensors = new();

    private readonly Inventory _inventory;
    private readonly List<Position> _places = [];

    private StationSites(Inventory inventory) => _inventory = inventory;

    /// <summary>The earliest place of the preferred sensor comes first.</summary>
    public IReadOnlyList<Position> Places => _places;

    /// <summary>Null for a station whose records are all from one site.</summary>
    public static StationSites? Find(Inventory inventory, StationId station, ArchivedTrace[] traces)
    {
        var inHeaders = traces.Select(trace => trace.Stored.Context.Station).OfType<Position>();
        Position[] stated = [.. inHeaders.Concat(inventory.Places(station)).Distinct()];
        if (!Array.Exists(stated, place => AreApart(place, stated[0])))
            return null;

        StationSites sites = new(inventory);
        StationPlaces places = new(inventory, traces);
        var inOrder = traces.OrderBy(trace => UsualSensors.RankOf(trace.Channel)).ThenBy(trace => trace.Stored.Start);
        foreach (ArchivedTrace trace in inOrder)
        {
            if (PlaceOf(trace, places) is { } place && sites._places.TrueForAll(site => AreApart(site, place)))
                sites._places.Add(place);
        }

        return sites._places.Count > 1 ? sites : null;
    }

    /// <summary>False where either is unknown.</summary>
    public static bool AreApart(Position one, Position other) => KmBetween(one, other) > SameSiteKm;

    public static double KmBetween(Position one, Position other) => one == other ? 0 : one.DistanceKmTo(other);

    public static string Describe(Position place) => $"{place.Latitude:0.###}, {place.Longitude:0.###}";

    /// <param name="site">An index into <see cref="Places"/>.</param>
    /// <param name="traces">Those of all the sites.</param>
    public IEnumerable<ArchivedTrace> At(int site, ArchivedTrace[] traces)
    {
        StationPlaces places = new(_inventory, traces);
        int SiteOf(ArchivedTrace trace) =>
            PlaceOf(trace, places) is { } place ? _places.FindIndex(each => !AreApart(each, place)) : 0;
        return traces.Where(trace => SiteOf(trace) == site);
    }

    private static Position? PlaceOf(ArchivedTrace trace, StationPlaces places) =>
        places.Of(trace, trace.Stored.Start)?.Position;
}
