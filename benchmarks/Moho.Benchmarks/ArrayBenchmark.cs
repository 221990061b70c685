using System.Text.Json;

namespace Moho.Benchmarks;

/// <summary>The whole job on a real array, whose SAC files lie in a folder for each station.</summary>
internal static class ArrayBenchmark
{
    private const int Rounds = 3;

    [Benchmark("array RECORDS RELEASE", "The whole job beside the first release's moho, and on two threads.")]
    public static void BesideRelease(string[] args)
    {
        Print(
            args[0],
            new("0.1.0", [], Program: args[1]),
            new("The same five stages", ["--skip", "anisotropy,image"]),
            new("The whole job", []),
            new("The whole job on two threads", [], Threads: 2)
        );
    }

    [Benchmark("array-seispy RECORDS PYTHON", "The whole job beside seispy's own pipeline, each on every record.")]
    public static void BesideSeispy(string[] args)
    {
        Print(args[0], new("RFs and two classical stacks", JobBenchmark.Classical), new("The whole job", []));

        using Workspace work = new();
        string printed = Timing.Run(args[1], Timing.Beside("seispy_array.py"), args[0], work["seispy"]);
        var peer = JsonSerializer.Deserialize<RfCost>(printed, Timing.Json)!;
        MarkdownTable.Row("seispy: RFs and one stack", $"{peer.RfCount:N0}", $"{peer.Seconds:0.0} s", "", "", "");
    }

    /// <summary>The jobs take turns, so that a busy spell of the machine slows them all.</summary>
    private static void Print(string records, params Job[] jobs)
    {
        using Workspace work = new();
        Workspace.Warm(records);
        List<ProcessCost>[] costs = Array.ConvertAll(jobs, _ => new List<ProcessCost>());
        for (int round = 0; round < Rounds; round++)
        {
            foreach (var (index, job) in jobs.Index())
                costs[index].Add(job.Run(records, work[$"{index}-{round}"]));
        }

        MarkdownTable.Header("Job", "RFs", "Processor time", "By the clock", "Peak memory", "Report");
        foreach (var (index, job) in jobs.Index())
        {
            ProcessCost cost = ProcessCost.Median(costs[index]);
            int rfs = File.ReadLines(work[$"{index}-0/receiver-functions.csv"]).Count() - 1;
            string report = SizeOf(new(work[$"{index}-0/report"]));
            MarkdownTable.Row(job.Name, $"{rfs:N0}", $"{cost.ProcessorSeconds:0.0} s", cost.Time, cost.Memory, report);
        }
    }

    private static string SizeOf(DirectoryInfo folder) =>
        folder.Exists
            ? $"{folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6:0.0} MB"
            : "";

    private sealed record Job(string Name, string[] Options, int Threads = 1, string? Program = null)
    {
        public ProcessCost Run(string records, string survey) =>
            ProcessCost.Measure(["run", records, "-o", survey, "--threads", $"{Threads}", .. Options], Program);
    }
}
