using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>
/// What one earthquake shows of how far a sensor is turned clockwise from the way that it was taken to point.
/// </summary>
internal readonly record struct TurnMeasurement(Instant Time, double BackAzimuthDeg, double TurnDeg, double Weight)
{
    /// <summary>
    /// The turn if the second horizontal lay anticlockwise of the first, and the first was taken as north.
    /// </summary>
    public TurnMeasurement Mirrored => this with { TurnDeg = Azimuth.Wrap(2 * BackAzimuthDeg - TurnDeg) };
}
