using Moho.Seismology.Earth;

namespace Moho.Seismology.Synthetics;

/// <summary>Earthquakes drawn from a sketch of the world's seismic belts, so that a station sees them from a few back-azimuths, as real ones do.</summary>
internal static class Seismicity
{
    private const double AnywhereShare = 0.02;
    private const double MaxMagnitude = 8;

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
    public static Position Anywhere(SeededRandom random) =>
        new(double.RadiansToDegrees(Math.Asin(random.Uniform(-0.95, 0.95))), random.Uniform(-180, 180));

    /// <summary>In order of time from 2020 on, hours to days apart. Magnitudes follow Gutenberg and Richter with b = 1.</summary>
    public static IReadOnlyList<Earthquake> Around(
        Position station,
        int count,
        SeededRandom random,
        double minMagnitude = 5.5,
        double minDistanceDeg = 30,
        double maxDistanceDeg = 90
    )
    {
        List<Earthquake> earthquakes = [];
        Instant origin = Epoch;
        while (earthquakes.Count < count)
        {
            var (epicentre, depthKm) = Hypocentre(random);
            epicentre = new(Math.Round(epicentre.Latitude, 3), Math.Round(epicentre.Longitude, 3));
            double distance = station.DistanceDegTo(epicentre);
            if (distance < minDistanceDeg || distance > maxDistanceDeg)
                continue;
            origin = origin.AddSeconds(Math.Round(random.Uniform(2, 96) * 3600, 2));
            earthquakes.Add(
                new(
                    origin,
                    epicentre,
                    Math.Round(depthKm, 1),
                    Math.Round(Math.Min(MaxMagnitude, minMagnitude - Math.Log10(1 - random.Uniform())), 1)
                )
            );
        }

        return earthquakes;
    }

    private static (Position Epicentre, double DepthKm) Hypocentre(SeededRandom random)
    {
        if (random.Chance(AnywhereShare))
            return (Anywhere(random), random.Uniform(5, 25));
        double pick = random.Uniform(0, TotalRate);
        Belt belt = Array.Find(Belts, belt => (pick -= belt.Rate) < 0) ?? Belts[0];
        Position onAxis = belt.From.Travel(
            belt.From.AzimuthDegTo(belt.To),
            random.Uniform() * belt.From.DistanceDegTo(belt.To)
        );
        double depthKm =
            belt.DeepestKm > 50 && random.Chance(0.3)
                ? random.LogUniform(50, belt.DeepestKm)
                : random.Uniform(5, Math.Min(50, belt.DeepestKm));
        return (onAxis.Travel(random.Uniform(0, 360), Math.Abs(random.Normal(0, 1.5))), depthKm);
    }

    private sealed record Belt(string Name, Position From, Position To, double Rate, double DeepestKm);
}
