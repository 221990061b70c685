using System.CommandLine;
using System.CommandLine.Parsing;
using Moho.Cli.Commands;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Slurm;
using Moho.Workflow.Storage;

namespace Moho.Cli.Slurm;

/// <summary>The options of a command that can run on Slurm, and the submission that follows from them.</summary>
internal sealed class SlurmOptions
{
    private readonly CommonOptions _common;
    private readonly Option<bool> _slurm = new("--slurm")
    {
        Description = "Submit the work to Slurm. The same command again submits only what is missing.",
    };
    private readonly Option<bool> _dryRun = new("--dry-run")
    {
        Description = "Slurm: print the scripts, and submit nothing.",
    };
    private readonly Option<bool> _wait = new("--wait") { Description = "Slurm: stay until the jobs have ended." };
    private readonly Option<int?> _tasks = new("--tasks")
    {
        Description = "Slurm: tasks in each array, within the cluster's limit.",
        HelpName = "N",
    };
    private readonly Option<int?> _maxRunning = new("--max-running")
    {
        Description = "Slurm: the most tasks that run at once.",
        HelpName = "N",
    };
    private readonly Option<string> _gpus = new("--gpus")
    {
        Description = "Slurm: GPUs for each task that runs a network, such as 1 or a100:1. Use it with --device cuda.",
        HelpName = "[TYPE:]N",
    };
    private readonly Option<string[]> _extra = new("--sbatch")
    {
        Description = "Slurm: any other option, as in --sbatch=--qos=high. May be repeated.",
        HelpName = "OPTION",
    };
    private readonly Option<string>[] _passed =
    [
        new("--partition") { Description = "Slurm: the partition.", HelpName = "NAME" },
        new("--account") { Description = "Slurm: the account to charge.", HelpName = "NAME" },
        new("--time") { Description = "Slurm: each task's time limit.", HelpName = "HH:MM:SS" },
        new("--mem", "--memory") { Description = "Slurm: each task's memory, such as 2G.", HelpName = "SIZE" },
    ];

    public SlurmOptions(Command command, CommonOptions common)
    {
        _common = common;
        foreach (Option option in Dependent.Prepend(_slurm))
            command.Add(option);
        command.Validators.Add(result =>
        {
            bool IsGiven(Option option) => result.GetResult(option) is { Implicit: false };
            if (!IsGiven(_slurm) && Array.Find(Dependent, IsGiven) is { } alone)
                result.AddError($"{alone.Name} needs --slurm.");
        });
    }

    private Option[] Dependent => [_dryRun, _wait, .. _passed, _gpus, _tasks, _maxRunning, _extra];

    /// <summary>What a script adds to tell a task its share.</summary>
    public static Option<string> TaskOption() => new("--task") { Hidden = true };

    public bool IsChosen(ParseResult parsed) => parsed.GetValue(_slurm);

    public bool IsDryRun(ParseResult parsed) => parsed.GetValue(_dryRun);

    /// <summary>The options that the user gave for the work itself, for its tasks to be given too.</summary>
    public IEnumerable<string> OtherOptions(ParseResult parsed) =>
        from result in parsed.CommandResult.Children.Union(parsed.RootCommandResult.Children).OfType<OptionResult>()
        where
            !result.Implicit
            && !Dependent.Contains(result.Option)
            && result.Option.Name is not ("--slurm" or "--threads")
        from word in result.Tokens.Count == 0
            ? [result.Option.Name]
            : result.Tokens.SelectMany(token => new[] { result.Option.Name, token.Value })
        select word;

    /// <summary>The size of an array over so many items.</summary>
    public int Tasks(ParseResult parsed, int items, int usual)
    {
        int wanted = Positive(parsed, _tasks) ?? usual;
        int most = Math.Min(items, SlurmClient.MaxArrayTasks());
        return Math.Max(1, Math.Min(wanted, most));
    }

    /// <param name="folder">Holds the work's results, and its Slurm folder.</param>
    /// <param name="plan">
    /// Is told whether tasks are still in the queue. If none is, it may prepare for new work.
    /// </param>
    /// <param name="repeat">Prints the results of finished work, and says whether they still hold.</param>
    public int Submit(ParseResult parsed, string folder, Func<bool, SlurmPlan> plan, Func<bool> repeat)
    {
        RunContext run = _common.Context(parsed);
        SlurmScript script = Script(parsed);
        SlurmPipeline pipeline = new(folder);
        using (FolderLock.Take(pipeline.Folder, run))
        {
            List<QueuedTask> queue = pipeline.Queue();
            SlurmPlan work = plan(queue.Count > 0);
            bool isSameWork = pipeline.Plan?.Id == work.Id;
            if (!isSameWork && queue.Count > 0)
            {
                IEnumerable<string> numbers = queue.Select(task => task.JobId).Distinct();
                string jobs = string.Join(' ', SlurmClient.OptionFor(pipeline.Cluster).Concat(numbers));
                throw new UsageException(
                    $"Jobs with other settings are still working on {folder}. "
                        + $"Wait for them, or end them: scancel {jobs}"
                );
            }

            if (isSameWork && pipeline.IsFinished && repeat())
                return ExitCode.Done;
            bool afresh = !isSameWork || pipeline.IsFinished;
            work = afresh ? work : pipeline.Plan!;
            if (IsDryRun(parsed))
            {
                _common.Output.Write(string.Join('\n', pipeline.Scripts(work, afresh, script)));
                return ExitCode.Done;
            }

            var submitted = pipeline.Submit(work, afresh, script);
            foreach (var (step, tasks, id) in submitted)
            {
                string ofAll = tasks < step.Tasks ? $" of {step.Tasks}" : "";
                _common.Output.WriteLine($"Submitted job {id}: {step.Name}, {Names.Count(tasks, "task")}{ofAll}.");
            }

            string nothingNew = submitted.Count == 0 ? "Everything that is missing is in the queue already. " : "";
            run.Log.Note($"{nothingNew}moho status {SlurmScript.Quote(folder)} shows the progress.");
        }

        return parsed.GetValue(_wait) ? Wait(pipeline, run, repeat) : ExitCode.Done;
    }

    private static int? Positive(ParseResult parsed, Option<int?> option)
    {
        int? value = parsed.GetValue(option);
        return value < 1 ? throw new UsageException($"{option.Name} must be at least 1.") : value;
    }

    /// <summary>The tasks run the very program that submits them.</summary>
    private static string[] OwnProgram()
    {
        string? host = Path.GetFileNameWithoutExtension(Environment.ProcessPath);
        if (host == "moho")
            return [Environment.ProcessPath!];
        return [host == "dotnet" ? Environment.ProcessPath! : "dotnet", typeof(SlurmOptions).Assembly.Location];
    }

    private SlurmScript Script(ParseResult parsed)
    {
        IEnumerable<string> named = _passed
            .Where(option => parsed.GetValue(option) is not null)
            .Select(option => $"{option.Name}={parsed.GetValue(option)}");
        return new(OwnProgram(), _common.Threads(parsed) ?? 1)
        {
            Options = [.. named, .. parsed.GetValue(_extra) ?? []],
            Gpus = parsed.GetValue(_gpus),
            MaxRunning = Positive(parsed, _maxRunning),
        };
    }

    private int Wait(SlurmPipeline pipeline, RunContext run, Func<bool> show)
    {
        // A controller serves thousands of users, so it is asked ever more rarely.
        for (double seconds = 0.5; pipeline.Queue().Count > 0; seconds = Math.Min(60, 1.1 * seconds))
        {
            run.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
            run.Cancellation.ThrowIfCancellationRequested();
        }

        return pipeline.IsFinished && show() ? ExitCode.Done : StatusCommand.Print(pipeline, _common.Output);
    }
}
