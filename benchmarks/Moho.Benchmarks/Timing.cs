using System.Diagnostics;
using System.Text.Json;

namespace Moho.Benchmarks;

/// <summary>
/// Everything is timed in processor seconds on one thread, which other work on the machine disturbs least.
/// </summary>
internal static class Timing
{
    private static readonly string[] ThreadVariables =
    [
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "NUMBA_NUM_THREADS",
    ];

    /// <summary>For what is passed to and from the peers' scripts.</summary>
    public static JsonSerializerOptions Json { get; } =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>The mean time of one call, over at least a second, after a warm-up.</summary>
    public static double Seconds(Action action)
    {
        Stopwatch warmUp = Stopwatch.StartNew();
        while (warmUp.ElapsedMilliseconds < 500)
            action();

        TimeSpan start = Environment.CpuUsage.TotalTime;
        int calls = 0;
        while (Environment.CpuUsage.TotalTime - start < TimeSpan.FromSeconds(1))
        {
            action();
            calls++;
        }
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds / calls;
    }

    /// <summary>Runs a program whose numerical libraries are held to one thread, and returns what it prints.</summary>
    public static string Run(string program, params string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments) { RedirectStandardOutput = true };
        foreach (string variable in ThreadVariables)
            start.Environment[variable] = "1";
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}.");
    }

    /// <summary>A file that was built beside the benchmarks.</summary>
    public static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
