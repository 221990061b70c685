namespace Moho.Seismology.Earth;

/// <summary>A place on a <see cref="LocalMap"/>.</summary>
internal readonly record struct MapPlace(double EastKm, double NorthKm)
{
    public double DistanceKmTo(MapPlace other)
    {
        double east = other.EastKm - EastKm;
        double north = other.NorthKm - NorthKm;
        return Math.Sqrt(east * east + north * north);
    }
}

/// <summary>
/// The azimuthal equidistant map about a point. It has no seam at 180° and no trouble at a pole, and it is nearly true
/// for some thousands of kilometres.
/// </summary>
internal readonly record struct LocalMap(Position Centre)
{
    /// <summary>The map on which the places' offsets average to nothing, found by stepping to their mean.</summary>
    public static LocalMap Around(IReadOnlyList<Position> positions)
    {
        const int Steps = 5;
        LocalMap map = new(positions[0]);
        for (int step = 0; step < Steps; step++)
        {
            MapPlace[] places = [.. positions.Select(map.Place)];
            MapPlace mean = new(places.Average(place => place.EastKm), places.Average(place => place.NorthKm));
            map = new(map.PositionOf(mean));
        }
        return map;
    }

    public MapPlace Place(Position position)
    {
        double distanceKm = Centre.DistanceKmTo(position);
        var (sin, cos) = double.SinCosPi(Centre.AzimuthDegTo(position) / 180);
        return new(distanceKm * sin, distanceKm * cos);
    }

    public Position PositionOf(MapPlace place) =>
        Centre.Travel(
            double.RadiansToDegrees(Math.Atan2(place.EastKm, place.NorthKm)),
            place.DistanceKmTo(default) / Slowness.KmPerDegree
        );
}
