using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>Unrelated stations anywhere on Earth, for training and testing.</summary>
internal sealed record StationPrior
{
    public const string Network = "SY";

    private const double ArrayRadiusDeg = 2;

    public CrustPrior Crust { get; init; } = new();
    public RecordingConditions Conditions { get; init; } = new();

    /// <summary>The number of earthquakes is log-uniform between these.</summary>
    public int MinEvents { get; init; } = 3;

    public int MaxEvents { get; init; } = 300;
    public double MinMagnitude { get; init; } = 5.3;

    /// <summary>The station of this number, which depends on the seed and on no other station.</summary>
    /// <param name="crust">In place of one drawn from the prior.</param>
    public SimulatedStation Draw(long seed, int index, CrustTruth? crust = null)
    {
        SeededRandom random = new SeededRandom(seed).Split(index);
        Position position = Seismicity.Anywhere(random);
        int events = Math.Min(MaxEvents, (int)random.LogUniform(MinEvents, MaxEvents + 1));
        crust ??= Crust.Draw(random.Split("crust"));
        StationSimulator simulator = new(NameOf(index), position, crust.Model, Conditions, random);
        return new(crust, simulator, Earthquakes(position, events, marginDeg: 0, random));
    }

    /// <summary>
    /// Stations within 2° of one place, which all record the same earthquakes.
    /// Each has a crust of its own unless one is given.
    /// </summary>
    public IReadOnlyList<SimulatedStation> DrawArray(long seed, int stations, int events, CrustTruth? crust = null)
    {
        SeededRandom random = new SeededRandom(seed).Split("array");
        Position centre = Seismicity.Anywhere(random);

        IReadOnlyList<Earthquake> earthquakes = Earthquakes(centre, events, ArrayRadiusDeg + 0.01, random);

        SimulatedStation DrawStation(int index)
        {
            SeededRandom own = random.Split(index);
            Position position = PlaceNear(centre, own);
            CrustTruth truth = crust ?? Crust.Draw(own.Split("crust"));
            StationSimulator simulator = new(NameOf(index), position, truth.Model, Conditions, random);
            return new(truth, simulator, earthquakes);
        }

        return [.. Enumerable.Range(0, stations).Select(DrawStation)];
    }

    public static StationId NameOf(int index) => new(Network, $"S{index + 1:000}");

    /// <summary>At the distances and depths that suit the phase, from anywhere within the margin of the place.</summary>
    private IReadOnlyList<Earthquake> Earthquakes(Position place, int count, double marginDeg, SeededRandom random)
    {
        var (nearestDeg, farthestDeg, deepestKm) =
            Conditions.Phase == IncidentPhase.P ? (30, 90, Earthquake.MaxDepthKm) : (55, 83, 300);
        return Seismicity.Around(
            place,
            count,
            random.Split("events"),
            MinMagnitude,
            nearestDeg + marginDeg,
            farthestDeg - marginDeg,
            deepestKm
        );
    }

    /// <summary>With equal chance for equal area within the array's radius.</summary>
    private static Position PlaceNear(Position centre, SeededRandom random)
    {
        double azimuthDeg = random.Uniform(0, 360);
        double distanceDeg = ArrayRadiusDeg * Math.Sqrt(random.Uniform());
        var (latitude, longitude) = centre.Travel(azimuthDeg, distanceDeg);
        return new(Math.Round(latitude, 4), Math.Round(longitude, 4));
    }
}
