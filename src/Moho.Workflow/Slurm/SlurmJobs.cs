using Moho.Workflow.Pipeline;

namespace Moho.Workflow.Slurm;

/// <summary>Steps that one Slurm job runs in turn: as an array over groups of stations, or as a single task.</summary>
internal sealed record StepGroup(bool IsAcrossArray, List<PlannedStep> Steps)
{
    /// <summary>
    /// The last job, which runs the whole request as a local run would and finds nearly all of it done.
    /// </summary>
    public const string Merge = "merge";

    public string Name { get; init; } = Steps.Count > 0 ? Steps[0].Step.Name : Merge;

    public bool UsesNetworks => Steps.Exists(planned => planned.Step.UsesNetworks);
}

/// <summary>Cuts a job's steps into a chain of Slurm jobs, by what each step declares.</summary>
internal static class SlurmJobs
{
    /// <summary>The last is <see cref="StepGroup.Merge"/>.</summary>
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
            groups[^1] = last with { Name = StepGroup.Merge };
        else
            groups.Add(new(IsAcrossArray: true, []));
        return groups;
    }
}
