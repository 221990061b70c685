using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>The checks that an earthquake passes, whatever format it came in.</summary>
internal static class EventFields
{
    /// <summary>The depth at which agencies fix a shallow event that they cannot place. It shifts P by a few seconds at most.</summary>
    public const double UnknownDepthKm = 10;

    public static Earthquake Read(Field time, Field latitude, Field longitude, double? depthKm, Field magnitude) =>
        depthKm is > Earthquake.MaxDepthKm or < -10
            ? throw new BadFileException($"no earthquake is {depthKm} km deep. Is the depth in the wrong unit?")
            : new(
                time.RequiredTime(),
                Field.Position(latitude, longitude),
                depthKm ?? UnknownDepthKm,
                magnitude.Number()
            );

    /// <summary>Whether depths of no stated unit are metres: most of them are too large for kilometres.</summary>
    public static bool AreMetres(IEnumerable<double?> depths) =>
        depths.Sum(depth => depth > 0 ? Math.Sign(depth.Value - Earthquake.MaxDepthKm) : 0) > 0;
}
