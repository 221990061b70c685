namespace Moho.Seismology.Earth;

/// <summary>Arithmetic on compass directions, in degrees.</summary>
internal static class Azimuth
{
    /// <summary>The same direction, from 0 up to 360°.</summary>
    public static double Wrap(double degrees) => (degrees % 360 + 360) % 360;

    /// <summary>The angle between two directions, 0 to 180°.</summary>
    public static double Between(double aDeg, double bDeg) => Math.Abs(Math.IEEERemainder(aDeg - bDeg, 360));
}
