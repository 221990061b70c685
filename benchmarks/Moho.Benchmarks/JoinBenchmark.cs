using System.Diagnostics;
using Moho.Experiments.HKappa;
using Moho.Experiments.Sets;
using Moho.Learning.Crust;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Joining;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>The cost of <c>hk-array</c> for a square of stations whose rows are copies of one simulated line.</summary>
internal static class JoinBenchmark
{
    private const int Rows = 50;
    private const double SpacingDeg = 0.045;

    [Benchmark("join", "Time and memory of joining 2,000 stations.")]
    public static void Run(string[] _)
    {
        using CrustModel network = CrustModel.Shipped();
        NetworkEstimate Assess(SimulatedStation station)
        {
            ReceiverFunction[] rfs =
            [
                .. station.Records().Select(record => Processing.Standard.Apply(record.Noisy, record.Ray)),
            ];
            return network.Assess(rfs, new(), vpErrorKmS: 0.1, elevation: null);
        }

        TestLine line = TestLine.Draw(seed: 1, index: 0, SignalLibrary.Empty);
        long[] earthquakes = ArrayStation.Identify(line.Stations[0].Earthquakes);
        ArrayStation Copy(NetworkEstimate own, int row, int column)
        {
            var probability = own.Evidence!.Probability;
            var evidence = own.Evidence with { Probability = probability with { Values = [.. probability.Values] } };
            return new(new Position(10 + SpacingDeg * row, SpacingDeg * column), earthquakes, evidence, own.Estimate);
        }

        NetworkEstimate[] alone = [.. line.Stations.Select(Assess)];
        ArrayStation[] square =
        [
            .. Enumerable.Range(0, Rows).SelectMany(row => alone.Select((own, column) => Copy(own, row, column))),
        ];

        TimeSpan before = Environment.CpuUsage.TotalTime;
        int joined = ArrayEstimate.Of(square, new()).Count(estimate => estimate is not null);
        double seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        using Process process = Process.GetCurrentProcess();
        MarkdownTable.Header("Stations", "Joined", "Processor time (s)", "Peak memory, with libtorch (MB)");
        MarkdownTable.Row($"{square.Length:N0}", $"{joined:N0}", $"{seconds:0.0}", $"{process.PeakWorkingSet64 >> 20}");
    }
}
