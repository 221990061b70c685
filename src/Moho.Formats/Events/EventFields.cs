using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>The checks that an earthquake passes, whatever format it came in.</summary>
internal static class EventFields
{
    /// <summary>
    /// The depth at which agencies fix a shallow event that they cannot place. It shifts P by a few seconds at most.
    /// </summary>
    public const double UnknownDepthKm = 10;

    /// <summary>Depths count from sea level, so an earthquake under a mountain can have a negative one.</summary>
    private const double MinDepthKm = -10;

    public static Earthquake Read(Field time, Field latitude, Field longitude, double? depthKm, Field magnitude)
    {
        if (IsSentinel(depthKm))
            depthKm = null;
        if (depthKm is < MinDepthKm or > Earthquake.MaxDepthKm)
            throw new BadFileException($"no earthquake is {depthKm} km deep. Is the depth in the wrong unit?");
        Instant origin = time.RequiredTime();
        Position epicentre = Field.Position(latitude, longitude);
        if (IsUnset(epicentre))
            throw new BadFileException("latitude and longitude are both 0, which stands for an unknown epicentre.");
        return new(origin, epicentre, depthKm ?? UnknownDepthKm, MagnitudeOrNull(magnitude.Number()))
        {
            DepthIsAssumed = depthKm is null,
        };
    }

    /// <summary>Whether a depth is one of the numbers that programs write for "unknown".</summary>
    public static bool IsSentinel(double? depth) =>
        depth is -12345 or -99999 or -9999 or -999 or -999.9 or -99 or -99.9;

    /// <summary>Some programs write 0 for "unknown", and no earthquake has been at exactly 0 N, 0 E.</summary>
    public static bool IsUnset(Position epicentre) => epicentre is { Latitude: 0, Longitude: 0 };

    /// <summary>Null for a number that no earthquake has had, such as -9, -999 or 99.9: it means "unknown".</summary>
    public static double? MagnitudeOrNull(double? magnitude) => magnitude is > -5 and < 9.9 ? magnitude : null;

    /// <summary>Whether depths of no stated unit are metres: most of them are too large for kilometres.</summary>
    public static bool AreMetres(IReadOnlyCollection<double?> depths)
    {
        int tooLarge = depths.Count(depth => depth > Earthquake.MaxDepthKm);
        int smallEnough = depths.Count(depth => depth is > 0 and < Earthquake.MaxDepthKm);
        return tooLarge > smallEnough;
    }
}
