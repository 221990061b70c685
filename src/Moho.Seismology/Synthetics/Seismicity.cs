using Moho.Seismology.Earth;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Earthquakes drawn from a sketch of the world's seismic belts,
/// so that a station sees them from a few back-azimuths, as real ones do.
/// </summary>
internal static class Seismicity
{
    /// <summary>The share of earthquakes that lie in no belt.</summary>
    private const double AnywhereShare = 0.02;
    private const double MaxMagnitude = 8;
    private const double MaxShallowKm = 50;

    /// <summary>The share that lies deeper than <see cref="MaxShallowKm"/>, in a belt that reaches so far.</summary>
    private const double DeepShare = 0.3;

    /// <summary>The standard deviation of an epicentre's distance from its point on a belt's axis.</summary>
    private const double BeltWidthDeg = 1.5;

    private static readonly Instant Epoch = Instant.From(new DateTime(2020, 1, 1));

    /// <summary>The rates are rough relative numbers, not a fit to a catalogue.</summary>
    private static readonly Belt[] Belts =
    [
        new("Tonga and Kermadec", new(-15, -174), new(-37, 179), 14, 650),
        new("Vanuatu", new(-10, 165), new(-23, 171), 7, 250),
        new("New Guinea and Solomons", new(-2, 136), new(-10, 162), 10, 200),
        new("Banda and Java", new(-6, 131), new(-9, 107), 7, 600),
        new("Sumatra and Andaman", new(-7, 104), new(12, 92), 6, 150),
        new("Philippines and Sulawesi", new(-1, 125), new(24, 122), 10, 550),
        new("Ryukyu", new(24, 123), new(33, 132), 2, 200),
        new("Izu and Mariana", new(12, 145), new(34, 140), 5, 550),
        new("Japan, Kuril and Kamchatka", new(35, 140), new(55, 163), 11, 500),
        new("Western Aleutians", new(53, 170), new(52, -170), 3, 150),
        new("Alaska", new(52, -170), new(61, -148), 2, 150),
        new("Western North America", new(51, -130), new(24, -109), 1, 20),
        new("Middle America", new(18, -104), new(8, -83), 4, 150),
        new("Antilles", new(19, -72), new(12, -60), 1, 150),
        new("Colombia to Peru", new(6, -78), new(-16, -74), 2.5, 200),
        new("Chile", new(-17, -70), new(-40, -73), 5, 600),
        new("South Sandwich", new(-55, -29), new(-61, -25), 3, 150),
        new("Himalaya and Burma", new(36, 72), new(24, 97), 2, 100),
        new("Hindu Kush and Tien Shan", new(36, 70), new(42, 82), 1.5, 250),
        new("Iran and Anatolia", new(27, 58), new(39, 38), 1.2, 30),
        new("Aegean and Italy", new(35, 28), new(42, 13), 1.2, 100),
        new("North Atlantic ridge", new(60, -30), new(12, -44), 1, 15),
        new("South Atlantic ridge", new(2, -27), new(-54, -2), 1.5, 15),
        new("Indian ridges", new(10, 57), new(-42, 82), 1.5, 15),
        new("Macquarie and New Zealand", new(-60, 152), new(-39, 177), 1.5, 60),
        new("East Pacific rise", new(5, -103), new(-56, -122), 1.5, 15),
    ];

    private static readonly double TotalRate = Belts.Sum(belt => belt.Rate);

    /// <summary>A place with equal chance for equal area, away from the poles.</summary>
    public static Position Anywhere(SeededRandom random)
    {
        double sinLatitude = random.Uniform(-0.95, 0.95);
        double longitude = random.Uniform(-180, 180);
        return new(double.RadiansToDegrees(Math.Asin(sinLatitude)), longitude);
    }

    /// <summary>
    /// In order of time from 2020 on, hours to days apart, and rounded as in a catalogue.
    /// Magnitudes follow Gutenberg and Richter with b = 1.
    /// </summary>
    public static IReadOnlyList<Earthquake> Around(
        Position station,
        int count,
        SeededRandom random,
        double minMagnitude = 5.5,
        double minDistanceDeg = 30,
        double maxDistanceDeg = 90,
        double maxDepthKm = Earthquake.MaxDepthKm
    )
    {
        List<Earthquake> earthquakes = [];
        Instant origin = Epoch;
        while (earthquakes.Count < count)
        {
            var (epicentre, depthKm) = Hypocentre(random);
            epicentre = new(Math.Round(epicentre.Latitude, 3), Math.Round(epicentre.Longitude, 3));
            double distance = station.DistanceDegTo(epicentre);
            if (distance < minDistanceDeg || distance > maxDistanceDeg || depthKm > maxDepthKm)
                continue;

            double waitHours = random.Uniform(2, 96);
            origin = origin.AddSeconds(Math.Round(waitHours * 3600, 2));
            double magnitude = Math.Min(MaxMagnitude, minMagnitude - Math.Log10(1 - random.Uniform()));
            earthquakes.Add(new(origin, epicentre, Math.Round(depthKm, 1), Math.Round(magnitude, 1)));
        }

        return earthquakes;
    }

    private static (Position Epicentre, double DepthKm) Hypocentre(SeededRandom random)
    {
        if (random.Chance(AnywhereShare))
            return (Anywhere(random), random.Uniform(5, 25));

        Belt belt = PickBelt(random);
        double alongDeg = random.Uniform() * belt.From.DistanceDegTo(belt.To);
        Position onAxis = belt.From.Travel(belt.From.AzimuthDegTo(belt.To), alongDeg);

        bool isDeep = belt.DeepestKm > MaxShallowKm && random.Chance(DeepShare);
        double depthKm = isDeep
            ? random.LogUniform(MaxShallowKm, belt.DeepestKm)
            : random.Uniform(5, Math.Min(MaxShallowKm, belt.DeepestKm));

        double offAzimuthDeg = random.Uniform(0, 360);
        double offDeg = Math.Abs(random.Normal(0, BeltWidthDeg));
        return (onAxis.Travel(offAzimuthDeg, offDeg), depthKm);
    }

    /// <summary>With a chance in proportion to its rate.</summary>
    private static Belt PickBelt(SeededRandom random)
    {
        double remaining = random.Uniform(0, TotalRate);
        foreach (Belt belt in Belts)
        {
            remaining -= belt.Rate;
            if (remaining < 0)
                return belt;
        }

        return Belts[0];
    }

    /// <summary>An arc of a great circle along which earthquakes occur.</summary>
    private sealed record Belt(string Name, Position From, Position To, double Rate, double DeepestKm);
}
