using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>
/// How near the stacks come to the truth, and how often their errors cover it,
/// for layered crusts of known Vp without sediment.
/// </summary>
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
        MarkdownTable.Header(
            "Events",
            "Method",
            "Median error in H (km)",
            "Mean",
            "Median stated",
            "H within 2σ",
            "κ within 2σ"
        );
        foreach (int events in new[] { 2, 8, 40 })
        {
            StationPrior prior = new()
            {
                Crust = Crusts,
                MinEvents = events,
                MaxEvents = events,
            };
            List<Trial> trials = Enumerable
                .Range(0, Stations)
                .AsParallel()
                .AsOrdered()
                .SelectMany(index => Estimate(prior.Draw(events, index), index))
                .ToList();
            foreach (var method in trials.GroupBy(trial => trial.Estimate.Method))
                PrintRow(events, $"{method.Key}", [.. method]);
        }
    }

    private static void PrintRow(int events, string method, Trial[] trials)
    {
        string Share(Func<Trial, bool> holds) => $"{100.0 * trials.Count(holds) / trials.Length:0} %";
        double[] missesKm = [.. trials.Select(trial => trial.HMissKm)];
        MarkdownTable.Row(
            $"{events}",
            method,
            $"{Timing.Median(missesKm):0.0}",
            $"{missesKm.Average():0.0}",
            $"{Timing.Median(trials.Select(trial => trial.Estimate.HErrorKm)):0.0}",
            Share(trial => trial.HMissKm <= 2 * trial.Estimate.HErrorKm),
            Share(trial => trial.KappaMiss <= 2 * trial.Estimate.KappaError)
        );
    }

    private static Trial[] Estimate(SimulatedStation station, int index)
    {
        ReceiverFunction[] rfs = [.. SimulatedRfs.Of(station).Select(pair => pair.Noisy)];
        Rule[] broken = [.. QualityRules.Apply(rfs, new())];
        ReceiverFunction[] kept = [.. rfs.Where((_, i) => broken[i] == Rule.None)];
        if (kept.Length == 0)
            return [];
        HkAnalysis analysis = HkAnalysis.Of(kept, new() { VpKmS = station.Crust.VpKmS }, new SeededRandom(index));
        return [new(station.Crust, analysis.Linear), new(station.Crust, analysis.PhaseWeighted)];
    }

    /// <summary>One method's estimate at one station, beside the truth.</summary>
    private sealed record Trial(CrustTruth Truth, CrustEstimate Estimate)
    {
        public double HMissKm => Math.Abs(Estimate.Crust.ThicknessKm - Truth.ThicknessKm);

        public double KappaMiss => Math.Abs(Estimate.Crust.Kappa - Truth.Kappa);
    }
}
