using System.Text.Json;
using Moho.Formats;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Slurm;

/// <param name="Id">Changes when the work does, after which no earlier task counts as done.</param>
internal sealed record SlurmPlan(string Id, IReadOnlyList<SlurmStep> Steps);

/// <param name="Failed">Tasks that could have run and did not finish, each with its log.</param>
/// <param name="NotRun">Tasks that were never submitted, or whose earlier step did not finish.</param>
internal sealed record StepStatus(
    string Name,
    int Tasks,
    int Done,
    int Running,
    int Pending,
    IReadOnlyList<(int Task, string Log)> Failed,
    int NotRun
);

/// <summary>
/// A chain of Slurm jobs whose state is a folder: the plan, a script for each step, and each task's log and mark of success.
/// Its jobs are found in the queue by name, so a submission that was interrupted leaves nothing untracked.
/// </summary>
internal sealed class SlurmPipeline(string parent)
{
    public string Folder { get; } = Path.Combine(Path.GetFullPath(parent), "slurm");

    public SlurmPlan? Plan =>
        File.Exists(PlanPath) ? JsonSerializer.Deserialize<SlurmPlan>(File.ReadAllText(PlanPath)) : null;

    public bool IsFinished =>
        Plan is { Steps: [.., var last] } && Enumerable.Range(0, last.Tasks).All(task => IsDone(last, task));

    private string PlanPath => Path.Combine(Folder, "plan.json");

    private string Prefix => $"moho-{Fingerprint.Of(Folder)[..6]}-";

    /// <summary>Its tasks that Slurm still holds.</summary>
    public List<QueuedTask> Queue() =>
        Plan is null
            ? []
            : SlurmClient.Queue().FindAll(task => task.JobName.StartsWith(Prefix, StringComparison.Ordinal));

    /// <summary>The scripts that <see cref="Submit"/> would hand over.</summary>
    /// <param name="afresh">Whether no earlier task counts as done.</param>
    public IEnumerable<string> Scripts(SlurmPlan plan, bool afresh, SlurmScript script) =>
        Missing(plan, afresh, afresh ? [] : Queue()).Select(job => ScriptOf(plan, job.Step, job.Tasks, script));

    /// <summary>Submits each task that is neither done nor in the queue, and whatever has to follow it.</summary>
    public List<(SlurmStep Step, int Tasks, string JobId)> Submit(SlurmPlan plan, bool afresh, SlurmScript script)
    {
        if (Folder.Contains('\\'))
        {
            throw new Seismology.UsageException(
                $"Slurm cannot write logs to {Folder}, whose path has a backslash. Choose another folder with -o."
            );
        }
        if (afresh)
        {
            foreach (
                string path in Directory
                    .CreateDirectory(Folder)
                    .GetFiles()
                    .Where(file => file.Extension is ".done" or ".log" or ".sh")
                    .Select(file => file.FullName)
            )
            {
                File.Delete(path);
            }
            AtomicFile.WriteText(PlanPath, file => file.Write(JsonSerializer.Serialize(plan)));
        }

        List<QueuedTask> queue = Queue();
        List<(SlurmStep, int, string JobId)> submitted = [];
        foreach (var (step, tasks) in Missing(plan, afresh: false, queue))
        {
            // A task checks the step before for itself, so it may follow any end. Slurm would hold it for ever after a failure if it needed success.
            string[] before =
            [
                .. plan
                    .Steps.TakeWhile(other => other != step)
                    .Concat(submitted.Count > 0 ? [step] : [])
                    .Select(other => Prefix + other.Name),
            ];
            string[] after =
            [
                .. queue.Where(task => before.Contains(task.JobName)).Select(task => task.JobId).Distinct(),
                .. submitted.Select(job => job.JobId),
            ];
            AtomicFile.WriteText(Path.Combine(Folder, $"{step.Name}.sh"), file =>
                file.Write(ScriptOf(plan, step, tasks, script))
            );

            // Slurm reads % as a pattern anywhere in a log's path, even in the folder that the job is submitted from.
            string log = $"--output={Path.Combine(Folder.Replace("%", "%%"), $"{step.Name}-%a.log")}";
            submitted.Add(
                (
                    step,
                    tasks.Length,
                    SlurmClient.Submit(
                        Folder,
                        [
                            log,
                            .. after.Length == 0 ? [] : new[] { $"--dependency=afterany:{string.Join(':', after)}" },
                            $"{step.Name}.sh",
                        ]
                    )
                )
            );
        }

        return submitted;
    }

    public List<StepStatus> Status()
    {
        List<QueuedTask> queue = Queue();
        List<StepStatus> steps = [];
        foreach (SlurmStep step in Plan?.Steps ?? [])
        {
            ILookup<int, QueuedTask> held = Live(step, queue);
            int[] open = [.. Enumerable.Range(0, step.Tasks).Where(task => !IsDone(step, task))],
                idle = [.. open.Where(task => !held.Contains(task))];
            int running = open.Count(task => held[task].Any(entry => !entry.IsPending));
            bool ready = steps.TrueForAll(earlier => earlier.Done == earlier.Tasks);
            steps.Add(
                new(
                    step.Name,
                    step.Tasks,
                    step.Tasks - open.Length,
                    running,
                    open.Length - idle.Length - running,
                    ready ? [.. idle.Select(task => (task, Path.Combine(Folder, $"{step.Name}-{task}.log")))] : [],
                    ready ? 0 : idle.Length
                )
            );
        }

        return steps;
    }

    private bool IsDone(SlurmStep step, int task) => File.Exists(Path.Combine(Folder, $"{step.Name}-{task}.done"));

    private ILookup<int, QueuedTask> Live(SlurmStep step, List<QueuedTask> queue) =>
        queue.Where(task => task.JobName == Prefix + step.Name && !task.IsEnding).ToLookup(task => task.Task);

    /// <summary>Tasks that are queued behind a missing one will not wait for its replacement, so they are missing too.</summary>
    private List<(SlurmStep Step, int[] Tasks)> Missing(SlurmPlan plan, bool afresh, List<QueuedTask> queue)
    {
        List<(SlurmStep, int[])> missing = [];
        foreach (SlurmStep step in plan.Steps)
        {
            ILookup<int, QueuedTask> held = Live(step, missing.Count > 0 ? [] : queue);
            if (
                Enumerable
                    .Range(0, step.Tasks)
                    .Where(task => afresh || !(IsDone(step, task) || held.Contains(task)))
                    .ToArray()
                is [_, ..] tasks
            )
            {
                missing.Add((step, tasks));
            }
        }

        return missing;
    }

    private string ScriptOf(SlurmPlan plan, SlurmStep step, int[] tasks, SlurmScript script) =>
        script.Text(
            Prefix + step.Name,
            step,
            tasks,
            plan.Steps.TakeWhile(other => other != step).LastOrDefault(),
            Folder
        );
}
