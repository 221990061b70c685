using System.Diagnostics;
using System.Globalization;
using Moho.Cli.Terminal;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

/// <summary>
/// A survey's stations, copied under new names to make a larger one. Peak memory is the process's, so each size takes a
/// run of its own.
/// </summary>
internal static class DenoiseScaleBenchmark
{
    [Benchmark(
        "denoise-scale SURVEY COPIES",
        "Time and memory of the default autoencoder's training on so many copies of a survey's stations, "
            + "and of denoising one copy."
    )]
    public static void Run(string[] args)
    {
        if (args is not [var folder, var count])
            throw new ArgumentException("Give a survey folder that is not yet denoised, and a number of copies.");
        Survey original = Survey.Existing(folder);
        Survey large = new(Directory.CreateTempSubdirectory("moho-denoise-scale-").FullName);
        try
        {
            int copies = int.Parse(count, CultureInfo.InvariantCulture);
            Multiply(original, large, copies);
            RunContext run = new(new TerminalLog(Console.Error, interactive: false, quiet: false), Threads: 1);
            int rfs = SurveyResults
                .Of(original)
                .Stream(run, station => station.ReadRfs(withSamples: false).Count)
                .Sum();

            JobRequest request = new([large.Stages.StageOf(DenoiseStage.Bins)]);
            using (SurveyJob whole = SurveyJob.Begin(large, request, run))
                Measure($"Training on {copies * rfs:N0} RFs", () => DenoiseStage.Training.Run(whole, Demand.Asked));
            IEnumerable<StationId> firstCopy = original.Stations.Select(station => Copy(station, 0));
            using SurveyJob share = SurveyJob.BeginShare(large, request, run, _ => firstCopy);
            Measure($"Denoising and checking {rfs:N0} RFs", () => DenoiseStage.Bins.Run(share, Demand.Asked));
        }
        finally
        {
            Directory.Delete(large.Folder, recursive: true);
        }
    }

    private static StationId Copy(StationId station, int copy) => StationId.Parse($"{station}X{copy}");

    private static void Multiply(Survey original, Survey large, int copies)
    {
        large.SaveSettings(original.ReadSettings());
        Directory.CreateDirectory(Path.Combine(large.Folder, "stations"));
        foreach (StationId station in original.Stations)
        {
            for (int copy = 0; copy < copies; copy++)
                File.Copy(original.PathOf(station), large.PathOf(Copy(station, copy)));
        }
    }

    private static void Measure(string what, Action work)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        work();
        double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        using Process process = Process.GetCurrentProcess();
        Console.WriteLine($"{what}: {seconds:0.0} CPU s, peak memory {process.PeakWorkingSet64 >> 20} MB");
    }
}
