using System.Text.Json;
using Moho.Workflow;

namespace Moho.Benchmarks;

/// <summary>The scripts of docs/python.md on a simulated array. What they find must be what Moho holds.</summary>
internal static class PythonExamplesCheck
{
    private const int Stations = 7;

    /// <summary>A blank figure is smaller.</summary>
    private const int LeastFigureBytes = 20_000;

    [Benchmark("python PYTHON", "Runs the examples of docs/python.md. That Python needs PyGMT, ObsPy and GeoPandas.")]
    public static void Run(string[] args)
    {
        string python = Workspace.Python(args);
        using Workspace work = new();
        string survey = work["survey"];

        // The scripts call moho by name, and PyGMT calls the Ghostscript that is installed beside Python.
        string?[] folders =
        [
            Path.GetDirectoryName(Workspace.Program),
            Path.GetDirectoryName(python),
            Environment.GetEnvironmentVariable("PATH"),
        ];
        Environment.SetEnvironmentVariable("PATH", string.Join(Path.PathSeparator, folders));
        string Example(string name, params string[] arguments) =>
            Timing.Run(python, [Timing.Beside(name), .. arguments]);

        MarkdownTable.Header("Example", "Checked");
        string summary = Example("run_moho.py", work.Simulate("records", Workspace.Stations(Stations)), survey);
        SurveyFolder folder = SurveyFolder.Open(survey);
        double[] thicknessesKm = [.. folder.Stations.Select(station => folder.ReadEstimates(station)[0].HKm)];
        double medianKm = double.Parse(summary.Split(' ')[2], null);
        Check("run_moho.py", "The median H", Math.Abs(medianKm - Timing.Median(thicknessesKm)) < 0.06);

        foreach (string name in (string[])["crust_map.py", "depth_section.py"])
        {
            Example(name, survey, work[$"{name}.png"]);
            Check(name, "A figure is drawn", new FileInfo(work[$"{name}.png"]).Length > LeastFigureBytes);
        }

        string first = $"{folder.Stations[0]}";
        int kept = File.ReadLines(Path.Combine(survey, "receiver-functions.csv"))
            .Count(row =>
                row.StartsWith($"{first},", StringComparison.Ordinal)
                && row.Contains(",true,", StringComparison.Ordinal)
            );
        string[] traces = Example("station_stream.py", survey, work["rfs"], first).Trim().Split('\n');
        Check("station_stream.py", "A trace for each kept RF", traces.Length == kept);

        Timing.Run(Workspace.Program, "export", survey, "-o", work["stations.geojson"], "--format", "geojson");
        const string ReadThicknesses = "import sys, geopandas; print(geopandas.read_file(sys.argv[1]).h_km.tolist())";
        double[] read = JsonSerializer.Deserialize<double[]>(
            Timing.Run(python, "-c", ReadThicknesses, work["stations.geojson"])
        )!;
        bool isSame =
            read.Length == Stations && read.Zip(thicknessesKm).All(pair => Math.Abs(pair.First - pair.Second) < 0.006);
        Check("GeoJSON in GeoPandas", "Each station's H", isSame);
    }

    private static void Check(string example, string what, bool holds)
    {
        if (!holds)
            throw new InvalidOperationException($"{example} failed its check: {what}.");
        MarkdownTable.Row(example, what);
    }
}
