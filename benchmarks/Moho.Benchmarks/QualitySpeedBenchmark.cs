using System.Runtime.InteropServices;
using System.Text.Json;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>
/// One network's weights and input in Moho and in PyTorch in turn,
/// with the probabilities compared before the times are.
/// </summary>
internal static class QualitySpeedBenchmark
{
    private const int Stations = 8;
    private const int Events = 128;
    private const int Rounds = 3;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    [Benchmark(
        "qc-speed PYTHON [MODEL...]",
        "Scoring by the shipped model, and by any cnn or cnn-bilstm given, beside the same network in PyTorch."
    )]
    public static void Run(string[] args)
    {
        string python = args.FirstOrDefault()
            ?? throw new ArgumentException("Give the path of a Python that can import torch.");
        StationPrior prior = new() { MinEvents = Events, MaxEvents = Events };
        ReceiverFunction[] RfsOf(int index) => [.. SimulatedRfs.Of(prior.Draw(1, index)).Select(pair => pair.Noisy)];
        ReceiverFunction[][] stations = [.. Enumerable.Range(0, Stations).Select(RfsOf)];

        MarkdownTable.Header("Network", "Moho, RFs a second", "PyTorch", "Ratio", "Moho, with the input's preparation");
        using Workspace work = new();
        using (QualityModel shipped = QualityModel.Shipped())
            Measure(shipped, stations, python, work);
        foreach (string path in args.Skip(1))
        {
            using QualityModel model = QualityModel.Load(path);
            Measure(model, stations, python, work);
        }
    }

    private static void Measure(QualityModel model, ReceiverFunction[][] stations, string python, Workspace work)
    {
        string weights = work["model.safetensors"];
        string input = work["rows.f32"];
        float[][] rows = [.. stations.SelectMany(model.Preparation.Rows)];
        model.Save(weights);
        File.WriteAllBytes(input, MemoryMarshal.AsBytes(rows.SelectMany(row => row).ToArray().AsSpan()));

        List<Round> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            string printed = Timing.Run(python, Timing.Beside("qc_speed_peer.py"), weights, input, $"{rows.Length}");
            PeerResult peer = JsonSerializer.Deserialize<PeerResult>(printed, Json)!;
            Compare(model, rows, peer);
            double oursS = Timing.Seconds(() => model.ScoreRows(rows));
            double withPreparationS = Timing.Seconds(() => Array.ForEach(stations, station => model.Score(station)));
            rounds.Add(new(oursS, peer.Seconds, withPreparationS));
        }

        double Median(Func<Round, double> figure) => Timing.Median(rounds.Select(figure));
        string Rate(Func<Round, double> seconds) => $"{rows.Length / Median(seconds):N0}";
        MarkdownTable.Row(
            Names.Word(model.Architecture.Network),
            Rate(round => round.OursS),
            Rate(round => round.TheirsS),
            $"{Median(round => round.TheirsS / round.OursS):0.0}",
            Rate(round => round.WithPreparationS)
        );
    }

    private static void Compare(QualityModel model, float[][] rows, PeerResult peer)
    {
        double difference = model
            .ScoreRows(rows)
            .Zip(peer.Logits, (ours, logit) => Math.Abs(ours - model.Calibration.Probability(logit)))
            .Max();
        bool agrees = peer.Logits.Length == rows.Length && difference < 1e-3;
        if (!agrees)
        {
            throw new InvalidOperationException(
                $"PyTorch's probabilities differ from ours by {difference}, so the times cannot be compared."
            );
        }
    }

    /// <summary>What qc_speed_peer.py prints.</summary>
    private sealed record PeerResult(double Seconds, double[] Logits);

    /// <summary>The times to score all the RFs once.</summary>
    private sealed record Round(double OursS, double TheirsS, double WithPreparationS);
}
