using System.Text.Json;
using Moho.Workflow;

namespace Moho.Benchmarks;

/// <summary>One simulated station's RFs go to the other programs and come back from them. Every path must end in the same H.</summary>
internal static class ExchangeCheck
{
    [Benchmark(
        "exchange PYTHON",
        "seispy, rf, ObsPy and h5py read our exports, and we read the RFs that seispy and rf write."
    )]
    public static void Run(string[] args)
    {
        using Workspace work = new();
        var stations = Workspace.Stations(1);
        string records = work.Simulate("records", stations),
            station = $"{stations[0].Simulator.Station}";
        double Stacked(string input, string survey)
        {
            Timing.Run(
                Workspace.Program,
                "run",
                input,
                "-o",
                survey,
                "--skip",
                "qc,denoise,report",
                "--set",
                "crust.methods=hk-stack",
                "--quiet"
            );
            SurveyFolder folder = SurveyFolder.Open(survey);
            return folder.ReadEstimates(folder.Stations.Single())[0].HKm;
        }

        double ours = Stacked(records, work["survey"]);
        foreach (string format in new[] { "seispy", "rf", "sac", "hdf5" })
            Timing.Run(Workspace.Program, "export", work["survey"], "-o", work[format], "--format", format);
        var paths = JsonSerializer.Deserialize<Dictionary<string, double>>(
            Timing.Run(Workspace.Python(args), Timing.Beside("exchange_peers.py"), work[""], station)
        )!;
        Timing.Run(
            Workspace.Python(args),
            Timing.Beside("seispy_pipeline.py"),
            Path.Combine(records, station),
            work["by-seispy"]
        );
        foreach (
            var (name, folder) in new[]
            {
                ("We read seispy's RFs", "by-seispy"),
                ("We read rf's RFs", "by-rf"),
                ("We read rf's RFs after moveout", "by-rf-moveout"),
            }
        )
        {
            paths[name] = Stacked(work[folder], work[$"{folder}-survey"]);
        }

        Console.WriteLine($"| Path | H (km) |\n|---|---|\n| Moho alone | {ours:0.0} |");
        foreach (var (name, hKm) in paths)
            Console.WriteLine($"| {name} | {hKm:0.0} |");
        if (paths.Values.Any(hKm => !(Math.Abs(hKm - ours) <= 0.5)))
            throw new InvalidOperationException("A path ends more than 0.5 km from our own H.");
    }
}
