using System.ComponentModel;
using System.Diagnostics;

namespace Moho.Benchmarks;

/// <summary>What one run of <c>moho</c> took: time by the clock, and memory.</summary>
internal sealed record ProcessCost(double Seconds, long PeakBytes)
{
    private const int PollMilliseconds = 50;

    public string Time => $"{Seconds:0.0} s";

    public string Memory => $"{PeakBytes >> 20} MB";

    public static ProcessCost Measure(string[] arguments)
    {
        ProcessStartInfo start = new(Workspace.Program, [.. arguments, "--quiet"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(PollMilliseconds))
            peak = Math.Max(peak, PeakBytesOf(process));

        if (process.ExitCode != 0)
            throw new InvalidOperationException($"moho {arguments[0]} failed: {error.Result}");
        return new(clock.Elapsed.TotalSeconds, peak);
    }

    public static ProcessCost Median(IReadOnlyList<ProcessCost> costs) =>
        new(
            Timing.Median(costs.Select(cost => cost.Seconds)),
            (long)Timing.Median(costs.Select(cost => (double)cost.PeakBytes))
        );

    private static long PeakBytesOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            // It ended just before it was asked.
            return 0;
        }
    }
}
