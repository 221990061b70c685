using System.Diagnostics;
using Moho.Reports.Report;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

/// <summary>The report of a large array, made of copies of a small one's stations.</summary>
internal static class ReportBenchmark
{
    private const double SpacingDeg = 0.4;

    [Benchmark(
        "report SURVEY STATIONS [DIR]",
        "The report's time and memory, for a survey's stations copied until there are so many. DIR keeps the copy."
    )]
    public static void Run(string[] arguments)
    {
        Survey source = Survey.Existing(arguments[0]);
        Survey copy = new(arguments.ElementAtOrDefault(2) ?? Directory.CreateTempSubdirectory("moho-report-").FullName);
        int count = int.Parse(arguments[1], null);
        Multiply(source, copy, count);

        RunContext run = Workspace.QuietRun(threads: 1);
        JobRequest request = new([copy.Stages.Report]) { Drawer = new ReportDrawer() };
        foreach (string name in (string[])["First run", "Nothing changed"])
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            using (SurveyJob job = SurveyJob.Begin(copy, request, run))
                job.Run();
            double msEach = (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / count;
            using Process self = Process.GetCurrentProcess();
            Console.WriteLine($"{name}: {msEach:0.0} ms a station; peak memory {self.PeakWorkingSet64 >> 20} MB.");
        }

        long bytes = new FileInfo(Path.Combine(copy.ReportFolder, "index.html")).Length;
        Console.WriteLine($"The overview is {bytes / 1e6:0.0} MB.");
        if (arguments.Length < 3)
            Directory.Delete(copy.Folder, recursive: true);
    }

    /// <summary>The copies stand on a grid twice as wide as it is high.</summary>
    private static void Multiply(Survey source, Survey copy, int count)
    {
        SurveyResults originals = SurveyResults.Of(source);
        IReadOnlyList<StationId> stations = source.Stations;
        int rows = (int)Math.Ceiling(Math.Sqrt(count / 2.0));
        copy.SaveSettings(source.ReadSettings());
        Directory.CreateDirectory(Path.Combine(copy.Folder, "stations"));
        for (int i = 0; i < count; i++)
        {
            StationId id = new("XX", $"S{i:0000}");
            using StationResults original = originals.Open(stations[i % stations.Count]);
            File.Copy(source.PathOf(original.Station), copy.PathOf(id));

            // The site is changed behind the digests' back, and the results are cut loose from the rest of their
            // survey, so that they still hold and are drawn.
            using StationStore store = copy.OpenStore(id);
            store.Database.Execute(
                "UPDATE station SET latitude = ?1, longitude = ?2",
                30 + SpacingDeg * (i % rows),
                -120 + SpacingDeg * (i / rows)
            );
            store.Database.Execute("UPDATE results SET inputs = '{}'; DELETE FROM results WHERE step = 'pages'");
        }
    }
}
