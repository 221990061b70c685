using System.Runtime.InteropServices;
using System.Text.Json;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>One network's weights and input in Moho and in PyTorch in turn, with the probabilities compared before the times are.</summary>
internal static class QualitySpeedBenchmark
{
    private const int Stations = 8,
        Events = 128,
        Rounds = 3;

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
        ReceiverFunction[][] stations =
        [
            .. Enumerable
                .Range(0, Stations)
                .Select(index =>
                    prior
                        .Draw(1, index)
                        .Records()
                        .Select(record => record.ReceiverFunctions(new(), new()).Value?.Noisy)
                        .OfType<ReceiverFunction>()
                        .ToArray()
                ),
        ];

        Console.WriteLine(
            "| Network | Moho, RFs a second | PyTorch | Ratio | Moho, with the input's preparation |\n|---|---|---|---|---|"
        );
        DirectoryInfo folder = Directory.CreateTempSubdirectory("moho-qc-speed-");
        try
        {
            foreach (
                QualityModel model in args.Skip(1)
                    .Select(path => QualityModel.Load(path))
                    .Prepend(QualityModel.Shipped())
            )
            {
                using (model)
                    Measure(model, stations, python, folder.FullName);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Measure(QualityModel model, ReceiverFunction[][] stations, string python, string folder)
    {
        string weights = Path.Combine(folder, "model.safetensors"),
            input = Path.Combine(folder, "rows.f32");
        float[][] rows = [.. stations.SelectMany(model.Preparation.Rows)];
        model.Save(weights);
        File.WriteAllBytes(input, MemoryMarshal.AsBytes(rows.SelectMany(row => row).ToArray().AsSpan()));

        List<(double Ours, double Theirs, double Whole)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            PeerResult peer = JsonSerializer.Deserialize<PeerResult>(
                Timing.Run(python, Timing.Beside("qc_speed_peer.py"), weights, input, $"{rows.Length}"),
                Json
            )!;
            double difference = model
                .ScoreRows(rows)
                .Zip(peer.Logits, (ours, logit) => Math.Abs(ours - model.Calibration.Probability(logit)))
                .Max();
            if (peer.Logits.Length != rows.Length || !(difference < 1e-3))
            {
                throw new InvalidOperationException(
                    $"PyTorch's probabilities differ from ours by {difference}, so the times cannot be compared."
                );
            }
            rounds.Add(
                (
                    Timing.Seconds(() => model.ScoreRows(rows)),
                    peer.Seconds,
                    Timing.Seconds(() => Array.ForEach(stations, station => model.Score(station)))
                )
            );
        }

        double Rate(IEnumerable<double> seconds) => rows.Length / Timing.Median(seconds);
        Console.WriteLine(
            $"| {Names.Word(model.Architecture.Network)} | {Rate(rounds.Select(round => round.Ours)):N0} | {Rate(rounds.Select(round => round.Theirs)):N0} "
                + $"| {Timing.Median(rounds.Select(round => round.Theirs / round.Ours)):0.0} | {Rate(rounds.Select(round => round.Whole)):N0} |"
        );
    }

    private sealed record PeerResult(double Seconds, double[] Logits);
}
