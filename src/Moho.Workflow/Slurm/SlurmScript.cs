using System.Text;
using Moho.Seismology;

namespace Moho.Workflow.Slurm;

/// <summary>One job: an array of tasks that may run together, once every task of the step before has finished.</summary>
/// <param name="Arguments">Of <c>moho</c>. Each task adds <c>--task I/N</c>.</param>
internal sealed record SlurmStep(string Name, int Tasks, IReadOnlyList<string> Arguments, bool UsesNetworks = false);

/// <summary>Task <paramref name="Index"/> of <paramref name="Count"/>, from zero.</summary>
internal readonly record struct TaskShare(int Index, int Count)
{
    public static TaskShare Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, out int index)
        && int.TryParse(second, out int count)
        && index >= 0
        && index < count
            ? new(index, count)
            : throw new UsageException($"--task must be I/N, with I from 0 to N-1, not '{text}'.");

    /// <summary>This task's items, when each, from the costliest down, goes to the task that has least so far.</summary>
    public List<T> Of<T>(IEnumerable<T> items, Func<T, long> cost)
    {
        PriorityQueue<int, (long Load, int Task)> tasks = new(
            Enumerable.Range(0, Count).Select(task => (task, (0L, task)))
        );
        List<T> own = [];
        foreach (T item in items.OrderByDescending(cost))
        {
            tasks.TryDequeue(out int task, out var least);
            tasks.Enqueue(task, (least.Load + cost(item), task));
            if (task == Index)
                own.Add(item);
        }

        return own;
    }
}

/// <summary>What each task asks of Slurm, and how it starts Moho.</summary>
/// <param name="Program">The command line's first words.</param>
internal sealed record SlurmScript(IReadOnlyList<string> Program, int Threads)
{
    /// <summary>As sbatch takes them, such as <c>--partition=long</c>.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>For the steps that run networks, as in <c>--gres=gpu:…</c>.</summary>
    public string? Gpus { get; init; }

    /// <summary>The most tasks of an array that run at once.</summary>
    public int? MaxRunning { get; init; }

    /// <summary>One word to a POSIX shell, whatever it holds.</summary>
    public static string Quote(string word) =>
        word != "" && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./=:".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    /// <summary>A task marks its success with a file, which is how later steps, and later submissions, know what is missing.</summary>
    /// <param name="folder">For the marks and the logs. The script is submitted from it.</param>
    public string Text(string jobName, SlurmStep step, IReadOnlyList<int> tasks, SlurmStep? previous, string folder)
    {
        string[] options =
        [
            $"--job-name={jobName}",
            $"--array={Ranges(tasks)}{(MaxRunning is { } most ? $"%{most}" : "")}",
            $"--output={step.Name}-%a.log",
            $"--cpus-per-task={Threads}",
            .. step.UsesNetworks && Gpus is not null ? [$"--gres=gpu:{Gpus}"] : Array.Empty<string>(),
            .. Options,
        ];
        StringBuilder text = new("#!/bin/sh\n");
        foreach (string option in options)
            text.Append($"#SBATCH {Directive(option)}\n");
        text.Append(
            $"marks={Quote(folder)}\ntask=$SLURM_ARRAY_TASK_ID\n[ -e \"$marks/{step.Name}-$task.done\" ] && exit 0\n"
        );
        if (previous is not null)
        {
            text.Append($"for earlier in $(seq 0 {previous.Tasks - 1}); do\n")
                .Append(
                    $"  [ -e \"$marks/{previous.Name}-$earlier.done\" ] || {{ echo \"Task $earlier of {previous.Name} did not finish.\" >&2; exit 1; }}\ndone\n"
                );
        }

        return text.Append($"cd {Quote(Environment.CurrentDirectory)} || exit\n")
            .Append(
                $"{string.Join(' ', Program.Concat(step.Arguments).Select(Quote))} --threads {Threads} --task \"$task/{step.Tasks}\" || exit\n"
            )
            .Append($": > \"$marks/{step.Name}-$task.done\"\n")
            .ToString();
    }

    /// <summary>sbatch splits a directive at spaces and ends it at #, unless it is in double quotes.</summary>
    private static string Directive(string option) =>
        !option.StartsWith('-') || option.Any(letter => char.IsControl(letter) || letter is '"' or '\'' or '\\')
            ? throw new UsageException(
                $"'{option.ReplaceLineEndings(" ")}' is no option for sbatch. Write it as --name=value, without quotation marks, backslashes or line breaks."
            )
        : option.AsSpan().ContainsAny(' ', '#') && option.Split('=', 2) is [var name, var value] ? $"{name}=\"{value}\""
        : option;

    /// <summary>0-3,7</summary>
    private static string Ranges(IReadOnlyList<int> tasks) =>
        string.Join(
            ',',
            tasks
                .Index()
                .GroupBy(task => task.Item - task.Index, task => task.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );
}
