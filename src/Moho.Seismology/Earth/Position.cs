namespace Moho.Seismology.Earth;

/// <summary>
/// Geographic coordinates in degrees. Paths are great circles between geocentric latitudes (WGS84).
/// </summary>
public readonly record struct Position(double Latitude, double Longitude)
{
    private const double Flattening = 1 / 298.257223563;
    private const double SquaredAxisRatio = (1 - Flattening) * (1 - Flattening);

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

    /// <summary>Along the surface.</summary>
    internal double DistanceKmTo(Position other) => DistanceDegTo(other) * Slowness.KmPerDegree;

    /// <summary>Where a great circle that sets out at this azimuth is after this distance.</summary>
    internal Position Travel(double azimuthDeg, double distanceDeg)
    {
        var (sinLat, cosLat) = Math.SinCos(GeocentricLatitude);
        var (sinArc, cosArc) = Math.SinCos(double.DegreesToRadians(distanceDeg));
        var (sinAz, cosAz) = Math.SinCos(double.DegreesToRadians(azimuthDeg));

        // The end's unit vector: z is toward the north pole, and x lies in the plane of this meridian.
        double x = cosLat * cosArc - sinLat * sinArc * cosAz;
        double y = sinArc * sinAz;
        double z = sinLat * cosArc + cosLat * sinArc * cosAz;

        double latitude = double.RadiansToDegrees(Math.Atan2(z, SquaredAxisRatio * double.Hypot(x, y)));
        double longitude = Longitude + double.RadiansToDegrees(Math.Atan2(y, x));
        return new(latitude, Math.IEEERemainder(longitude, 360));
    }

    private double GeocentricLatitude => Math.Atan(SquaredAxisRatio * Math.Tan(double.DegreesToRadians(Latitude)));

    /// <summary>The other point's unit vector in this point's local frame.</summary>
    private (double North, double East, double Up) Toward(Position other)
    {
        var (sinHere, cosHere) = Math.SinCos(GeocentricLatitude);
        var (sinThere, cosThere) = Math.SinCos(other.GeocentricLatitude);
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(other.Longitude - Longitude));
        double north = cosHere * sinThere - sinHere * cosThere * cosLon;
        double east = cosThere * sinLon;
        double up = sinHere * sinThere + cosHere * cosThere * cosLon;
        return (north, east, up);
    }
}
