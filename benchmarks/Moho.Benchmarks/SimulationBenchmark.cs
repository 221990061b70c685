using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>How fast the simulator makes training data, with one earthquake at each of many stations.</summary>
internal static class SimulationBenchmark
{
    private const int Stations = 200;

    private static readonly (string Name, CrustPrior Crusts)[] Kinds =
    [
        ("The prior", new()),
        ("Level and isotropic", new() { DipChance = 0, AnisotropyChance = 0 }),
        ("All anisotropic", new() { DipChance = 0, AnisotropyChance = 1 }),
        ("All dipping", new() { DipChance = 1 }),
    ];

    [Benchmark("simulation", "Noisy training RFs a second, each with its twin, for several kinds of crust.")]
    public static void Run(string[] _)
    {
        MarkdownTable.Header("Crusts", "Records a second", "RFs with twins a second");
        foreach (var (name, crusts) in Kinds)
            Measure(name, crusts);
    }

    private static void Measure(string name, CrustPrior crusts)
    {
        StationPrior prior = new()
        {
            Crust = crusts,
            MinEvents = 1,
            MaxEvents = 1,
        };
        SimulatedStation[] stations = [.. Enumerable.Range(0, Stations).Select(index => prior.Draw(1, index))];
        SimulatedRecord[] Simulate() => [.. stations.SelectMany(station => station.Records())];
        SimulatedRecord[] records = Simulate();
        int Deconvolve() => records.Count(record => !record.ReceiverFunctions(new(), new()).IsSkipped);
        int rfs = Deconvolve();

        double simulatingS = Timing.Seconds(() => Simulate());
        double deconvolvingS = Timing.Seconds(() => Deconvolve());
        MarkdownTable.Row(name, $"{records.Length / simulatingS:N0}", $"{rfs / (simulatingS + deconvolvingS):N0}");
    }
}
