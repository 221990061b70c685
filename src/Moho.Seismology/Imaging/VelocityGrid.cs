using Moho.Seismology.Earth;

namespace Moho.Seismology.Imaging;

/// <summary>
/// Speeds in three dimensions: a profile under each node of a grid. Between nodes they are interpolated, and beyond
/// the grid they are those of its edge.
/// </summary>
/// <param name="latitudes">Rising.</param>
/// <param name="longitudes">Rising, and beyond 180° where the grid crosses it.</param>
/// <param name="profiles">By latitude and longitude.</param>
internal sealed class VelocityGrid(double[] latitudes, double[] longitudes, VelocityProfile[,] profiles)
{
    public bool Covers(Position place)
    {
        double longitude = Unwrap(place);
        return place.Latitude >= latitudes[0]
            && place.Latitude <= latitudes[^1]
            && longitude >= longitudes[0]
            && longitude <= longitudes[^1];
    }

    public VelocityProfile Under(Position place)
    {
        // Just above each node too, so that a discontinuity stays one.
        const double HairKm = 1e-6;
        IEnumerable<double> depthsKm = profiles[0, 0].NodeDepthsKm.Distinct();
        return new(depthsKm.SelectMany(km => new[] { At(place, km - HairKm) with { DepthKm = km }, At(place, km) }));
    }

    public ModelNode At(Position place, double depthKm)
    {
        var (south, north, northward) = Locate(latitudes, place.Latitude);
        var (west, east, eastward) = Locate(longitudes, Unwrap(place));
        ModelNode InRow(int row) => Between(profiles[row, west].At(depthKm), profiles[row, east].At(depthKm), eastward);

        return Between(InRow(south), InRow(north), northward);
    }

    private static ModelNode Between(ModelNode from, ModelNode to, double along) =>
        new(from.DepthKm, double.Lerp(from.Vp, to.Vp, along), double.Lerp(from.Vs, to.Vs, along));

    private static (int Below, int Above, double Along) Locate(double[] axis, double value)
    {
        int found = Array.BinarySearch(axis, Math.Clamp(value, axis[0], axis[^1]));
        if (found >= 0)
            return (found, found, 0);
        int above = ~found;
        return (above - 1, above, (value - axis[above - 1]) / (axis[above] - axis[above - 1]));
    }

    private double Unwrap(Position place) => LongitudeRange.Between(longitudes[0], longitudes[^1]).Unwrap(place);
}
