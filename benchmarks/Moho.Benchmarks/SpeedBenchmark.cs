using System.Diagnostics;
using System.Text.Json;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>
/// Moho and its peers in turn, on the same simulated records, with the results compared before the times are.
/// </summary>
internal static class SpeedBenchmark
{
    private const int Stations = 30;
    private const int Records = Stations * Workspace.Events;
    private const int Rounds = 3;

    /// <summary>RFs are compared over their first minute.</summary>
    private const int ComparedSamples = 601;

    /// <summary>The peers deconvolve this many of the records; their time for all is scaled from that.</summary>
    private const int Sample = 30;

    [Benchmark("speed PYTHON", "Deconvolution, stacking and moho compute beside seispy and rf.")]
    public static void Run(string[] args)
    {
        using Workspace work = new();
        IReadOnlyList<SimulatedStation> stations = Workspace.Stations(Stations);
        string python = Workspace.Python(args);
        string records = work.Simulate("records", stations);
        string job = work["job.json"];
        SimulatedRecord[] simulated = [.. stations.SelectMany(station => station.Records().Take(10))];
        RecordSettings cut = new();
        Seismogram[] windows =
        [
            .. simulated
                .Where((_, i) => i % (simulated.Length / Sample) == 0)
                .Take(Sample)
                .Select(record => record.Noisy.Prepare(record.Ray, cut).Window(cut)),
        ];
        ReceiverFunction[] rfs =
        [
            .. simulated.Select(record =>
                ReceiverFunction.Compute(record.Noisy.Prepare(record.Ray, cut), record.Ray, cut, new())
            ),
        ];
        WriteJob(job, windows, rfs);

        DeconvolutionSettings allSpikes = new() { MinImprovementPercent = 0 };
        Waveform[] Deconvolve() =>
            [
                .. windows.Select(window =>
                    new IterativeDeconvolution(window.Vertical, allSpikes).Deconvolve(window.Radial).Waveform
                ),
            ];
        HkSurface Stack() => HkStack.Surface(rfs, new());

        List<Round> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            string printed = Timing.Run(python, Timing.Beside("speed_peers.py"), job);
            PeerResult peer = JsonSerializer.Deserialize<PeerResult>(printed, Timing.Json)!;
            Compare(peer, Deconvolve(), Stack());
            double iterativeS = Timing.Seconds(() => Deconvolve()) / windows.Length;
            double stackS = Timing.Seconds(() => Stack());
            double computeS = Compute(records, work[$"survey-{round}"]);
            rounds.Add(new(peer, iterativeS, stackS, computeS));
        }

        Print(rounds, rfs.Length);
    }

    /// <summary>The input of speed_peers.py.</summary>
    private static void WriteJob(string path, Seismogram[] windows, ReceiverFunction[] rfs)
    {
        static float[][] Components(Seismogram window) =>
            [window.Vertical.Samples, window.Radial.Samples, window.Transverse!.Samples];
        var job = new
        {
            Windows = windows.Select(Components),
            Rfs = rfs.Select(rf => rf.Radial.Samples),
            Slowness = rfs.Select(rf => rf.Ray.Slowness.SecondsPerKm),
        };
        File.WriteAllText(path, JsonSerializer.Serialize(job, Timing.Json));
    }

    private static void Print(List<Round> rounds, int stackedRfs)
    {
        void Row(string task, string peerName, Func<Round, double> oursS, Func<PeerResult, double> theirsS)
        {
            double oursMs = 1000 * Timing.Median(rounds.Select(oursS));
            double theirsMs = 1000 * Timing.Median(rounds.Select(round => theirsS(round.Peer)));
            double ratio = Timing.Median(rounds.Select(round => theirsS(round.Peer) / oursS(round)));
            MarkdownTable.Row(task, $"{oursMs:#,0.###} ms", $"{peerName} {theirsMs:#,0.#} ms", $"{ratio:0}");
        }

        MarkdownTable.Header("Task", "Moho", "Peer", "Ratio");
        Row("One iterative deconvolution, 400 spikes", "rf", round => round.IterativeS, peer => peer.RfS);
        Row("The same", "seispy", round => round.IterativeS, peer => peer.SeispyS);
        Row($"H-κ stack of {stackedRfs} RFs, 501 × 121", "seispy", round => round.StackS, peer => peer.StackS);
        string compute = $"`moho compute`, {Records:N0} SAC records";
        Row(compute, "seispy", round => round.ComputeS, peer => peer.SeispyPairS * Records);
    }

    /// <summary>By the clock, as a whole process, into a new folder.</summary>
    private static double Compute(string records, string survey)
    {
        Stopwatch clock = Stopwatch.StartNew();
        string summary = Timing.Run(Workspace.Program, "compute", records, "-o", survey, "--threads", "1");
        return summary.StartsWith($"{Records:N0} RFs", StringComparison.Ordinal)
            ? clock.Elapsed.TotalSeconds
            : throw new InvalidOperationException($"Not every record gave an RF: {summary}");
    }

    private static void Compare(PeerResult peer, Waveform[] ours, HkSurface surface)
    {
        static double Correlation(Waveform own, float[] other) =>
            Similarity.Correlation(own.Samples.AsSpan(0, ComparedSamples), other.AsSpan(0, ComparedSamples));
        double seispy = Timing.Median(ours.Zip(peer.SeispyRfs, Correlation));
        double rf = Timing.Median(ours.Zip(peer.RfRfs, Correlation));
        double stack = Similarity.Correlation(surface.Values, peer.Surface);
        Console.Error.WriteLine(
            $"Correlation with seispy's RFs {seispy:0.0000}, with rf's {rf:0.0000}, with seispy's stack {stack:0.0000}."
        );
        bool agrees = Math.Min(seispy, Math.Min(rf, stack)) >= 0.97;
        if (!agrees)
        {
            throw new InvalidOperationException(
                "The peers' results differ from ours, so the times cannot be compared."
            );
        }
    }

    /// <summary>One round's times: the peers', then ours.</summary>
    private sealed record Round(PeerResult Peer, double IterativeS, double StackS, double ComputeS);

    /// <summary>What speed_peers.py prints.</summary>
    private sealed record PeerResult(
        double SeispyS,
        double RfS,
        double SeispyPairS,
        double StackS,
        float[][] SeispyRfs,
        float[][] RfRfs,
        float[] Surface
    );
}
