using Moho.Seismology;
using Moho.Seismology.Earth;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>How places become a map's coordinates, and how much of the Earth the map shows.</summary>
internal abstract class MapProjection
{
    /// <summary>Longitude and latitude make poor axes for an array that lies wholly beyond this latitude.</summary>
    private const double PolarLatitudeDeg = 72;

    /// <summary>The map is this many times as high as its places need.</summary>
    private const double Room = 1.28;

    private const double MinHeightDeg = 0.1;

    public abstract (string X, string Y) AxisNames { get; }

    public AxisLimits Limits { get; private init; }

    /// <summary>Of the horizontal axis; null where no one scale bar is true.</summary>
    public abstract double? KmPerUnit { get; }

    /// <param name="aspect">The frame's width over its height.</param>
    public static MapProjection For(IReadOnlyList<Position> places, double aspect)
    {
        bool isNorthern = places.All(place => place.Latitude > PolarLatitudeDeg);
        bool isSouthern = places.All(place => place.Latitude < -PolarLatitudeDeg);
        LongitudeRange longitudes = LongitudeRange.Of(places.Select(place => place.Longitude));
        return isNorthern || isSouthern
            ? Polar.Around(places, new(new(isNorthern ? 90 : -90, longitudes.MiddleDeg)), aspect)
            : Cylindrical.Around(places, longitudes, aspect);
    }

    public abstract Coordinates Of(Position position);

    public abstract Position PositionAt(Coordinates point);

    /// <summary>The number that is written at a tick of the horizontal axis.</summary>
    public virtual double Shown(double x) => x;

    /// <summary>A line whose longitudes never jump, once for each time that it may cross the map.</summary>
    public abstract IEnumerable<Coordinates[]> Trace(Position[] line);

    /// <summary>Meridians and parallels with their names, where the axes do not give them.</summary>
    public virtual IEnumerable<(string Name, Position[] Line)> Graticule() => [];

    /// <summary>Longitude against latitude, true to shape at the array's middle.</summary>
    private sealed class Cylindrical(LongitudeRange longitudes, double cosLatitude) : MapProjection
    {
        private const double MaxScaleBarHeightDeg = 60;

        public override (string X, string Y) AxisNames => ("Longitude (°)", "Latitude (°)");

        public override double? KmPerUnit =>
            Limits.VerticalSpan < MaxScaleBarHeightDeg ? Slowness.KmPerDegree * cosLatitude : null;

        public static Cylindrical Around(IReadOnlyList<Position> places, LongitudeRange longitudes, double aspect)
        {
            double south = places.Min(place => place.Latitude);
            double north = places.Max(place => place.Latitude);
            double middle = (south + north) / 2;
            double cosLatitude = double.CosPi(middle / 180);

            // The frame holds this many degrees of longitude for each of latitude.
            double wideness = aspect / cosLatitude;
            double halfHeight =
                Room / 2 * Math.Max(MinHeightDeg, Math.Max(north - south, longitudes.SpanDeg / wideness));
            double halfWidth = Math.Min(180, halfHeight * wideness);
            return new(longitudes, cosLatitude)
            {
                Limits = new(
                    longitudes.MiddleDeg - halfWidth,
                    longitudes.MiddleDeg + halfWidth,
                    Math.Max(-90, middle - halfHeight),
                    Math.Min(90, middle + halfHeight)
                ),
            };
        }

        public override Coordinates Of(Position position) => new(longitudes.Unwrap(position), position.Latitude);

        public override Position PositionAt(Coordinates point) => new(point.Y, point.X);

        public override double Shown(double x) => Math.IEEERemainder(x, 360);

        public override IEnumerable<Coordinates[]> Trace(Position[] line)
        {
            // A shore that goes round the Earth is Antarctica's, and closes beyond the pole.
            if (Math.Abs(line[^1].Longitude - line[0].Longitude) > 359)
                line = [.. line, line[^1] with { Latitude = -100 }, line[0] with { Latitude = -100 }, line[0]];
            double firstTurn = Math.Ceiling((Limits.Left - line.Max(place => place.Longitude)) / 360);
            double lastTurn = Math.Floor((Limits.Right - line.Min(place => place.Longitude)) / 360);
            for (double turn = firstTurn; turn <= lastTurn; turn++)
            {
                yield return Array.ConvertAll(line, place => new Coordinates(
                    place.Longitude + 360 * turn,
                    place.Latitude
                ));
            }
        }
    }

    /// <summary>The azimuthal equidistant map about a pole, with north up at the array's middle.</summary>
    private sealed class Polar(LocalMap map) : MapProjection
    {
        private const double FarthestLatitudeDeg = 45;

        public override (string X, string Y) AxisNames =>
            ("Distance from the pole (km)", "Distance from the pole (km)");

        public override double? KmPerUnit => 1;

        public static Polar Around(IReadOnlyList<Position> places, LocalMap map, double aspect)
        {
            MapPlace[] all = [.. places.Select(map.Place)];
            CoordinateRange x = new(all.Min(place => place.EastKm), all.Max(place => place.EastKm));
            CoordinateRange y = new(all.Min(place => place.NorthKm), all.Max(place => place.NorthKm));
            double half = Room / 2 * Math.Max(MinHeightDeg * Slowness.KmPerDegree, Math.Max(y.Span, x.Span / aspect));
            return new(map)
            {
                Limits = new(x.Center - half * aspect, x.Center + half * aspect, y.Center - half, y.Center + half),
            };
        }

        public override Coordinates Of(Position position)
        {
            MapPlace place = map.Place(position);
            return new(place.EastKm, place.NorthKm);
        }

        public override Position PositionAt(Coordinates point) => map.PositionOf(new(point.X, point.Y));

        public override IEnumerable<Coordinates[]> Trace(Position[] line)
        {
            if (Array.Exists(line, place => place.Latitude * Math.Sign(map.Centre.Latitude) > FarthestLatitudeDeg))
                yield return Array.ConvertAll(line, Of);
        }

        public override IEnumerable<(string Name, Position[] Line)> Graticule()
        {
            const int Points = 720;
            int sign = Math.Sign(map.Centre.Latitude);
            double stepDeg = RoundNumber.Near(Limits.VerticalSpan / Slowness.KmPerDegree / 4);
            double middleDeg = 90 - Math.Abs(PositionAt(Limits.Center).Latitude);
            double nearestDeg = Math.Max(0, Math.Floor(middleDeg / stepDeg - 4) * stepDeg);
            double farthestDeg = nearestDeg + 9 * stepDeg;
            Position[] Line(Func<double, Position> at) =>
                [.. Enumerable.Range(0, Points + 1).Select(i => at((double)i / Points))];

            for (int i = 1; i < 9; i++)
            {
                double latitude = 90 - nearestDeg - i * stepDeg;
                yield return (
                    $"{latitude:0.###}°{(sign > 0 ? 'N' : 'S')}",
                    Line(along => new(sign * latitude, 360 * along))
                );
            }

            double apartDeg = Math.Min(
                30,
                RoundNumber.Near(double.RadiansToDegrees(stepDeg / Math.Max(stepDeg, middleDeg)))
            );
            for (int i = 0; i < 360 / apartDeg; i++)
            {
                double longitude = Math.IEEERemainder(i * apartDeg, 360);
                yield return (
                    $"{Math.Abs(longitude):0.###}°{(longitude < 0 ? 'W' : 'E')}",
                    Line(along => new(sign * (90 - double.Lerp(nearestDeg, farthestDeg, along)), longitude))
                );
            }
        }
    }
}
