using System.Text.Json;
using Moho.Formats;
using Moho.Seismology;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Slurm;

/// <summary>The steps of a piece of work, in order.</summary>
/// <param name="Id">Changes when the work does, after which no earlier task counts as done.</param>
internal sealed record SlurmPlan(string Id, IReadOnlyList<SlurmStep> Steps);

/// <summary>A job array that Slurm has taken.</summary>
/// <param name="Tasks">How many of the step's tasks it has.</param>
internal sealed record SubmittedJob(SlurmStep Step, int Tasks, SlurmJobId Id);

/// <summary>How many of a step's tasks are in each state.</summary>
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
/// A chain of Slurm jobs whose state is a folder: the plan, a script for each step, and each task's log and mark of
/// success. Its jobs are found in the queue by name, so a submission that was interrupted leaves nothing untracked.
/// </summary>
internal sealed class SlurmPipeline(string parent)
{
    public string Folder { get; } = Path.Combine(Path.GetFullPath(parent), "slurm");

    public SlurmPlan? Plan =>
        File.Exists(PlanPath) ? JsonSerializer.Deserialize<SlurmPlan>(File.ReadAllText(PlanPath)) : null;

    public bool IsFinished
    {
        get
        {
            SlurmStep? last = Plan is { Steps.Count: > 0 } plan ? plan.Steps[^1] : null;
            return last is not null && Enumerable.Range(0, last.Tasks).All(task => IsDone(last, task));
        }
    }

    /// <summary>Where its jobs were last sent. Null for the local cluster.</summary>
    public string? Cluster => File.Exists(ClusterPath) ? File.ReadAllText(ClusterPath).Trim() : null;

    private string ClusterPath => Path.Combine(Folder, "cluster.txt");

    private string PlanPath => Path.Combine(Folder, "plan.json");

    /// <summary>Of its jobs' names. It tells them from those of any other folder.</summary>
    private string Prefix => $"moho-{Fingerprint.Of(Folder)[..6]}-";

    /// <summary>Its tasks that Slurm still holds.</summary>
    public List<QueuedTask> Queue() =>
        Plan is null
            ? []
            : SlurmClient.Queue(Cluster).FindAll(task => task.JobName.StartsWith(Prefix, StringComparison.Ordinal));

    /// <summary>The scripts that <see cref="Submit"/> would hand over.</summary>
    /// <param name="afresh">Whether no earlier task counts as done.</param>
    public IEnumerable<string> Scripts(SlurmPlan plan, bool afresh, SlurmScript script)
    {
        List<JobArray> jobs = afresh
            ? [.. plan.Steps.Where(step => step.Tasks > 0).Select(JobArray.Whole)]
            : Missing(plan, Queue());
        return jobs.Select(job => ScriptOf(plan, job, script));
    }

    /// <summary>Submits each task that is neither done nor in the queue, and whatever has to follow it.</summary>
    public List<SubmittedJob> Submit(SlurmPlan plan, bool afresh, SlurmScript script)
    {
        if (Folder.Contains('\\'))
        {
            throw new UsageException(
                $"Slurm cannot write logs to {Folder}, whose path has a backslash. Choose another folder with -o."
            );
        }
        if (afresh)
            StartAfresh(plan);

        List<QueuedTask> queue = Queue();
        List<SubmittedJob> submitted = [];
        foreach (JobArray job in Missing(plan, queue))
        {
            string[] after = JobsToFollow(plan, job.Step, queue, submitted);
            List<string> options = [.. script.Arguments(JobName(job.Step), job.Step, job.Tasks)];

            // Given several clusters, sbatch picks one for each job, but a chain must stay on one.
            if (queue.Count > 0 || submitted.Count > 0)
                options.AddRange(SlurmClient.OptionFor(Cluster));
            SlurmJobId id = SubmitScript(job.Step, ScriptOf(plan, job, script), options, after);
            RememberCluster(id.Cluster);
            submitted.Add(new(job.Step, job.Tasks.Length, id));
        }

        return submitted;
    }

    public List<StepStatus> Status()
    {
        List<QueuedTask> queue = Queue();
        List<StepStatus> steps = [];
        foreach (SlurmStep step in Plan?.Steps ?? [])
        {
            bool couldRun = steps.TrueForAll(earlier => earlier.Done == earlier.Tasks);
            steps.Add(StatusOf(step, Held(step, queue), couldRun));
        }

        return steps;
    }

    private void StartAfresh(SlurmPlan plan)
    {
        foreach (FileInfo file in Directory.CreateDirectory(Folder).GetFiles())
        {
            if (file.Extension is ".done" or ".log" or ".sh")
                file.Delete();
        }
        AtomicFile.WriteText(PlanPath, file => file.Write(JsonSerializer.Serialize(plan)));
    }

    /// <summary>
    /// The queued jobs of earlier steps, and those just submitted. Where there are any of the latter, the step's own
    /// queued tasks are being replaced, and must end first too.
    /// </summary>
    private string[] JobsToFollow(SlurmPlan plan, SlurmStep step, List<QueuedTask> queue, List<SubmittedJob> submitted)
    {
        List<string> names = [.. StepsBefore(plan, step).Select(JobName)];
        if (submitted.Count > 0)
            names.Add(JobName(step));
        IEnumerable<string> queued = queue.Where(task => names.Contains(task.JobName)).Select(task => task.JobId);
        return [.. queued.Distinct(), .. submitted.Select(job => job.Id.Number)];
    }

    private void RememberCluster(string? cluster)
    {
        if (cluster is null)
            File.Delete(ClusterPath);
        else
            AtomicFile.WriteText(ClusterPath, file => file.WriteLine(cluster));
    }

    private SlurmJobId SubmitScript(SlurmStep step, string text, List<string> scriptOptions, string[] afterJobs)
    {
        string fileName = $"{step.Name}.sh";
        AtomicFile.WriteText(Path.Combine(Folder, fileName), file => file.Write(text));

        // Slurm reads % as a pattern anywhere in a log's path, even in the folder that the job is submitted from.
        string logPattern = Path.Combine(Folder.Replace("%", "%%"), $"{step.Name}-%a.log");
        List<string> options = [.. scriptOptions, $"--output={logPattern}"];

        // A task checks the step before for itself, so it may follow any end. Slurm would hold it for ever after a
        // failure if it needed success.
        if (afterJobs.Length > 0)
            options.Add($"--dependency=afterany:{string.Join(':', afterJobs)}");
        return SlurmClient.Submit(Folder, [.. options, fileName]);
    }

    /// <param name="couldRun">
    /// Whether every earlier step has finished. A task that is neither done nor held has then failed.
    /// </param>
    private StepStatus StatusOf(SlurmStep step, ILookup<int, QueuedTask> held, bool couldRun)
    {
        int[] unfinished = [.. Enumerable.Range(0, step.Tasks).Where(task => !IsDone(step, task))];
        int[] idle = [.. unfinished.Where(task => !held.Contains(task))];
        int running = unfinished.Count(task => held[task].Any(entry => !entry.IsPending));
        return new(
            step.Name,
            step.Tasks,
            Done: step.Tasks - unfinished.Length,
            Running: running,
            Pending: unfinished.Length - idle.Length - running,
            Failed: couldRun ? [.. idle.Select(task => (task, PathOf(step, task, "log")))] : [],
            NotRun: couldRun ? 0 : idle.Length
        );
    }

    /// <summary>
    /// Tasks that are queued behind a missing one will not wait for its replacement, so they are missing too.
    /// </summary>
    private List<JobArray> Missing(SlurmPlan plan, List<QueuedTask> queue)
    {
        List<JobArray> missing = [];
        foreach (SlurmStep step in plan.Steps)
        {
            ILookup<int, QueuedTask> held = Held(step, missing.Count > 0 ? [] : queue);
            int[] tasks =
            [
                .. Enumerable.Range(0, step.Tasks).Where(task => !IsDone(step, task) && !held.Contains(task)),
            ];
            if (tasks.Length > 0)
                missing.Add(new(step, tasks));
        }

        return missing;
    }

    /// <summary>The step's tasks that wait or run, by their numbers.</summary>
    private ILookup<int, QueuedTask> Held(SlurmStep step, List<QueuedTask> queue)
    {
        string name = JobName(step);
        return queue.Where(task => task.JobName == name && !task.IsEnding).ToLookup(task => task.Task);
    }

    private string ScriptOf(SlurmPlan plan, JobArray job, SlurmScript script)
    {
        SlurmStep? previous = StepsBefore(plan, job.Step).LastOrDefault();
        return script.Text(JobName(job.Step), job.Step, job.Tasks, previous, Folder);
    }

    private static IEnumerable<SlurmStep> StepsBefore(SlurmPlan plan, SlurmStep step) =>
        plan.Steps.TakeWhile(other => other != step);

    private string JobName(SlurmStep step) => Prefix + step.Name;

    private bool IsDone(SlurmStep step, int task) => File.Exists(PathOf(step, task, "done"));

    private string PathOf(SlurmStep step, int task, string extension) =>
        Path.Combine(Folder, $"{step.Name}-{task}.{extension}");

    /// <summary>The tasks of a step that are to be submitted.</summary>
    private sealed record JobArray(SlurmStep Step, int[] Tasks)
    {
        public static JobArray Whole(SlurmStep step) => new(step, [.. Enumerable.Range(0, step.Tasks)]);
    }
}
