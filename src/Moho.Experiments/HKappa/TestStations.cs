using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>The kinds of simulated station that are scored apart. Each differs from a plain one in one way.</summary>
internal enum StationKind
{
    /// <summary>40 earthquakes, and level, isotropic layers without sediment.</summary>
    Plain,

    /// <summary>8 earthquakes.</summary>
    Sparse,

    /// <summary>0.3 to 2.5 km of it.</summary>
    Sediment,

    /// <summary>The Moho dips by 2 to 20°.</summary>
    Dipping,

    /// <summary>One layer, by 2 to 10 %.</summary>
    Anisotropic,

    /// <summary>1 to 3.5 km of it, on 22 to 50 km of rock.</summary>
    Ice,

    /// <summary>4 to 10 km of sediment, on 20 to 40 km of basement.</summary>
    Basin,

    /// <summary>60 to 85 km, half of them with a slow layer.</summary>
    Plateau,

    /// <summary>10 to 19 km.</summary>
    Thin,

    /// <summary>6 to 8 km of oceanic crust, under up to 0.5 km of ooze and 2 to 5.5 km of water.</summary>
    SeaFloor,
}

/// <summary>
/// Stations to score on. Unless the kind says otherwise H is from 24 to 65 km, κ from 1.6 to 1.95 and Vp from 6.1 to
/// 6.5 km/s, all uniform.
/// </summary>
internal static class TestStations
{
    /// <summary>The kinds that make up the overall score, in equal parts.</summary>
    public static IReadOnlyList<StationKind> Main { get; } =
    [StationKind.Plain, StationKind.Sparse, StationKind.Sediment];

    /// <param name="purpose">
    /// Stations for different purposes have nothing in common, with each other or with
    /// <see cref="TrainingStations"/>.
    /// </param>
    public static SimulatedStation Draw(long seed, string purpose, int index, StationKind kind, SignalLibrary library)
    {
        int events = kind == StationKind.Sparse ? 8 : 40;
        StationPrior prior = new()
        {
            Crust = new()
            {
                MinThicknessKm = 24,
                MaxThicknessKm = 65,
                MinKappa = 1.6,
                MaxKappa = 1.95,
                MinVpKmS = 6.1,
                MaxVpKmS = 6.5,
                SedimentChance = kind == StationKind.Sediment ? 1 : 0,
                MinSedimentKm = 0.3,
                MaxSedimentKm = 2.5,
                DipChance = kind == StationKind.Dipping ? 1 : 0,
                AnisotropyChance = kind == StationKind.Anisotropic ? 1 : 0,
            },
            Conditions = new() { SignalLibrary = library, RealSignalChance = 1 },
            MinEvents = events,
            MaxEvents = events,
            MinMagnitude = 5.5,
        };

        // The training stations' seeds are never negative.
        long stationSeed = -1L - new SeededRandom(seed).Split(purpose).Split((int)kind).Below(int.MaxValue);
        SeededRandom terrain = new SeededRandom(stationSeed).Split("terrain").Split(index);
        return prior.Draw(stationSeed, index, HardCrust(kind, prior.Crust, terrain));
    }

    /// <summary>Null for the kinds that the prior makes.</summary>
    private static CrustTruth? HardCrust(StationKind kind, CrustPrior prior, SeededRandom random)
    {
        CrustPrior Between(double minKm, double maxKm) => prior with { MinThicknessKm = minKm, MaxThicknessKm = maxKm };
        return kind switch
        {
            StationKind.Ice => Terrains.UnderIce(Between(22, 50).Draw(random), random.Uniform(1, 3.5), random),
            StationKind.Basin => Terrains.UnderBasin(Between(20, 40).Draw(random), random.Uniform(4, 10), random),
            StationKind.Plateau => (Between(60, 85) with { LayeringChance = 1, LowVelocityZoneChance = 0.5 }).Draw(
                random
            ),
            StationKind.Thin => Between(10, 19).Draw(random),
            StationKind.SeaFloor => SeaFloor(random),
            _ => null,
        };
    }

    private static CrustTruth SeaFloor(SeededRandom random)
    {
        CrustTruth crust = Terrains.OceanicCrust(random.Uniform(6, 8), random);
        crust = Terrains.UnderOoze(crust, random.Uniform(0.05, 0.5), random);
        return Terrains.UnderWater(crust, random.Uniform(2, 5.5));
    }
}
