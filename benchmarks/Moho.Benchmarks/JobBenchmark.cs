using System.Diagnostics;
using System.Text.Json;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Workflow;

namespace Moho.Benchmarks;

/// <summary>The program as a whole process, by the clock, on records that the system has in its cache.</summary>
internal static class JobBenchmark
{
    private const int Distinct = 20,
        Copies = 5,
        Records = Distinct * Copies * Workspace.Events,
        Rounds = 3;

    private static readonly string[] Classical =
    [
        "--skip",
        "qc,denoise,report",
        "--set",
        "crust.methods=hk-stack,hk-phase-weighted",
    ];

    [Benchmark(
        "job PYTHON",
        "From 10,000 SAC records to RFs and a classical H-kappa, beside seispy's own pipeline, on one thread and on two."
    )]
    public static void BesideSeispy(string[] args)
    {
        using Workspace work = new();
        string records = work.Repeat(work.Simulate("distinct", Workspace.Stations(Distinct)), "records", 0, Copies);
        string station = Directory.GetDirectories(records).Order().First();
        List<(double Seispy, Cost One, Cost Two, Cost Again)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            string[] Job(int threads) =>
                ["run", records, "-o", work[$"survey-{round}-{threads}"], "--threads", $"{threads}", .. Classical];
            Workspace.Warm(station);
            var peer = JsonSerializer.Deserialize<Pipeline>(
                Timing.Run(
                    Workspace.Python(args),
                    Timing.Beside("seispy_pipeline.py"),
                    station,
                    work[$"seispy-{round}"]
                ),
                Timing.Json
            )!;
            Workspace.Warm(records);
            rounds.Add((peer.Seconds * Records / Workspace.Events, Measure(Job(1)), Measure(Job(2)), Measure(Job(1))));
            Compare(
                peer,
                work[$"seispy-{round}"],
                work[$"survey-{round}-1"],
                StationId.Parse(Path.GetFileName(station)),
                work[$"imported-{round}"]
            );
            if (
                File.ReadAllText(work[$"survey-{round}-1/crust.csv"])
                != File.ReadAllText(work[$"survey-{round}-2/crust.csv"])
            )
            {
                throw new InvalidOperationException("One thread and two gave different results.");
            }
        }

        double Median(Func<(double Seispy, Cost One, Cost Two, Cost Again), double> figure) =>
            Timing.Median(rounds.Select(figure));
        Console.WriteLine(
            $"""
            | {Records:N0} records | Time | Ratio |
            |---|---|---|
            | seispy, scaled from one station | {Median(round => round.Seispy):N0} s | |
            | Moho, one thread | {Median(round => round.One.Seconds):0.0} s | {Median(round =>
                round.Seispy / round.One.Seconds
            ):0} times seispy's speed |
            | Moho, two threads | {Median(round => round.Two.Seconds):0.0} s | {Median(round =>
                round.One.Seconds / round.Two.Seconds
            ):0.00} times one thread's |
            | Moho again, with nothing changed | {Median(round => round.Again.Seconds):0.00} s | {100
                * Median(round => round.Again.Seconds / round.One.Seconds):0.0} % of the first run |
            """
        );
    }

    [Benchmark("stages", "Each stage's time and memory on 10,000 records, on one thread.")]
    public static void Stages(string[] _)
    {
        using Workspace work = new();
        string records = work.Repeat(work.Simulate("distinct", Workspace.Stations(Distinct)), "records", 0, Copies),
            survey = work["survey"];
        Workspace.Warm(records);
        Console.WriteLine("| Command | Time | Peak memory |\n|---|---|---|");
        foreach (
            string[] command in (string[][])
                [
                    ["compute", records, "-o", survey],
                    ["qc", survey],
                    ["denoise", survey],
                    ["hk", survey],
                    ["report", survey],
                ]
        )
        {
            Console.WriteLine($"| `moho {command[0]}` | {Measure([.. command, "--threads", "1"])} |");
        }
    }

    [Benchmark(
        "scale",
        "Time and memory from 10,000 to 100,000 records, for the classical job and the whole one. It writes 8 GB, and takes half an hour on two cores."
    )]
    public static void Scale(string[] _)
    {
        using Workspace work = new();
        string distinct = work.Simulate("distinct", Workspace.Stations(Distinct));
        string few = work.Repeat(distinct, "few", 0, Copies),
            more = work.Repeat(distinct, "more", Copies, 9 * Copies);
        Console.WriteLine(
            "| Job | Records | Time | Peak memory | Again, with nothing changed |\n|---|---|---|---|---|"
        );
        foreach (var (name, options) in new[] { ("Classical", Classical), ("Whole", []) })
        {
            (Cost First, Cost Again) Run(int count, params string[] inputs)
            {
                string[] job = ["run", .. inputs, "-o", work["survey"], .. options];
                Workspace.Warm(inputs);
                (Cost, Cost) costs = (Measure(job), Measure(job));
                if (File.ReadLines(work["survey/receiver-functions.csv"]).Count() - 1 < 0.99 * count)
                    throw new InvalidOperationException("Not every record gave an RF.");
                Directory.Delete(work["survey"], recursive: true);
                Console.Error.WriteLine($"{name}, {count:N0} records: {costs.Item1}");
                return costs;
            }

            Cost Print(int count, List<(Cost First, Cost Again)> runs)
            {
                Cost median = new(
                    Timing.Median(runs.Select(run => run.First.Seconds)),
                    (long)Timing.Median(runs.Select(run => (double)run.First.PeakBytes))
                );
                Console.WriteLine(
                    $"| {name} | {count:N0} | {median} | {Timing.Median(runs.Select(run => run.Again.Seconds)):0.00} s |"
                );
                return median;
            }

            var rounds = Enumerable
                .Range(0, Rounds)
                .Select(_ => (Small: Run(Records, few), Large: Run(10 * Records, few, more)))
                .ToList();
            Cost small = Print(Records, rounds.ConvertAll(round => round.Small)),
                large = Print(10 * Records, rounds.ConvertAll(round => round.Large));
            Console.WriteLine(
                $"| | growth | {large.Seconds / small.Seconds:0.0}-fold | {100.0 * large.PeakBytes / small.PeakBytes - 100:0} % | |"
            );
        }
    }

    private static Cost Measure(string[] arguments)
    {
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(Workspace.Program, [.. arguments, "--quiet"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (Exception exception)
                when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the two questions.
            }
        }

        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException($"moho {arguments[0]} failed: {error.Result}");
    }

    /// <summary>seispy's RFs are read as any user's would be.</summary>
    private static void Compare(Pipeline peer, string theirs, string survey, StationId station, string imported)
    {
        Timing.Run(Workspace.Program, "compute", theirs, "-o", imported, "--quiet");
        var ours = SurveyFolder.Open(survey).ReadRfs(station);
        double[] correlations =
        [
            .. SurveyFolder
                .Open(imported)
                .ReadRfs(station)
                .Select(rf =>
                    Similarity.Correlation(
                        rf.Rf.Radial.Sample(-5, 0.1, 400),
                        ours.Single(own => own.Earthquake.IsSameAs(rf.Earthquake)).Rf.Radial.Sample(-5, 0.1, 400)
                    )
                ),
        ];
        double hKm = SurveyFolder
            .Open(survey)
            .ReadEstimates(station)
            .Single(estimate => estimate.Method == "hk-stack")
            .HKm;
        Console.Error.WriteLine(
            $"seispy made {correlations.Length} RFs, whose median correlation with ours is {Timing.Median(correlations):0.000}. Its H is {peer.HKm:0.0} km and ours {hKm:0.0}."
        );
        if (
            correlations.Length < 0.95 * ours.Count
            || !(Timing.Median(correlations) >= 0.95)
            || Math.Abs(hKm - peer.HKm) > 1
        )
        {
            throw new InvalidOperationException("seispy's results differ from ours, so the times cannot be compared.");
        }
    }

    private sealed record Pipeline(double Seconds, double HKm);

    private sealed record Cost(double Seconds, long PeakBytes)
    {
        public override string ToString() => $"{Seconds:0.0} s | {PeakBytes >> 20} MB";
    }
}
