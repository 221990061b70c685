using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

internal static class SimulationBenchmark
{
    private const int Stations = 200;

    [Benchmark("simulation", "Noisy training RFs a second, each with its twin, for several kinds of crust.")]
    public static void Run(string[] _)
    {
        CrustPrior level = new() { DipChance = 0, AnisotropyChance = 0 };
        Console.WriteLine("| Crusts | Records a second | RFs with twins a second |\n|---|---|---|");
        foreach (
            var (name, crusts) in new[]
            {
                ("The prior", new()),
                ("Level and isotropic", level),
                ("All anisotropic", level with { AnisotropyChance = 1 }),
                ("All dipping", new CrustPrior { DipChance = 1 }),
            }
        )
        {
            StationPrior prior = new()
            {
                Crust = crusts,
                MinEvents = 1,
                MaxEvents = 1,
            };
            SimulatedStation[] stations = [.. Enumerable.Range(0, Stations).Select(index => prior.Draw(1, index))];
            SimulatedRecord[] records = [];
            int made = 0;
            double simulating = Timing.Seconds(() => records = [.. stations.SelectMany(station => station.Records())]);
            double deconvolving = Timing.Seconds(() =>
                made = records.Count(record => !record.ReceiverFunctions(new(), new()).IsSkipped)
            );
            Console.WriteLine(
                $"| {name} | {records.Length / simulating:N0} | {made / (simulating + deconvolving):N0} |"
            );
        }
    }
}
