using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Report;

/// <summary>
/// Static pages that open from disk: one for each station, and an overview. They show what holds, and compute nothing.
/// </summary>
internal sealed class ReportStage : Stage
{
    /// <param name="earlier">The stages before it.</param>
    public ReportStage(IReadOnlyList<Stage> earlier)
    {
        // Of the stages that read outside files, the overview shows only what was read.
        Shown =
        [
            .. from stage in earlier
            from step in stage.Steps
            where stage.Command is not null || step is Source
            select step,
        ];
        StationPages pages = new([
            ComputeStage.Computation,
            .. Shown.Where(step => step is not ArrayStep { HasStationParts: false }),
        ]);
        Steps = [pages, new Overview([.. Shown, ComputeStage.StrayFiles, pages])];
    }

    /// <summary>The steps whose results the pages may show.</summary>
    public IReadOnlyList<Step> Shown { get; }

    public override string Name => "report";

    public override IReadOnlyList<Step> Steps { get; }

    public override IReadOnlyList<SettingsSection> Sections =>
        [new("report", "The report's figures.", new ReportSettings())];

    public override StageCommand Command =>
        new("Write a survey's HTML report.", "moho report survey")
        {
            Options =
            [
                new(
                    "--figures",
                    "svg|png|both|none",
                    "report.figures",
                    "Also write every figure as a file, in report/figures."
                ),
                new("--profile", "LAT,LON,LAT,LON", "report.profile", "The ends of the section across the array."),
            ],
        };

    public override void Check(Survey survey, MohoSettings settings, JobRequest request) =>
        request.Drawer!.Check(settings.Report);

    public override void Summarise(SurveyJob job, IJobOutput output) =>
        output.Line($"Report: {new ReportFolder(job.Survey).Overview.Path}");

    /// <summary>The result of a step whose files are all that it makes.</summary>
    private sealed record Drawn;

    private sealed class StationPages(Step[] shown) : StationStep<Drawn>("pages")
    {
        public override bool IsView => true;

        public override IEnumerable<string> Reads(MohoSettings settings) => ["report.figures", "report.subtract_mean"];

        public override IEnumerable<Step> Follows(MohoSettings settings) =>
            shown.Where(step => step.IsNeeded(settings));

        public override IEnumerable<string> Files(Survey survey, StationId station) =>
            new ReportFolder(survey).Of(station).Files;

        public override void Withdraw(Survey survey, StationId station) =>
            new ReportFolder(survey).Of(station).Delete();

        protected override string OutsideInput(SurveyJob job, StationId station) => job.Request.Drawer!.Build;

        protected override void Make(StationWork<Drawn> work)
        {
            Drawn Draw(StationResults station)
            {
                work.Job.Request.Drawer!.DrawStation(station, work);
                return new();
            }

            work.EachStation("Drawing stations", Draw);
        }
    }

    private sealed class Overview(Step[] shown) : ArrayStep("report")
    {
        public override bool IsView => true;

        /// <summary>All of them, since the page says which results they have left behind.</summary>
        public override IEnumerable<string> Reads(MohoSettings settings) =>
            SettingsSection.All.Select(section => section.Name);

        public override IEnumerable<Step> Follows(MohoSettings settings) =>
            shown.Where(step => step.IsNeeded(settings));

        public override IEnumerable<string> Files(Survey survey)
        {
            ReportFolder folder = new(survey);
            return [.. folder.Overview.Files, .. folder.Assets];
        }

        public override void Withdraw(Survey survey) => new ReportFolder(survey).WithdrawOverview();

        /// <summary>The page names the survey's folder, and its damaged stations too.</summary>
        protected override string OutsideInput(SurveyJob job) =>
            Fingerprint.Of([
                job.Request.Drawer!.Build,
                Path.GetFileName(job.Survey.Folder),
                .. job.Results.Stations.Select(station => $"{station}"),
            ]);

        protected override ArrayResult Make(StepWork work)
        {
            work.Job.Request.Drawer!.DrawOverview(work);
            new ReportFolder(work.Survey).RemoveAllBut(work.Job.Results.SoundStations(work.Run));
            return new();
        }
    }
}
