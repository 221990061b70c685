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
}

/// <summary>
/// Stations to score on. H is from 24 to 65 km, κ from 1.6 to 1.95 and Vp from 6.1 to 6.5 km/s, all uniform.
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
        return prior.Draw(stationSeed, index);
    }
}
