using System.Text.Json;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Workflow;

namespace Moho.Benchmarks;

/// <summary>The program as a whole process, by the clock, on records that the system has in its cache.</summary>
internal static class JobBenchmark
{
    /// <summary>So many stations are simulated, and each is then copied under other network codes.</summary>
    private const int DistinctStations = 20;
    private const int Copies = 5;
    private const int Records = DistinctStations * Copies * Workspace.Events;
    private const int Rounds = 3;

    public static readonly string[] Classical =
    [
        "--skip",
        "qc,denoise,anisotropy,image,report",
        "--set",
        "crust.methods=hk-stack,hk-phase-weighted",
    ];

    [Benchmark(
        "job PYTHON",
        "From 10,000 SAC records to RFs and a classical H-kappa, beside seispy's own pipeline, "
            + "on one thread and on two."
    )]
    public static void BesideSeispy(string[] args)
    {
        using Workspace work = new();
        string records = work.Repeat(SimulateDistinct(work), "records", firstCopy: 0, Copies);
        List<Round> rounds = [];
        for (int round = 0; round < Rounds; round++)
            rounds.Add(RunRound(work, records, Workspace.Python(args), round));

        double Median(Func<Round, double> figure) => Timing.Median(rounds.Select(figure));
        MarkdownTable.Header($"{Records:N0} records", "Time", "Ratio");
        MarkdownTable.Row("seispy, scaled from one station", $"{Median(round => round.SeispyS):N0} s", "");
        MarkdownTable.Row(
            "Moho, one thread",
            $"{Median(round => round.OneThreadS):0.0} s",
            $"{Median(round => round.SeispyS / round.OneThreadS):0} times seispy's speed"
        );
        MarkdownTable.Row(
            "Moho, two threads",
            $"{Median(round => round.TwoThreadsS):0.0} s",
            $"{Median(round => round.OneThreadS / round.TwoThreadsS):0.00} times one thread's"
        );
        MarkdownTable.Row(
            "Moho again, with nothing changed",
            $"{Median(round => round.AgainS):0.00} s",
            $"{100 * Median(round => round.AgainS / round.OneThreadS):0.0} % of the first run"
        );
    }

    [Benchmark("stages", "Each stage's time and memory on 10,000 records, on one thread.")]
    public static void Stages(string[] _)
    {
        using Workspace work = new();
        string records = work.Repeat(SimulateDistinct(work), "records", firstCopy: 0, Copies);
        string survey = work["survey"];
        string[][] commands =
        [
            ["compute", records, "-o", survey],
            ["qc", survey],
            ["denoise", survey],
            ["hk", survey],
            ["image", survey],
            ["report", survey],
        ];

        Workspace.Warm(records);
        MarkdownTable.Header("Command", "Time", "Peak memory");
        foreach (string[] command in commands)
        {
            ProcessCost cost = ProcessCost.Measure([.. command, "--threads", "1"]);
            MarkdownTable.Row($"`moho {command[0]}`", cost.Time, cost.Memory);
        }
    }

    [Benchmark(
        "scale",
        "Time and memory from 10,000 to 100,000 records, for the classical job and the whole one. "
            + "It writes 8 GB, and takes half an hour on two cores."
    )]
    public static void Scale(string[] _)
    {
        using Workspace work = new();
        string distinct = SimulateDistinct(work);
        string few = work.Repeat(distinct, "few", firstCopy: 0, Copies);
        string more = work.Repeat(distinct, "more", firstCopy: Copies, 9 * Copies);

        MarkdownTable.Header("Job", "Records", "Time", "Peak memory", "Again, with nothing changed");
        foreach (var (name, options) in new[] { ("Classical", Classical), ("Whole", []) })
        {
            SizedJob smallJob = new(name, Records, [few], options);
            SizedJob largeJob = new(name, 10 * Records, [few, more], options);
            List<RunAndRerun> smallRuns = [];
            List<RunAndRerun> largeRuns = [];
            for (int round = 0; round < Rounds; round++)
            {
                smallRuns.Add(RunTwice(work, smallJob));
                largeRuns.Add(RunTwice(work, largeJob));
            }

            ProcessCost small = PrintMedian(smallJob, smallRuns);
            ProcessCost large = PrintMedian(largeJob, largeRuns);
            double timeGrowth = large.Seconds / small.Seconds;
            double memoryGrowthPercent = 100.0 * large.PeakBytes / small.PeakBytes - 100;
            MarkdownTable.Row("", "growth", $"{timeGrowth:0.0}-fold", $"{memoryGrowthPercent:0} %", "");
        }
    }

    private static string SimulateDistinct(Workspace work) =>
        work.Simulate("distinct", Workspace.Stations(DistinctStations));

    /// <summary>seispy works on one station, and its time is scaled to all of them.</summary>
    private static Round RunRound(Workspace work, string records, string python, int round)
    {
        string stationFolder = Directory.GetDirectories(records).Order().First();
        string seispyRfs = work[$"seispy-{round}"];
        Workspace.Warm(stationFolder);
        string printed = Timing.Run(python, Timing.Beside("seispy_pipeline.py"), stationFolder, seispyRfs);
        SeispyResult peer = JsonSerializer.Deserialize<SeispyResult>(printed, Timing.Json)!;

        string Survey(int threads) => work[$"survey-{round}-{threads}"];
        double Seconds(int threads) =>
            ProcessCost
                .Measure(["run", records, "-o", Survey(threads), "--threads", $"{threads}", .. Classical])
                .Seconds;
        Workspace.Warm(records);
        Round times = new(
            SeispyS: peer.Seconds * Records / Workspace.Events,
            OneThreadS: Seconds(threads: 1),
            TwoThreadsS: Seconds(threads: 2),
            AgainS: Seconds(threads: 1)
        );

        // seispy's RFs are read as any user's would be.
        string imported = work[$"imported-{round}"];
        Timing.Run(Workspace.Program, "compute", seispyRfs, "-o", imported, "--quiet");
        StationId station = StationId.Parse(Path.GetFileName(stationFolder));
        Compare(SurveyFolder.Open(Survey(threads: 1)), SurveyFolder.Open(imported), peer.HKm, station);

        string CrustTable(int threads) => File.ReadAllText(Path.Combine(Survey(threads), "crust.csv"));
        if (CrustTable(threads: 1) != CrustTable(threads: 2))
            throw new InvalidOperationException("One thread and two gave different results.");
        return times;
    }

    private static void Compare(SurveyFolder ours, SurveyFolder theirs, double theirHKm, StationId station)
    {
        var ourRfs = ours.ReadRfs(station);
        static float[] Window(SurveyRf rf) => rf.Rf.Radial.Sample(startS: -5, intervalS: 0.1, count: 400);
        double Correlation(SurveyRf theirRf)
        {
            SurveyRf ourRf = ourRfs.Single(rf => rf.Earthquake.IsSameAs(theirRf.Earthquake));
            return Similarity.Correlation(Window(theirRf), Window(ourRf));
        }

        double[] correlations = [.. theirs.ReadRfs(station).Select(Correlation)];
        double median = Timing.Median(correlations);
        double ourHKm = ours.ReadEstimates(station).Single(estimate => estimate.Method == "hk-stack").HKm;
        Console.Error.WriteLine(
            $"seispy made {correlations.Length} RFs, whose median correlation with ours is {median:0.000}. "
                + $"Its H is {theirHKm:0.0} km and ours {ourHKm:0.0}."
        );

        bool hasSameRfs = correlations.Length >= 0.95 * ourRfs.Count && median >= 0.95;
        if (!hasSameRfs || Math.Abs(ourHKm - theirHKm) > 1)
            throw new InvalidOperationException("seispy's results differ from ours, so the times cannot be compared.");
    }

    private static RunAndRerun RunTwice(Workspace work, SizedJob job)
    {
        string[] arguments = ["run", .. job.Inputs, "-o", work["survey"], .. job.Options];
        Workspace.Warm(job.Inputs);
        ProcessCost first = ProcessCost.Measure(arguments);
        ProcessCost again = ProcessCost.Measure(arguments);

        int rfs = File.ReadLines(work["survey/receiver-functions.csv"]).Count() - 1;
        if (rfs < 0.99 * job.RecordCount)
            throw new InvalidOperationException("Not every record gave an RF.");
        Directory.Delete(work["survey"], recursive: true);
        Console.Error.WriteLine($"{job.Name}, {job.RecordCount:N0} records: {first.Time} | {first.Memory}");
        return new(first, again);
    }

    private static ProcessCost PrintMedian(SizedJob job, List<RunAndRerun> runs)
    {
        ProcessCost first = ProcessCost.Median(runs.ConvertAll(run => run.First));
        ProcessCost again = ProcessCost.Median(runs.ConvertAll(run => run.Again));
        MarkdownTable.Row(job.Name, $"{job.RecordCount:N0}", first.Time, first.Memory, $"{again.Seconds:0.00} s");
        return first;
    }

    /// <summary>What seispy_pipeline.py prints.</summary>
    private sealed record SeispyResult(double Seconds, double HKm);

    /// <summary>The times of one round of the comparison with seispy.</summary>
    private sealed record Round(double SeispyS, double OneThreadS, double TwoThreadsS, double AgainS);

    /// <summary>One <c>moho run</c> of the scale benchmark.</summary>
    private sealed record SizedJob(string Name, int RecordCount, string[] Inputs, string[] Options);

    /// <summary>A run into an empty folder, and the same again with nothing changed.</summary>
    private sealed record RunAndRerun(ProcessCost First, ProcessCost Again);
}
