using System.ComponentModel;
using System.Diagnostics;

namespace Moho.Benchmarks;

/// <summary>What one run of <c>moho</c> took: time by the clock and on the processor, and memory.</summary>
internal sealed record ProcessCost(double Seconds, double ProcessorSeconds, long PeakBytes)
{
    private const int PollMilliseconds = 10;

    public string Time => $"{Seconds:0.0} s";

    public string Memory => $"{PeakBytes >> 20} MB";

    /// <param name="program">Another <c>moho</c> than the one that is being timed.</param>
    public static ProcessCost Measure(string[] arguments, string? program = null)
    {
        ProcessStartInfo start = new(program ?? Workspace.Program, [.. arguments, "--quiet"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        (double ProcessorSeconds, long PeakBytes) used = default;
        while (!process.WaitForExit(PollMilliseconds))
            used = UsedBy(process) is { PeakBytes: > 0 } now ? now : used;

        if (process.ExitCode != 0)
            throw new InvalidOperationException($"moho {arguments[0]} failed: {error.Result}");
        return new(clock.Elapsed.TotalSeconds, used.ProcessorSeconds, used.PeakBytes);
    }

    public static ProcessCost Median(IReadOnlyList<ProcessCost> costs) =>
        new(
            Timing.Median(costs.Select(cost => cost.Seconds)),
            Timing.Median(costs.Select(cost => cost.ProcessorSeconds)),
            (long)Timing.Median(costs.Select(cost => (double)cost.PeakBytes))
        );

    private static (double ProcessorSeconds, long PeakBytes) UsedBy(Process process)
    {
        try
        {
            process.Refresh();
            return (process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64);
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            // It ended just before it was asked.
            return default;
        }
    }
}
