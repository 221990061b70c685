using System.Text.Json;
using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

/// <summary>The joint method by Moho and by seispy, on one station's RFs in seispy's layout.</summary>
internal static class JointSplittingBenchmark
{
    [Benchmark("joint PYTHON STATION", "The joint method for anisotropy beside seispy's, on a folder of seispy's RFs.")]
    public static void Run(string[] args)
    {
        string python = Workspace.Python(args[..1]);
        using Workspace work = new();
        Timing.Run(
            Workspace.Program,
            "run",
            args[1],
            "-o",
            work["survey"],
            "--skip",
            "qc,denoise,anisotropy,image,report"
        );
        SurveyResults survey = SurveyResults.Of(Survey.Existing(work["survey"]));
        using StationResults station = survey.Open(survey.Stations.Single());
        ReceiverFunction[] rfs = [.. station.ReadRfs().Select(stored => stored.Rf)];
        CrustEstimate crust = station.ReadBestEstimate()!;

        AnisotropyEstimate Joint()
        {
            const double EndS = 12;
            IReadOnlyList<RayBin> bins = AzimuthGather.MovedOut(rfs, EndS).Bins;
            Waveform mean = Stack.Mean([.. bins.Select(bin => bin.Radial)]);
            PsWindow window = PsWindow.Near(MohoDelays.For(crust.Crust, Slowness.Reference).Ps, mean);
            return new ClassicalSplits(bins, window, new AnisotropySettings().Resamples, new SeededRandom(1)).Joint();
        }

        double ownS = Timing.Seconds(() => Joint());
        double stageS = Timing.Seconds(() => StationAnisotropy.Of(rfs, crust, new(), new SeededRandom(1)));
        AnisotropyEstimate own = Joint();
        var peer = JsonSerializer.Deserialize<PeerResult>(
            Timing.Run(python, Timing.Beside("joint_peer.py"), args[1]),
            Timing.Json
        )!;

        MarkdownTable.Header($"{rfs.Length} RFs", "Fast axis (°)", "Split (s)", "Time (s)");
        MarkdownTable.Row(
            "seispy's joint method",
            $"{peer.FastAxisDeg:0}",
            $"{peer.SplitS:0.00}",
            $"{peer.Seconds:0.0}"
        );
        MarkdownTable.Row(
            "Moho's, with its bootstrap",
            $"{own.FastAxisDeg!.Value:0}",
            $"{own.SplitS!.Value:0.00}",
            $"{ownS:0.000}"
        );
        Console.WriteLine($"\nMoho is {peer.Seconds / ownS:0} times as fast. Its whole stage takes {stageS:0.00} s.");
    }

    private sealed record PeerResult(double FastAxisDeg, double SplitS, double Seconds);
}
