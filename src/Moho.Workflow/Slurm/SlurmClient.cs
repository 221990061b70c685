using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Moho.Seismology;

namespace Moho.Workflow.Slurm;

/// <summary>A task that Slurm still holds.</summary>
/// <param name="JobId">Of its whole array.</param>
internal sealed record QueuedTask(string JobName, string JobId, int Task, string State)
{
    public bool IsPending => State == "PENDING";

    /// <summary>It has ended or was cancelled, and is only being cleared away.</summary>
    public bool IsEnding => State == "COMPLETING";
}

/// <summary>Slurm's own commands, run without a shell.</summary>
internal static partial class SlurmClient
{
    private const int DefaultMaxArraySize = 1001;

    public static bool IsInstalled =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "sbatch")));

    /// <summary>The most tasks in one array on this cluster; Slurm's default where there is none to ask.</summary>
    public static int MaxArrayTasks() =>
        !IsInstalled ? DefaultMaxArraySize : MaxArrayTasksIn(Run("scontrol", null, "show", "config"));

    public static int MaxArrayTasksIn(string config) =>
        Math.Max(
            1,
            ArrayLimit()
                .Matches(config)
                .Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
                .DefaultIfEmpty(DefaultMaxArraySize)
                .Min()
        );

    /// <summary>This user's tasks, one for each element of an array.</summary>
    public static List<QueuedTask> Queue() =>
        !IsInstalled
            ? []
            :
            [
                .. from line in Run(
                        "squeue",
                        null,
                        "--noheader",
                        "--array",
                        "--all",
                        $"--user={Environment.UserName}",
                        "--format=%F|%K|%T|%j"
                    )
                    .Split('\n')
                let cells = line.Trim().Split('|', 4)
                where cells.Length == 4
                select new QueuedTask(
                    cells[3],
                    cells[0],
                    int.TryParse(cells[1], CultureInfo.InvariantCulture, out int task) ? task : 0,
                    cells[2]
                ),
            ];

    /// <returns>The job's number.</returns>
    public static string Submit(string folder, IEnumerable<string> arguments) =>
        IsInstalled
            ? Run("sbatch", folder, ["--parsable", .. arguments]).Trim().Split('\n')[^1].Split(';')[0]
            : throw new UsageException(
                "sbatch is not on the path, so this machine cannot submit to Slurm. Leave out --slurm, or see the scripts with --dry-run."
            );

    private static string Run(string program, string? folder, params string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };

        // A user's defaults for squeue would hide some of the tasks.
        foreach (
            string name in start
                .Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new MohoException($"{program} failed: {error.Result.Trim()}");
        }
        catch (Win32Exception exception)
        {
            throw new MohoException($"{program} could not be started: {exception.Message}", exception);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex ArrayLimit();
}
