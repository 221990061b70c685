using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>A crust, a place and its earthquakes. The records are made as they are asked for.</summary>
internal sealed record SimulatedStation(
    CrustTruth Crust,
    StationSimulator Simulator,
    IReadOnlyList<Earthquake> Earthquakes
)
{
    public IEnumerable<SimulatedRecord> Records() => Earthquakes.Select(Simulator.Record).OfType<SimulatedRecord>();
}

/// <summary>Unrelated stations anywhere on Earth, for training and testing.</summary>
internal sealed record StationPrior
{
    public const string Network = "SY";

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
        return new(
            crust,
            new(NameOf(index), position, crust.Model, Conditions, random),
            Seismicity.Around(position, events, random.Split("events"), MinMagnitude)
        );
    }

    /// <summary>Stations within 2° of one place, which all record the same earthquakes. Each has a crust of its own unless one is given.</summary>
    public IReadOnlyList<SimulatedStation> DrawArray(long seed, int stations, int events, CrustTruth? crust = null)
    {
        const double RadiusDeg = 2;
        SeededRandom random = new SeededRandom(seed).Split("array");
        Position centre = Seismicity.Anywhere(random);
        IReadOnlyList<Earthquake> earthquakes = Seismicity.Around(
            centre,
            events,
            random.Split("events"),
            MinMagnitude,
            30.01 + RadiusDeg,
            89.99 - RadiusDeg
        );
        return
        [
            .. Enumerable
                .Range(0, stations)
                .Select(index =>
                {
                    SeededRandom own = random.Split(index);
                    var (latitude, longitude) = centre.Travel(
                        own.Uniform(0, 360),
                        RadiusDeg * Math.Sqrt(own.Uniform())
                    );
                    CrustTruth truth = crust ?? Crust.Draw(own.Split("crust"));
                    return new SimulatedStation(
                        truth,
                        new(
                            NameOf(index),
                            new(Math.Round(latitude, 4), Math.Round(longitude, 4)),
                            truth.Model,
                            Conditions,
                            random
                        ),
                        earthquakes
                    );
                }),
        ];
    }

    public static StationId NameOf(int index) => new(Network, $"S{index + 1:000}");
}
