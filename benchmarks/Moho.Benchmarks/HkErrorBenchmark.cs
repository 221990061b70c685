using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>How near the stacks come to the truth, and how often their errors cover it, for layered crusts of known Vp without sediment.</summary>
internal static class HkErrorBenchmark
{
    private const int Stations = 100;

    private static readonly CrustPrior Crusts = new()
    {
        MinThicknessKm = 25,
        MaxThicknessKm = 62,
        MinKappa = 1.6,
        MaxKappa = 1.95,
        SedimentChance = 0,
        DipChance = 0,
        AnisotropyChance = 0,
    };

    [Benchmark("hk-errors", "Accuracy of the stacks and of their errors, on simulated stations.")]
    public static void Run(string[] _)
    {
        Console.WriteLine(
            "| Events | Method | Median error in H (km) | Mean | Median stated | H within 2σ | κ within 2σ |\n|---|---|---|---|---|---|---|"
        );
        foreach (int events in new[] { 2, 8, 40 })
        {
            StationPrior prior = new()
            {
                Crust = Crusts,
                MinEvents = events,
                MaxEvents = events,
            };
            var results = Enumerable
                .Range(0, Stations)
                .AsParallel()
                .AsOrdered()
                .SelectMany(index => Estimate(prior.Draw(events, index), index))
                .ToList();
            foreach (var method in results.GroupBy(result => result.Estimate.Method))
            {
                double[] errors =
                [
                    .. method.Select(result => Math.Abs(result.Estimate.Crust.ThicknessKm - result.Truth.ThicknessKm)),
                ];
                double h = method
                    .Zip(errors)
                    .Average(pair => pair.Second <= 2 * pair.First.Estimate.HErrorKm ? 100 : 0);
                double kappa = method.Average(result =>
                    Math.Abs(result.Estimate.Crust.Kappa - result.Truth.Kappa) <= 2 * result.Estimate.KappaError
                        ? 100
                        : 0
                );
                Console.WriteLine(
                    $"| {events} | {method.Key} | {Timing.Median(errors):0.0} | {errors.Average():0.0} | {Timing.Median(method.Select(result => result.Estimate.HErrorKm)):0.0} | {h:0} % | {kappa:0} % |"
                );
            }
        }
    }

    private static (CrustTruth Truth, CrustEstimate Estimate)[] Estimate(SimulatedStation station, int index)
    {
        ReceiverFunction[] rfs =
        [
            .. station
                .Records()
                .Select(record => record.ReceiverFunctions(new(), new()).Value?.Noisy)
                .OfType<ReceiverFunction>(),
        ];
        ReceiverFunction[] kept =
        [
            .. rfs.Zip(QualityRules.Apply(rfs, new()))
                .Where(pair => pair.Second == Rule.None)
                .Select(pair => pair.First),
        ];
        if (kept.Length == 0)
            return [];
        HkAnalysis analysis = HkAnalysis.Of(kept, new() { VpKmS = station.Crust.VpKmS }, new SeededRandom(index));
        return [(station.Crust, analysis.Linear), (station.Crust, analysis.PhaseWeighted)];
    }
}
