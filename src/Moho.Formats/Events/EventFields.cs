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
        if (depthKm is < MinDepthKm or > Earthquake.MaxDepthKm)
            throw new BadFileException($"no earthquake is {depthKm} km deep. Is the depth in the wrong unit?");
        Instant origin = time.RequiredTime();
        return new(origin, Field.Position(latitude, longitude), depthKm ?? UnknownDepthKm, magnitude.Number());
    }

    /// <summary>Whether depths of no stated unit are metres: most of them are too large for kilometres.</summary>
    public static bool AreMetres(IReadOnlyCollection<double?> depths)
    {
        int tooLarge = depths.Count(depth => depth > Earthquake.MaxDepthKm);
        int smallEnough = depths.Count(depth => depth is > 0 and < Earthquake.MaxDepthKm);
        return tooLarge > smallEnough;
    }
}
