using System.Diagnostics;
using System.Text.Json;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>Moho and its peers in turn, on the same simulated records, with the results compared before the times are.</summary>
internal static class SpeedBenchmark
{
    private const int Stations = 30,
        Records = Stations * Workspace.Events,
        Rounds = 3;

    /// <summary>The peers deconvolve this many of the records; their time for all is scaled from that.</summary>
    private const int Sample = 30;

    [Benchmark("speed PYTHON", "Deconvolution, stacking and moho compute beside seispy and rf.")]
    public static void Run(string[] args)
    {
        using Workspace work = new();
        IReadOnlyList<SimulatedStation> stations = Workspace.Stations(Stations);
        string python = Workspace.Python(args),
            records = work.Simulate("records", stations),
            job = work["job.json"];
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
        File.WriteAllText(
            job,
            JsonSerializer.Serialize(
                new
                {
                    Windows = windows.Select(window =>
                        new[] { window.Vertical.Samples, window.Radial.Samples, window.Transverse!.Samples }
                    ),
                    Rfs = rfs.Select(rf => rf.Radial.Samples),
                    Slowness = rfs.Select(rf => rf.Ray.Slowness.SecondsPerKm),
                },
                Timing.Json
            )
        );

        DeconvolutionSettings allSpikes = new() { MinImprovementPercent = 0 };
        Waveform[] Deconvolve() =>
            [
                .. windows.Select(window =>
                    new IterativeDeconvolution(window.Vertical, allSpikes).Deconvolve(window.Radial).Waveform
                ),
            ];
        HkSurface Stack() => HkStack.Surface(rfs, new());

        List<(PeerResult Peer, double Iterative, double Stack, double Compute)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            PeerResult peer = JsonSerializer.Deserialize<PeerResult>(
                Timing.Run(python, Timing.Beside("speed_peers.py"), job),
                Timing.Json
            )!;
            Compare(peer, Deconvolve(), Stack());
            rounds.Add(
                (
                    peer,
                    Timing.Seconds(() => Deconvolve()) / windows.Length,
                    Timing.Seconds(() => Stack()),
                    Compute(records, work[$"survey-{round}"])
                )
            );
        }

        void Row(string task, string peerName, IEnumerable<(double Ours, double Theirs)> pairs) =>
            Console.WriteLine(
                $"| {task} | {1000 * Timing.Median(pairs.Select(pair => pair.Ours)):#,0.###} ms | {peerName} {1000 * Timing.Median(pairs.Select(pair => pair.Theirs)):#,0.#} ms | {Timing.Median(pairs.Select(pair => pair.Theirs / pair.Ours)):0} |"
            );
        Console.WriteLine("| Task | Moho | Peer | Ratio |\n|---|---|---|---|");
        Row("One iterative deconvolution, 400 spikes", "rf", rounds.Select(round => (round.Iterative, round.Peer.RfS)));
        Row("The same", "seispy", rounds.Select(round => (round.Iterative, round.Peer.SeispyS)));
        Row(
            $"H-κ stack of {rfs.Length} RFs, 501 × 121",
            "seispy",
            rounds.Select(round => (round.Stack, round.Peer.StackS))
        );
        Row(
            $"`moho compute`, {Records:N0} SAC records",
            "seispy",
            rounds.Select(round => (round.Compute, round.Peer.SeispyPairS * Records))
        );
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
        double Agreement(float[][] theirs) =>
            Timing.Median(
                ours.Zip(theirs, (a, b) => Similarity.Correlation(a.Samples.AsSpan(0, 601), b.AsSpan(0, 601)))
            );
        double seispy = Agreement(peer.SeispyRfs),
            rf = Agreement(peer.RfRfs),
            stack = Similarity.Correlation(surface.Values, peer.Surface);
        Console.Error.WriteLine(
            $"Correlation with seispy's RFs {seispy:0.0000}, with rf's {rf:0.0000}, with seispy's stack {stack:0.0000}."
        );
        if (!(Math.Min(seispy, Math.Min(rf, stack)) >= 0.97))
        {
            throw new InvalidOperationException(
                "The peers' results differ from ours, so the times cannot be compared."
            );
        }
    }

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
