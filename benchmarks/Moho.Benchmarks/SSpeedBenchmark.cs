using System.Text.Json;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>From SAC records to stored S RFs, by Moho and by seispy's own pipeline, each on all of the records.</summary>
internal static class SSpeedBenchmark
{
    private const int Stations = 20;

    [Benchmark("speed-s PYTHON", "Records to S RFs beside seispy, on one thread.")]
    public static void Run(string[] args)
    {
        using Workspace work = new();
        StationPrior prior = new()
        {
            Conditions = new RecordingConditions { FaultChance = 0 }.ForS() with
            {
                SampleRateHz = 20,
                BeforeS = 120,
                AfterS = 90,
            },
            Crust = new() { DipChance = 0, AnisotropyChance = 0 },
            MinMagnitude = 5.5,
        };
        string records = work.Simulate("records", prior.DrawArray(seed: 1, Stations, Workspace.Events));
        Workspace.Warm(records);

        ProcessCost own = ProcessCost.Median([
            .. Enumerable
                .Range(0, 3)
                .Select(round =>
                    ProcessCost.Measure([
                        "compute",
                        records,
                        "-o",
                        work[$"survey-{round}"],
                        "--phase",
                        "S",
                        "--threads",
                        "1",
                    ])
                ),
        ]);
        int ownCount = File.ReadLines(Path.Combine(work["survey-0"], "receiver-functions.csv")).Count() - 1;
        string printed = Timing.Run(Workspace.Python(args), Timing.Beside("seispy_s.py"), records, work["seispy"]);
        var peer = JsonSerializer.Deserialize<PeerCost>(printed, Timing.Json)!;

        MarkdownTable.Header("Program", "S RFs", "Processor time (s)");
        MarkdownTable.Row("seispy", $"{peer.RfCount:N0}", $"{peer.Seconds:0.0}");
        MarkdownTable.Row("`moho compute --phase S`", $"{ownCount:N0}", $"{own.ProcessorSeconds:0.00}");
        Console.WriteLine($"\nMoho is {peer.Seconds / own.ProcessorSeconds:0} times as fast, with its start-up.");
    }
}
