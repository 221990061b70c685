using Moho.Seismology;

namespace Moho.Workflow.Slurm;

/// <summary>
/// One job: an array of tasks that may run together, once every task of the step before has finished.
/// </summary>
/// <param name="Arguments">Of <c>moho</c>. Each task adds <c>--task I/N</c>.</param>
internal sealed record SlurmStep(string Name, int Tasks, IReadOnlyList<string> Arguments, bool UsesNetworks = false);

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
    public static string Quote(string word)
    {
        bool isPlain = word != "" && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./=:".Contains(letter));
        return isPlain ? word : $"'{word.Replace("'", @"'\''")}'";
    }

    /// <summary>
    /// A task marks its success with a file, which is how later steps, and later submissions, know what is missing.
    /// </summary>
    /// <param name="folder">For the marks and the logs. The script is submitted from it.</param>
    public string Text(string jobName, SlurmStep step, IReadOnlyList<int> tasks, SlurmStep? previous, string folder)
    {
        string mark = $"\"$marks/{step.Name}-$task.done\"";
        string command = string.Join(' ', Program.Concat(step.Arguments).Select(Quote));
        string[] lines =
        [
            "#!/bin/sh",
            .. OptionsFor(jobName, step, tasks).Select(option => $"#SBATCH {Directive(option)}"),
            $"marks={Quote(folder)}",
            "task=$SLURM_ARRAY_TASK_ID",
            $"[ -e {mark} ] && exit 0",
            .. previous is null ? [] : ExitUnlessFinished(previous),
            $"cd {Quote(Environment.CurrentDirectory)} || exit",
            $"{command} --threads {Threads} --task \"$task/{step.Tasks}\" || exit",
            $": > {mark}",
        ];
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>
    /// The script's directives again, as sbatch's arguments. Variables such as SBATCH_PARTITION outrank a directive,
    /// but not an argument.
    /// </summary>
    public IEnumerable<string> Arguments(string jobName, SlurmStep step, IReadOnlyList<int> tasks) =>
        OptionsFor(jobName, step, tasks).SelectMany(WordsOf);

    /// <summary>An option with no equals sign, such as <c>-q high</c>, is two words.</summary>
    private static string[] WordsOf(string option) =>
        option.Split('=')[0].Contains(' ') ? option.Split(' ', 2, StringSplitOptions.RemoveEmptyEntries) : [option];

    private List<string> OptionsFor(string jobName, SlurmStep step, IReadOnlyList<int> tasks)
    {
        string limit = MaxRunning is null ? "" : $"%{MaxRunning}";
        List<string> options =
        [
            $"--job-name={jobName}",
            $"--array={Ranges(tasks)}{limit}",
            $"--output={step.Name}-%a.log",
            $"--cpus-per-task={Threads}",
        ];
        if (step.UsesNetworks && Gpus is not null)
            options.Add($"--gres=gpu:{Gpus}");
        options.AddRange(Options);
        return options;
    }

    private static string[] ExitUnlessFinished(SlurmStep step)
    {
        string complaint = $"echo \"Task $earlier of {step.Name} did not finish.\" >&2";
        return
        [
            $"for earlier in $(seq 0 {step.Tasks - 1}); do",
            $"  [ -e \"$marks/{step.Name}-$earlier.done\" ] || {{ {complaint}; exit 1; }}",
            "done",
        ];
    }

    /// <summary>sbatch splits a directive at spaces and ends it at #, unless it is in double quotes.</summary>
    private static string Directive(string option)
    {
        bool cannotBeQuoted = option.Any(letter => char.IsControl(letter) || letter is '"' or '\'' or '\\');
        if (!option.StartsWith('-') || cannotBeQuoted)
        {
            throw new UsageException(
                $"'{option.ReplaceLineEndings(" ")}' is no option for sbatch. "
                    + "Write it as --name=value, without quotation marks, backslashes or line breaks."
            );
        }

        bool needsQuotes = option.AsSpan().ContainsAny(' ', '#');
        if (needsQuotes && option.Split('=', 2) is [var name, var value])
            return $"{name}=\"{value}\"";
        return option;
    }

    /// <summary>Rising numbers as <c>--array</c> takes them, such as <c>0-3,7</c>.</summary>
    private static string Ranges(IReadOnlyList<int> tasks)
    {
        List<string> ranges = [];
        for (int i = 0; i < tasks.Count; i++)
        {
            int first = tasks[i];
            while (i + 1 < tasks.Count && tasks[i + 1] == tasks[i] + 1)
                i++;
            ranges.Add(tasks[i] == first ? $"{first}" : $"{first}-{tasks[i]}");
        }
        return string.Join(',', ranges);
    }
}
