using System.Text.Json;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>From SAC records to stored S RFs, by Moho and by seispy's own pipeline.</summary>
internal static class SSpeedBenchmark
{
    private const int Stations = 20;
    private const int Rounds = 3;

    /// <summary>Moho also gets the records so many times over, since at first its start-up is half of its time.</summary>
    private const int Copies = 10;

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
        string many = work.Repeat(records, "many", firstCopy: 0, Copies);
        Workspace.Warm(records, many);
        RfCost[] own = [Compute(records, work["few"]), Compute(many, work["more"])];
        string printed = Timing.Run(Workspace.Python(args), Timing.Beside("seispy_s.py"), records, work["seispy"]);
        var peer = JsonSerializer.Deserialize<RfCost>(printed, Timing.Json)!;

        static double Rate(RfCost cost) => cost.RfCount / cost.Seconds;
        MarkdownTable.Header("Program", "S RFs", "Processor time", "Times seispy's rate");
        MarkdownTable.Row("seispy", $"{peer.RfCount:N0}", $"{peer.Seconds:0.0} s", "");
        foreach (RfCost cost in own)
            MarkdownTable.Row("Moho", $"{cost.RfCount:N0}", $"{cost.Seconds:0.0} s", $"{Rate(cost) / Rate(peer):0}");
    }

    private static RfCost Compute(string records, string survey)
    {
        ProcessCost Round(int round) =>
            ProcessCost.Measure(["compute", records, "-o", $"{survey}-{round}", "--phase", "S", "--threads", "1"]);

        ProcessCost cost = ProcessCost.Median([.. Enumerable.Range(0, Rounds).Select(Round)]);
        return new(cost.ProcessorSeconds, File.ReadLines($"{survey}-0/receiver-functions.csv").Count() - 1);
    }
}
