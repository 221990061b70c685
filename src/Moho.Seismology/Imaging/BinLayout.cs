using System.Text.Json.Serialization;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>A bin's centre as a station sees it.</summary>
internal readonly record struct NearBin(int Bin, double AheadKm, double RightKm);

/// <summary>The bins that a station's rays may reach.</summary>
/// <param name="AheadDeg">The azimuth from which the bins' places are measured.</param>
/// <param name="IsAlongOnly">Whether only the distance ahead counts, as for bins that reach across a line.</param>
internal sealed record NearBins(NearBin[] Bins, double AheadDeg = 0, bool IsAlongOnly = false);

/// <summary>
/// Where an image's bins lie on the map: in rows, of which a section has one. It is stored as JSON, so its members'
/// names are a file format.
/// </summary>
/// <param name="SpacingKm">Between neighbouring bins.</param>
/// <param name="RadiusKm">Of a fixed bin, and the least of a Fresnel bin.</param>
[JsonDerivedType(typeof(SectionBins), "section")]
[JsonDerivedType(typeof(VolumeBins), "volume")]
[JsonDerivedType(typeof(SiteBin), "site")]
internal abstract record BinLayout(double SpacingKm, double RadiusKm)
{
    public virtual int Rows => 1;

    public abstract int Columns { get; }

    public int Count => Rows * Columns;

    public abstract Position Centre(int bin);

    public virtual NearBins Near(Position station, double reachKm)
    {
        // Geographic and geocentric latitudes differ by up to this much.
        const double LatitudeSlackDeg = 0.4;
        LocalMap map = new(station);
        List<NearBin> near = [];
        for (int bin = 0; bin < Count; bin++)
        {
            Position centre = Centre(bin);
            if (Math.Abs(centre.Latitude - station.Latitude) > reachKm / Slowness.KmPerDegree + LatitudeSlackDeg)
                continue;
            MapPlace place = map.Place(centre);
            if (place.DistanceKmTo(default) <= reachKm)
                near.Add(new(bin, place.NorthKm, place.EastKm));
        }
        return new([.. near]);
    }
}

/// <summary>Bins along a line, from its start.</summary>
/// <param name="HalfWidthKm">Rectangles take the stations within this distance of the line.</param>
internal sealed record SectionBins(
    ProfileLine Line,
    BinShape Shape,
    double HalfWidthKm,
    double SpacingKm,
    double RadiusKm
) : BinLayout(SpacingKm, RadiusKm)
{
    public override int Columns => GridAxis.Spanning(0, Line.LengthKm, SpacingKm).Count;

    public override Position Centre(int bin) => Line.At(bin * SpacingKm);

    public override NearBins Near(Position station, double reachKm)
    {
        if (Shape == BinShape.Circle)
            return base.Near(station, reachKm);
        var (alongKm, offKm) = Line.Project(station);
        if (offKm > HalfWidthKm)
            return new([]);
        IEnumerable<NearBin> all = Enumerable
            .Range(0, Count)
            .Select(bin => new NearBin(bin, bin * SpacingKm - alongKm, 0));
        return new(
            [.. all.Where(bin => Math.Abs(bin.AheadKm) <= reachKm)],
            Line.AzimuthDegAt(station),
            IsAlongOnly: true
        );
    }
}

/// <summary>Round bins on a grid, in rows from south to north.</summary>
/// <param name="Longitudes">They go on beyond 180° where the array crosses it.</param>
internal sealed record VolumeBins(GridAxis Latitudes, GridAxis Longitudes, double SpacingKm, double RadiusKm)
    : BinLayout(SpacingKm, RadiusKm)
{
    public override int Rows => Latitudes.Count;

    public override int Columns => Longitudes.Count;

    /// <summary>A grid that reaches so far beyond the stations, and all the way round a pole that is within that.</summary>
    public static VolumeBins Around(
        IReadOnlyList<Position> stations,
        double marginKm,
        double spacingKm,
        double radiusKm
    )
    {
        double marginDeg = marginKm / Slowness.KmPerDegree;
        double stepDeg = spacingKm / Slowness.KmPerDegree;
        double south = Math.Max(-90, stations.Min(station => station.Latitude) - marginDeg);
        double north = Math.Min(90, stations.Max(station => station.Latitude) + marginDeg);

        // Bins are no farther apart than the spacing where parallels are longest.
        double longestParallel = double.CosPi(Math.Clamp(0, south, north) / 180);
        double shortestParallel = double.CosPi(Math.Max(-south, north) / 180);
        LongitudeRange range = LongitudeRange.Of(stations.Select(station => station.Longitude));
        double spanDeg = Math.Min(360, range.SpanDeg + 2 * marginDeg / Math.Abs(shortestParallel));
        double west = spanDeg == 360 ? -180 : range.MiddleDeg - spanDeg / 2;
        return new(
            Axis(south, north, stepDeg),
            Axis(west, west + spanDeg, stepDeg / longestParallel),
            spacingKm,
            radiusKm
        );
    }

    public override Position Centre(int bin) => new(Latitudes[bin / Columns], Longitudes[bin % Columns]);

    /// <summary>From end to end, in steps that are no longer than this.</summary>
    private static GridAxis Axis(double first, double last, double maxStep)
    {
        int steps = (int)Math.Clamp(Math.Ceiling((last - first) / maxStep), 1, short.MaxValue);
        return new(first, (last - first) / steps, steps + 1);
    }
}

/// <summary>One bin that takes every RF, for a station alone.</summary>
internal sealed record SiteBin(Position Position) : BinLayout(SpacingKm: 1, RadiusKm: 1)
{
    public override int Columns => 1;

    public override Position Centre(int bin) => Position;

    public override NearBins Near(Position station, double reachKm) => new([new(0, 0, 0)]);
}
