using Moho.Seismology.Earth;

namespace Moho.Seismology.Imaging;

/// <summary>
/// Deals an array's earthquakes into groups by turns, in order of time. An image keeps a sum for each group and
/// resamples those: neighbouring stations share an earthquake's errors, and memory must not grow with the RFs. Up to
/// <see cref="MaxCount"/> earthquakes, each is a group by itself.
/// </summary>
internal sealed class EarthquakeGroups
{
    /// <summary>It is even, so that the even groups hold every second earthquake.</summary>
    public const int MaxCount = 32;

    private readonly Dictionary<Instant, int> _numbers = [];

    /// <param name="origins">Of every RF. Stations may give one earthquake slightly different times.</param>
    public EarthquakeGroups(IEnumerable<Instant> origins)
    {
        Instant? previous = null;
        foreach (Instant origin in origins.Distinct().Order())
        {
            if (previous is not { } earlier || origin.SecondsSince(earlier) > Earthquake.SameOriginS)
                Earthquakes++;
            _numbers[origin] = Earthquakes - 1;
            previous = origin;
        }
    }

    /// <summary>How often each group is drawn in a stack of all the data.</summary>
    public static float[] EachOnce { get; } = [.. Enumerable.Repeat(1f, MaxCount)];

    public int Earthquakes { get; }

    public int Of(Instant origin) => _numbers[origin] % MaxCount;
}
