using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Quality;

namespace Moho.Workflow.Stages.Labels;

/// <summary>People's choices, which outrank any model's. The stage runs when <c>--labels</c> is given.</summary>
internal sealed class LabelStage : Stage
{
    private static readonly ImportStep Import = new();

    /// <summary>A station's labels, from files and from the review page.</summary>
    public static Source Labels { get; } = new("labels", Import, station => $"{station.LabelCount}");

    public override string Name => "labels";

    public override IReadOnlyList<Step> Steps => [Import, Labels];

    /// <summary>The stages whose results a review can change, by labels or by tuning the model that selects.</summary>
    public static IEnumerable<Stage> Followers(StageList stages, MohoSettings settings) =>
        stages.All.Where(stage =>
            stage.Command is not null
            && stage.Steps.Any(step => StageList.Before(step, settings).Overlaps([Labels, QualityStage.Verdicts]))
        );

    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        LabelImport import = job.Request.Labels;
        List<LabelChanges> stations = [.. job.Results.Stream(job.Context, import.ChangesAt)];
        if (import.Unmatched(stations) is [var first, ..] unmatched)
        {
            string example = first.File ?? $"{first.Station?.Code} at {first.Origin}";
            job.Context.Log.Warn($"No RF fits {Names.Count(unmatched.Count, "label")}, such as that for {example}.");
        }

        int overruled = stations.Sum(station => station.OverruledCount);
        if (overruled > 0)
        {
            job.Context.Log.Warn(
                $"Of these labels, {overruled:N0} had been imported before and changed since. The newer labels stay."
            );
        }

        int count = stations.Sum(station => station.LabelledCount) - overruled;
        output.Line($"{Names.Count(count, "RF")} labelled from {string.Join(", ", import.Paths)}.");
    }

    /// <summary>It stores no result of its own: the labels themselves show what has been imported.</summary>
    private sealed class ImportStep() : Step("import-labels")
    {
        public override bool IsAcrossArray => true;

        public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs];

        public override bool HasWork(SurveyJob job, Demand demand) =>
            job.Results.Stream(job.Context, job.Request.Labels.ChangesAt).Any(changes => changes.New.Count > 0);

        public override void Run(SurveyJob job, Demand demand)
        {
            int Store(StationResults station)
            {
                LabelChanges changes = job.Request.Labels.ChangesAt(station);
                if (changes.New.Count > 0)
                    station.AddLabels(changes.New);
                return changes.ReplacedCount;
            }

            int replaced = job.Results.EachStation("Importing labels", job.Context, Store).Sum();
            if (replaced > 0)
            {
                job.Context.Log.Warn(
                    $"The newest label wins, so these replace {Names.Count(replaced, "earlier label")}."
                );
            }
        }
    }
}
