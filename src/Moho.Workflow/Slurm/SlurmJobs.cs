using Moho.Workflow.Pipeline;

namespace Moho.Workflow.Slurm;

/// <summary>Steps that one Slurm job runs in turn: as an array over groups of stations, or as a single task.</summary>
internal sealed record StepGroup(bool IsAcrossArray, List<PlannedStep> Steps)
{
    private const string Merge = "merge";

    /// <summary>Whether it is the last job, which runs the whole request and finds nearly all of it done.</summary>
    public bool IsMerge { get; init; }

    /// <summary>That of its first step or, in a single task, of the training that takes nearly all its time.</summary>
    public string Name
    {
        get
        {
            if (IsMerge)
                return Merge;
            PlannedStep? training = IsAcrossArray ? Steps.Find(planned => planned.Step.UsesNetworks) : null;
            return (training ?? Steps[0]).Step.Name;
        }
    }

    public bool UsesNetworks => Steps.Exists(planned => planned.Step.UsesNetworks);
}

/// <summary>Cuts a job's steps into a chain of Slurm jobs, by what each step declares.</summary>
internal static class SlurmJobs
{
    /// <summary>The last merges.</summary>
    public static List<StepGroup> Of(SurveyJob job)
    {
        List<StepGroup> groups = [];
        foreach (PlannedStep planned in job.Plan.Where(planned => planned.Step is not Source))
        {
            // A step joins the latest job of its kind, unless it follows a step of a still later one.
            HashSet<Step> before = StageList.Before(planned.Step, job.Settings);
            int lastNeeded = groups.FindLastIndex(group => group.Steps.Exists(other => before.Contains(other.Step)));
            int latest = groups.FindLastIndex(group => group.IsAcrossArray == planned.Step.IsAcrossArray);
            if (latest >= 0 && latest >= lastNeeded)
                groups[latest].Steps.Add(planned);
            else
                groups.Add(new(planned.Step.IsAcrossArray, [planned]));
        }

        if (groups is [.., { IsAcrossArray: true } last])
            groups[^1] = last with { IsMerge = true };
        else
            groups.Add(new(IsAcrossArray: true, []) { IsMerge = true });
        return groups;
    }
}
