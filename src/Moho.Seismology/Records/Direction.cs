namespace Moho.Seismology.Records;

/// <summary>A vector in a station's frame: the way a channel points, or a ground displacement.</summary>
public readonly record struct Direction(double Up, double North, double East)
{
    /// <summary>Three axes that span less would magnify the noise too much when rotated.</summary>
    private const double MinVolume = 0.3;

    internal static readonly Direction Vertical = new(1, 0, 0);

    /// <summary>The unit vector with this azimuth, clockwise from north, and dip.</summary>
    /// <param name="dipDeg">Down from horizontal, as in StationXML: −90 is up.</param>
    public static Direction From(double azimuthDeg, double dipDeg)
    {
        var (sinAzimuth, cosAzimuth) = double.SinCosPi(azimuthDeg / 180);
        var (sinDip, cosDip) = double.SinCosPi(dipDeg / 180);
        return new(-sinDip, cosDip * cosAzimuth, cosDip * sinAzimuth);
    }

    /// <summary>Away from the source: R = −N cos β − E sin β.</summary>
    public static Direction Radial(double backAzimuthDeg) => From(backAzimuthDeg + 180, 0);

    /// <summary>T = N sin β − E cos β.</summary>
    public static Direction Transverse(double backAzimuthDeg) => From(backAzimuthDeg + 270, 0);

    /// <summary>
    /// The volume that three unit vectors span: ±1 when they are at right angles, 0 when they lie in a plane.
    /// </summary>
    internal static double Volume(Direction a, Direction b, Direction c) => a.Dot(b.Cross(c));

    /// <summary>Whether three unit vectors are far enough from one plane to be rotated.</summary>
    internal static bool AreIndependent(Direction a, Direction b, Direction c) =>
        Math.Abs(Volume(a, b, c)) >= MinVolume;

    internal double Dot(Direction other) => Up * other.Up + North * other.North + East * other.East;

    private Direction Cross(Direction other) =>
        new(
            North * other.East - East * other.North,
            East * other.Up - Up * other.East,
            Up * other.North - North * other.Up
        );

    /// <summary>The sum of two vectors.</summary>
    public static Direction operator +(Direction a, Direction b) =>
        new(a.Up + b.Up, a.North + b.North, a.East + b.East);

    /// <summary>A vector's multiple.</summary>
    public static Direction operator *(double factor, Direction a) =>
        new(factor * a.Up, factor * a.North, factor * a.East);
}
