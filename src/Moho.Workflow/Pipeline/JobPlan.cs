using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Labels;

namespace Moho.Workflow.Pipeline;

/// <summary>A step that a job will run, where it has work.</summary>
internal sealed record PlannedStep(Stage Stage, Step Step, Demand Demand);

/// <summary>Which steps a request comes to, in their order.</summary>
internal static class JobPlan
{
    public static List<PlannedStep> For(JobRequest request, SurveyResults results)
    {
        StageList stages = results.Survey.Stages;
        MohoSettings settings = results.Procedures.Settings;
        Dictionary<Stage, Demand> demands = request.Stages.ToDictionary(stage => stage, _ => Demand.Asked);

        // A report shows only what there is. But it makes up for a review that was killed before it had caught up.
        bool isAfterReview = request.Stages.Contains(stages.Report) && new PendingLabels(results.Survey).Exist;
        HashSet<Stage> wanted = [.. request.CatchUp, .. isAfterReview ? LabelStage.Followers(stages, settings) : []];

        // From the last stage back, so that each can add the earlier ones that it follows.
        HashSet<Stage> followed = [];
        foreach (Stage stage in stages.All.Reverse())
        {
            bool canCatchUp = stage.Command is not null && results.IsInUse(stage) && !demands.ContainsKey(stage);
            if (canCatchUp && request.Skipped.Contains(stage))
            {
                if (followed.Contains(stage))
                    demands[stage] = Demand.SetAside;
                continue;
            }

            if (canCatchUp && (followed.Contains(stage) || wanted.Contains(stage)))
                demands[stage] = Demand.CatchUp;
            if (demands.ContainsKey(stage))
                followed.UnionWith(Prerequisites(stage, settings).Select(stages.StageOf));
        }

        return
        [
            .. from stage in stages.All
            where demands.ContainsKey(stage)
            from step in stage.Steps
            where step.IsNeeded(settings)
            select new PlannedStep(stage, step, demands[stage]),
        ];
    }

    /// <summary>A view has none, as it shows whatever holds.</summary>
    private static IEnumerable<Step> Prerequisites(Stage stage, MohoSettings settings) =>
        stage.Steps.Where(step => !step.IsView && step.IsNeeded(settings)).SelectMany(step => step.Follows(settings));
}
