using System.Diagnostics;
using System.Globalization;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

/// <summary>A survey's stations, copied under new names to make a larger one. Peak memory is the process's, so each size takes a run of its own.</summary>
internal static class DenoiseScaleBenchmark
{
    [Benchmark(
        "denoise-scale SURVEY COPIES",
        "Time and memory of the default autoencoder's training on so many copies of a survey's stations, and of denoising one copy."
    )]
    public static void Run(string[] args)
    {
        if (args is not [var folder, var count])
            throw new ArgumentException("Give a survey folder that is not yet denoised, and a number of copies.");
        Survey original = Survey.Existing(folder),
            large = new(Directory.CreateTempSubdirectory("moho-denoise-scale-").FullName);
        static string PathOf(Survey survey, StationId station) =>
            Path.Combine(survey.Folder, "stations", Survey.FileName(station) + ".sqlite");
        static StationId Copy(StationId station, int copy) => StationId.Parse($"{station}X{copy}");
        try
        {
            int copies = int.Parse(count, CultureInfo.InvariantCulture);
            Directory.CreateDirectory(Path.Combine(large.Folder, "stations"));
            foreach (
                var (station, copy) in original.Stations.SelectMany(
                    station => Enumerable.Range(0, copies),
                    (station, copy) => (station, copy)
                )
            )
            {
                File.Copy(PathOf(original, station), PathOf(large, Copy(station, copy)));
            }

            RunContext run = new(new ConsoleLog(), 1);
            MohoSettings settings = original.ReadSettings();
            int rfs = original.Stream(run, store => store.ReadRfs(withSamples: false).Count).Sum();
            Measure($"Training on {copies * rfs:N0} RFs", () => DenoiseStage.Train(large, settings, run));
            Measure($"Denoising and checking {rfs:N0} RFs", () =>
                DenoiseStage.Apply(
                    large,
                    settings,
                    run,
                    stations: [.. original.Stations.Select(station => Copy(station, 0))]
                )
            );
        }
        finally
        {
            Directory.Delete(large.Folder, recursive: true);
        }
    }

    private static void Measure(string what, Action work)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        work();
        using Process process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{what}: {(Environment.CpuUsage.TotalTime - start).TotalSeconds:0.0} CPU s, peak memory {process.PeakWorkingSet64 >> 20} MB"
        );
    }

    private sealed class ConsoleLog : IRunLog
    {
        public void Note(string message) => Console.Error.WriteLine(message);

        public void Warn(string message) => Console.Error.WriteLine(message);

        public void Track(string name, int steps, Action<Action> work) => work(() => { });
    }
}
