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

/// <summary>A job as sbatch names it.</summary>
/// <param name="Cluster">Null for the local one. A number means nothing on another cluster.</param>
internal sealed record SlurmJobId(string Number, string? Cluster)
{
    public override string ToString() => Cluster is null ? Number : $"{Number} on cluster {Cluster}";
}

/// <summary>Slurm's own commands, run without a shell.</summary>
internal static partial class SlurmClient
{
    private const int DefaultMaxArraySize = 1001;

    /// <summary>These would make sbatch stay until the job ends, or keep a task's errors out of its log.</summary>
    private static readonly string[] HarmfulDefaults = ["SBATCH_WAIT", "SBATCH_ERROR"];

    public static bool IsInstalled
    {
        get
        {
            string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            return folders.Any(folder => File.Exists(Path.Combine(folder, "sbatch")));
        }
    }

    /// <summary>The most tasks in one array on this cluster; Slurm's default where there is none to ask.</summary>
    public static int MaxArrayTasks() =>
        IsInstalled ? MaxArrayTasksIn(Run("scontrol", ["show", "config"])) : DefaultMaxArraySize;

    /// <summary>Two settings limit an array, and the lower holds.</summary>
    public static int MaxArrayTasksIn(string config)
    {
        IEnumerable<int> limits = ArrayLimit()
            .Matches(config)
            .Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture));
        return Math.Max(1, limits.DefaultIfEmpty(DefaultMaxArraySize).Min());
    }

    /// <summary>This user's tasks, one for each element of an array.</summary>
    /// <param name="cluster">Null for the local one.</param>
    public static List<QueuedTask> Queue(string? cluster)
    {
        if (!IsInstalled)
            return [];
        string listing = Run(
            "squeue",
            [
                "--noheader",
                "--array",
                "--all",
                $"--user={Environment.UserName}",
                "--format=%F|%K|%T|%j",
                .. OptionFor(cluster),
            ]
        );
        List<QueuedTask> tasks = [];
        foreach (string line in listing.Split('\n'))
        {
            // The name comes last, as it may hold the separator. A job that is no array has no index.
            if (line.Trim().Split('|', 4) is not [var jobId, var index, var state, var name])
                continue;
            int task = int.TryParse(index, CultureInfo.InvariantCulture, out int number) ? number : 0;
            tasks.Add(new(name, jobId, task, state));
        }
        return tasks;
    }

    /// <summary>What directs any of Slurm's commands to a cluster. Nothing for the local one.</summary>
    public static string[] OptionFor(string? cluster) => cluster is null ? [] : [$"--clusters={cluster}"];

    public static SlurmJobId Submit(string folder, IEnumerable<string> arguments)
    {
        if (!IsInstalled)
        {
            throw new UsageException(
                "sbatch is not on the path, so this machine cannot submit to Slurm. "
                    + "Leave out --slurm, or see the scripts with --dry-run."
            );
        }

        // The last line is NUMBER, or NUMBER;CLUSTER.
        string lastLine = Run("sbatch", ["--parsable", .. arguments], folder).Trim().Split('\n')[^1];
        string[] parts = lastLine.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length == 0 || !parts[0].All(char.IsAsciiDigit))
            throw new MohoException($"sbatch gave no job's number, but '{lastLine}'.");
        return new(parts[0], parts.ElementAtOrDefault(1));
    }

    private static string Run(string program, string[] arguments, string? folder = null)
    {
        ProcessStartInfo start = new(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };

        // A user's defaults for squeue would hide some of the tasks.
        string[] defaults =
        [
            .. start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)),
        ];
        foreach (string name in defaults.Concat(HarmfulDefaults))
            start.Environment.Remove(name);

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                throw new MohoException($"{program} failed: {error.Result.Trim()}");
            return output;
        }
        catch (Win32Exception exception)
        {
            throw new MohoException($"{program} could not be started: {exception.Message}", exception);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex ArrayLimit();
}
