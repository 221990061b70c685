using System.Diagnostics;
using Moho.Cli.Terminal;
using Moho.Reports.Report;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

internal static class ReportBenchmark
{
    [Benchmark(
        "report SURVEY STATIONS [DIR]",
        "The report's time and memory, for a survey's stations copied until there are so many. DIR keeps the copy."
    )]
    public static void Run(string[] arguments)
    {
        Survey source = Survey.Existing(arguments[0]),
            copy = new(arguments.ElementAtOrDefault(2) ?? Directory.CreateTempSubdirectory("moho-report-").FullName);
        int count = int.Parse(arguments[1], null),
            side = (int)Math.Ceiling(Math.Sqrt(count / 2.0));
        string[] files = Directory.GetFiles(Path.Combine(source.Folder, "stations"), "*" + Survey.StationExtension);
        string folder = Directory.CreateDirectory(Path.Combine(copy.Folder, "stations")).FullName;
        for (int i = 0; i < count; i++)
        {
            File.Copy(
                files.Order().ElementAt(i % files.Length),
                Path.Combine(folder, $"XX.S{i:0000}{Survey.StationExtension}")
            );
            using StationStore store = copy.Open(new("XX", $"S{i:0000}"));
            store.SaveRfs(new(30 + 0.4 * (i % side), -120 + 0.4 * (i / side)), [], [], []);
        }

        RunContext run = new(new TerminalLog(Console.Error, false, true), 1);
        foreach (string name in (string[])["First run", "Nothing changed"])
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            ReportWriter.Write(copy, source.ReadSettings(), run);
            using Process self = Process.GetCurrentProcess();
            Console.WriteLine(
                $"{name}: {(Environment.CpuUsage.TotalTime - start).TotalMilliseconds / count:0.0} ms a station; peak memory {self.PeakWorkingSet64 >> 20} MB."
            );
        }

        Console.WriteLine(
            $"The overview is {new FileInfo(Path.Combine(copy.ReportFolder, "index.html")).Length / 1e6:0.0} MB."
        );
        if (arguments.Length < 3)
            Directory.Delete(copy.Folder, recursive: true);
    }
}
