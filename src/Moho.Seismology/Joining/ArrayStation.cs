using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Joining;

/// <summary>A station, as its neighbours see it.</summary>
/// <param name="Earthquakes">Those of its RFs, each as the minute of its origin, in order.</param>
/// <param name="Own">The estimate that its evidence gives alone.</param>
internal sealed record ArrayStation(Position Position, long[] Earthquakes, CrustEvidence Evidence, CrustEstimate Own)
{
    private const long NanosecondsPerMinute = 60_000_000_000;

    /// <summary>By the minute, since catalogues differ by seconds.</summary>
    public static long[] Identify(IEnumerable<Earthquake> earthquakes) =>
        [
            .. earthquakes
                .Select(earthquake => earthquake.Origin.UnixNanoseconds / NanosecondsPerMinute)
                .Distinct()
                .Order(),
        ];

    public double KmTo(ArrayStation other) => Position.DistanceKmTo(other.Position);

    /// <summary>From 0 if they have no earthquake in common, to 1 if they have the same.</summary>
    public double OverlapWith(ArrayStation other)
    {
        int shared = 0;
        int next = 0;
        foreach (long earthquake in Earthquakes)
        {
            while (next < other.Earthquakes.Length && other.Earthquakes[next] < earthquake)
                next++;
            if (next < other.Earthquakes.Length && other.Earthquakes[next] == earthquake)
                shared++;
        }

        return shared / Math.Sqrt(Math.Max(1.0, (double)Earthquakes.Length * other.Earthquakes.Length));
    }
}
