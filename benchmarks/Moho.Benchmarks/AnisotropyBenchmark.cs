using System.Diagnostics;
using Moho.Experiments.HKappa;
using Moho.Experiments.Sets;
using Moho.Learning.Crust;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;

namespace Moho.Benchmarks;

/// <summary>
/// The verdicts and errors of <c>moho anisotropy</c> at simulated stations, whose RFs go through the default processing,
/// quality control and estimate of the crust.
/// </summary>
internal static class AnisotropyBenchmark
{
    private static readonly AnisotropyVerdict[] Kinds =
    [
        AnisotropyVerdict.Neither,
        AnisotropyVerdict.Dipping,
        AnisotropyVerdict.Anisotropic,
        AnisotropyVerdict.Both,
    ];

    [Benchmark(
        "anisotropy SEED STATIONS RECORDS...",
        "Verdicts and errors at simulated stations, with the noise of these records."
    )]
    public static void Run(string[] arguments)
    {
        long seed = long.Parse(arguments[0], null);
        RunContext run = Workspace.QuietRun(threads: 1);
        SignalLibrary library = CrustJob.SignalLibraryOf(arguments[2..], run);
        using QualityModel quality = ModelCatalogue.LoadQuality("default", null, default);
        using CrustModel network = CrustModel.Shipped();
        Trial[] trials =
        [
            .. Enumerable.Range(0, int.Parse(arguments[1], null)).Select(i => Try(seed, i, library, quality, network)),
        ];

        PrintConfusion(trials);
        Console.WriteLine();
        PrintErrors(trials);
        Console.WriteLine();
        PrintCrusts([.. trials.Where(trial => trial.Found.Best.DipDeg is not null)]);
        Trial[] fitted = [.. trials.Where(trial => trial.Found.Details is not null)];
        Console.WriteLine(
            $"\n{fitted.Length} stations were fitted, in a median of {Timing.Median(fitted.Select(trial => trial.Seconds)):0.000} s "
                + $"for {Timing.Median(fitted.Select(trial => (double)trial.Found.Coverage.RfCount)):0} RFs."
        );
    }

    private static Trial Try(long seed, int index, SignalLibrary library, QualityModel quality, CrustModel network)
    {
        SeededRandom random = new SeededRandom(seed).Split("anisotropy").Split(index);
        AnisotropyVerdict kind = Kinds[index % Kinds.Length];
        var (crust, truth) = DrawCrust(kind, random);
        StationPrior prior = new()
        {
            Conditions = new()
            {
                SignalLibrary = library,
                RealSignalChance = 1,
                StationFaultChance = 0,
            },
            MinEvents = 60,
            MaxEvents = 300,
            MinMagnitude = 5.5,
        };
        var records = prior.Draw(seed, index, crust).Records().Where(record => record.Noisy.Refusal(new()) is null);
        ReceiverFunction[] all = [.. records.Select(record => Processing.Standard.Apply(record.Noisy, record.Ray))];
        double[] scores = quality.Score(all);
        ReceiverFunction[] kept = [.. all.Where((_, i) => scores[i] >= new QualitySettings().Threshold)];
        CrustEstimate? start = kept.Length > 0 ? BestEstimate.Of(network.Estimate(kept, new(), vpErrorKmS: 0.1)) : null;

        Stopwatch watch = Stopwatch.StartNew();
        StationAnisotropy found = StationAnisotropy.Of(kept, start, new(), random);
        return new(kind, crust, truth, start, found, watch.Elapsed.TotalSeconds);
    }

    /// <summary>A third have sediment. Half of the anisotropic ones are so in one layer only.</summary>
    private static (CrustTruth Crust, AnisotropyEstimate Truth) DrawCrust(AnisotropyVerdict kind, SeededRandom random)
    {
        CrustPrior prior = new()
        {
            MinThicknessKm = 26,
            MaxThicknessKm = 55,
            MinKappa = 1.65,
            MaxKappa = 1.88,
            MinVpKmS = 6.1,
            MaxVpKmS = 6.5,
            SedimentChance = 1.0 / 3,
            MinSedimentKm = 0.3,
            MaxSedimentKm = 2.5,
            MaxMohoWidthKm = 5,
            DipChance = 0,
            AnisotropyChance = 0,
        };
        CrustTruth crust = prior.Draw(random.Split("crust"));
        Layer[] layers = [.. crust.Model.Layers];
        double TopKm(int i) => layers[..i].Sum(layer => layer.ThicknessKm) + 1e-9;
        int firstOfMoho = Enumerable
            .Range(0, layers.Length)
            .First(i => TopKm(i) >= crust.ThicknessKm - crust.MohoWidthKm / 2);
        int[] basement = [.. Enumerable.Range(0, firstOfMoho).Where(i => TopKm(i) >= crust.SedimentKm)];

        AnisotropyEstimate truth = new("truth") { SplitS = new(0, 0), DipDeg = new(0, 0) };
        if (kind is AnisotropyVerdict.Anisotropic or AnisotropyVerdict.Both)
        {
            int[] anisotropic = random.Chance(0.5) ? basement : [random.Pick(basement)];
            double timeS = anisotropic.Sum(i => layers[i].ThicknessKm / layers[i].Vs);
            double percent = Math.Min(12, 100 * random.Uniform(0.2, 0.7) / timeS);
            double axisDeg = random.Uniform(0, 180);
            foreach (int i in anisotropic)
                layers[i] = layers[i] with { AnisotropyPercent = percent, TrendDeg = axisDeg };
            truth = truth with { SplitS = new(percent * timeS / 100, 0), FastAxisDeg = new(axisDeg, 0) };
        }

        if (kind is AnisotropyVerdict.Dipping or AnisotropyVerdict.Both)
        {
            var (dipDeg, directionDeg) = (random.Uniform(5, 20), random.Uniform(0, 360));
            for (int i = firstOfMoho; i < layers.Length; i++)
                layers[i] = layers[i] with { DipDeg = dipDeg, StrikeDeg = directionDeg - 90 };
            truth = truth with { DipDeg = new(dipDeg, 0), DipDirectionDeg = new(directionDeg, 0) };
        }

        return (crust with { Model = new(layers) }, truth);
    }

    private static void PrintConfusion(Trial[] trials)
    {
        AnisotropyVerdict[] verdicts = [.. Kinds, AnisotropyVerdict.Unresolved];
        MarkdownTable.Header([
            "Truth",
            .. verdicts.Select(verdict => $"`{Names.Word(verdict)}`"),
            "Of those, never fitted",
        ]);
        foreach (var kind in trials.GroupBy(trial => trial.Kind))
        {
            var counts = verdicts.Select(verdict => $"{kind.Count(trial => trial.Found.Verdict == verdict)}");
            MarkdownTable.Row([Names.Word(kind.Key), .. counts, $"{kind.Count(trial => trial.Found.Details is null)}"]);
        }
    }

    /// <summary>An azimuth is scored only where the structure is there, since otherwise it has no true value.</summary>
    private static void PrintErrors(Trial[] trials)
    {
        (string Name, Func<AnisotropyEstimate, Measured?> Of, double Period)[] quantities =
        [
            ("Fast axis (°)", estimate => estimate.FastAxisDeg, 180),
            ("Split (s)", estimate => estimate.SplitS, double.PositiveInfinity),
            ("Dip (°)", estimate => estimate.DipDeg, double.PositiveInfinity),
            ("Dip direction (°)", estimate => estimate.DipDirectionDeg, 360),
        ];
        MarkdownTable.Header("Method", "Quantity", "Stated", "Median miss", "Median error", "Within two errors");
        var byMethod = trials.SelectMany(
            trial => trial.Found.Estimates,
            (trial, estimate) => (trial.Truth, Estimate: estimate)
        );
        foreach (var method in byMethod.GroupBy(each => each.Estimate.Method))
        {
            foreach (var (name, of, period) in quantities)
            {
                (double Miss, double Error)[] stated =
                [
                    .. from each in method
                    let value = of(each.Estimate)
                    let truth = of(each.Truth)
                    where value is not null && truth is not null
                    select (Math.Abs(Math.IEEERemainder(value.Value - truth.Value, period)), value.Error),
                ];
                if (stated.Length == 0)
                    continue;
                MarkdownTable.Row(
                    $"`{method.Key}`",
                    name,
                    $"{stated.Length}",
                    $"{Timing.Median(stated.Select(each => each.Miss)):0.00}",
                    $"{Timing.Median(stated.Select(each => each.Error)):0.00}",
                    $"{100.0 * stated.Count(each => each.Miss <= 2 * each.Error) / stated.Length:0} %"
                );
            }
        }
    }

    private static void PrintCrusts(Trial[] dipping)
    {
        MarkdownTable.Header(
            $"At the {dipping.Length} stations with a dip",
            "Mean miss in H (km)",
            "Mean miss in κ",
            "H within two errors"
        );
        Print("The network", trial => trial.Start!.Crust);
        Print("The waveform fit", trial => trial.Found.Details!.Crust);

        void Print(string name, Func<Trial, Crust> of) =>
            MarkdownTable.Row(
                name,
                $"{dipping.Average(trial => Math.Abs(of(trial).ThicknessKm - trial.Crust.ThicknessKm)):0.00}",
                $"{dipping.Average(trial => Math.Abs(of(trial).Kappa - trial.Crust.Kappa)):0.000}",
                $"{100.0 * dipping.Count(trial => Math.Abs(of(trial).ThicknessKm - trial.Crust.ThicknessKm) <= 2 * trial.Start!.HErrorKm) / dipping.Length:0} %"
            );
    }

    private sealed record Trial(
        AnisotropyVerdict Kind,
        CrustTruth Crust,
        AnisotropyEstimate Truth,
        CrustEstimate? Start,
        StationAnisotropy Found,
        double Seconds
    );
}
