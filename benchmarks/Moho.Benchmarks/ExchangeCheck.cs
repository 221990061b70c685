using System.Text.Json;
using Moho.Workflow;

namespace Moho.Benchmarks;

/// <summary>
/// One simulated station's RFs go to the other programs and come back from them. Every path must end in the same H.
/// </summary>
internal static class ExchangeCheck
{
    private const double ToleranceKm = 0.5;

    private static readonly string[] ExportFormats = ["seispy", "rf", "sac", "hdf5"];

    /// <summary>The folders of RFs that the peers' scripts write.</summary>
    private static readonly (string Name, string Folder)[] Imports =
    [
        ("We read seispy's RFs", "by-seispy"),
        ("We read rf's RFs", "by-rf"),
        ("We read rf's RFs after moveout", "by-rf-moveout"),
    ];

    [Benchmark(
        "exchange PYTHON",
        "seispy, rf, ObsPy and h5py read our exports, and we read the RFs that seispy and rf write."
    )]
    public static void Run(string[] args)
    {
        string python = Workspace.Python(args);
        using Workspace work = new();
        var stations = Workspace.Stations(1);
        string records = work.Simulate("records", stations);
        string station = $"{stations[0].Simulator.Station}";

        double ours = StackedHKm(records, work["survey"]);
        foreach (string format in ExportFormats)
            Timing.Run(Workspace.Program, "export", work["survey"], "-o", work[format], "--format", format);
        string printed = Timing.Run(python, Timing.Beside("exchange_peers.py"), work[""], station);
        var hByPath = JsonSerializer.Deserialize<Dictionary<string, double>>(printed)!;

        Timing.Run(python, Timing.Beside("seispy_pipeline.py"), Path.Combine(records, station), work["by-seispy"]);
        foreach (var (name, folder) in Imports)
            hByPath[name] = StackedHKm(work[folder], work[$"{folder}-survey"]);

        MarkdownTable.Header("Path", "H (km)");
        MarkdownTable.Row("Moho alone", $"{ours:0.0}");
        foreach (var (name, hKm) in hByPath)
            MarkdownTable.Row(name, $"{hKm:0.0}");
        if (!hByPath.Values.All(hKm => Math.Abs(hKm - ours) <= ToleranceKm))
            throw new InvalidOperationException($"A path ends more than {ToleranceKm} km from our own H.");
    }

    private static double StackedHKm(string input, string survey)
    {
        string[] stackOnly = ["--skip", "qc,denoise,image,report", "--set", "crust.methods=hk-stack"];
        Timing.Run(Workspace.Program, ["run", input, "-o", survey, .. stackOnly, "--quiet"]);
        SurveyFolder folder = SurveyFolder.Open(survey);
        return folder.ReadEstimates(folder.Stations.Single())[0].HKm;
    }
}
