namespace Moho.Seismology.Earth;

/// <summary>Geographic coordinates in degrees. Paths are great circles between geocentric latitudes (WGS84).</summary>
public readonly record struct Position(double Latitude, double Longitude)
{
    private const double SquaredAxisRatio = (1 - 1 / 298.257223563) * (1 - 1 / 298.257223563);

    /// <summary>For a place that the input does not give. It is not valid.</summary>
    internal static readonly Position Unknown = new(double.NaN, double.NaN);

    internal bool IsValid => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 360;

    /// <summary>The angle between the two places at the Earth's centre.</summary>
    public double DistanceDegTo(Position other)
    {
        var (north, east, up) = Toward(other);
        return double.RadiansToDegrees(Math.Atan2(double.Hypot(north, east), up));
    }

    /// <summary>Clockwise from north, 0 to 360. From a station to an earthquake this is the back-azimuth.</summary>
    public double AzimuthDegTo(Position other)
    {
        var (north, east, _) = Toward(other);
        return Azimuth.Wrap(double.RadiansToDegrees(Math.Atan2(east, north)));
    }

    internal Position Travel(double azimuthDeg, double distanceDeg)
    {
        var (sinLat, cosLat) = Math.SinCos(GeocentricLatitude);
        var (sinArc, cosArc) = Math.SinCos(double.DegreesToRadians(distanceDeg));
        var (sinAz, cosAz) = Math.SinCos(double.DegreesToRadians(azimuthDeg));
        double x = cosLat * cosArc - sinLat * sinArc * cosAz,
            y = sinArc * sinAz,
            z = sinLat * cosArc + cosLat * sinArc * cosAz;
        return new(
            double.RadiansToDegrees(Math.Atan2(z, SquaredAxisRatio * double.Hypot(x, y))),
            Math.IEEERemainder(Longitude + double.RadiansToDegrees(Math.Atan2(y, x)), 360)
        );
    }

    private double GeocentricLatitude => Math.Atan(SquaredAxisRatio * Math.Tan(double.DegreesToRadians(Latitude)));

    /// <summary>The other point's unit vector in this point's local frame.</summary>
    private (double North, double East, double Up) Toward(Position other)
    {
        var (sin1, cos1) = Math.SinCos(GeocentricLatitude);
        var (sin2, cos2) = Math.SinCos(other.GeocentricLatitude);
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(other.Longitude - Longitude));
        return (cos1 * sin2 - sin1 * cos2 * cosLon, cos2 * sinLon, sin1 * sin2 + cos1 * cos2 * cosLon);
    }
}

internal static class Azimuth
{
    /// <summary>The same direction, from 0 up to 360°.</summary>
    public static double Wrap(double degrees) => (degrees % 360 + 360) % 360;

    /// <summary>The angle between two directions, 0 to 180°.</summary>
    public static double Between(double aDeg, double bDeg) => Math.Abs(Math.IEEERemainder(aDeg - bDeg, 360));
}
