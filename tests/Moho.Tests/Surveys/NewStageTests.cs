using Moho.Formats.Text;
using Moho.Reports.Report;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Slurm;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

/// <summary>
/// A stage across the array that nothing but the list knows of. It is also the pattern for a new one.
/// </summary>
public sealed class NewStageTests : IDisposable
{
    private readonly ToyArray _array = new();
    private readonly AnomalyStage _stage = new();
    private readonly Survey _survey;

    public NewStageTests() =>
        _survey = new(_array.Output) { Stages = new([.. StageList.Standard.All.SkipLast(1), _stage]) };

    private List<Row> Anomalies => Row.ReadAll(_array.Folder["out/anomaly.csv"]);

    public void Dispose() => _array.Dispose();

    [Fact]
    public void It_is_run_stored_tabled_and_outdated_by_its_declaration_alone()
    {
        Run(Everything(settings => settings.Set("stations.XX.TWO.vp_km_s=6.6")));
        double[] best = [.. _array.Crusts.Where(row => row["method"] == "best").Select(row => row.Number("h_km"))];
        Assert.Equal(best[1] - best.Average(), Anomalies[1].Number("anomaly_km"), 0.01);
        Assert.InRange(Anomalies[1].Number("anomaly_km"), 0.5, 2);
        Assert.Equal(2, _stage.Summaries.Made);

        // One station's estimate changes the mean, and so the other station's row too.
        Run(
            new([_survey.Stages.StageOf(HkStage.OwnEstimates)])
            {
                ChangeSettings = settings => settings.Set("stations.XX.TWO.vp_km_s=6"),
            }
        );
        Assert.Empty(Anomalies);
        Assert.Equal(
            ["anisotropy", "image", "anomaly", "report"],
            Staleness.OutdatedStages(SurveyResults.Of(_survey)).Select(stage => stage.Name)
        );

        Run(new([_stage]));
        Assert.InRange(Anomalies[1].Number("anomaly_km"), -2, -0.5);
        Assert.Equal(3, _stage.Summaries.Made);
    }

    [Fact]
    public void On_Slurm_its_summaries_join_an_array_and_one_task_joins_them()
    {
        using SurveyJob job = SurveyJob.Begin(_survey, Everything(settings => settings), ToyArray.Quiet);
        Assert.Equal(
            [
                "array: compute qc",
                "one: stray-files denoise-model",
                "array: denoise hk",
                "one: neighbours hk-array",
                "array: anisotropy thickness",
                "one: image image-files anomaly",
                "array: pages",
                "one: report",
            ],
            SlurmJobs
                .Of(job)
                .Select(group =>
                    $"{(group.IsAcrossArray ? "one" : "array")}: {string.Join(' ', group.Steps.Select(planned => planned.Step.Name))}"
                )
        );
    }

    [Fact]
    public void A_step_gets_nothing_that_it_does_not_declare()
    {
        Run(Everything(settings => settings.Set("hk.vp_km_s=6.6")));
        using SurveyJob job = SurveyJob.Begin(_survey, new([_stage]), ToyArray.Quiet);
        StepWork work = new(job, _stage.Summaries);
        using StationResults station = work.Results.Open(new("XX", "ONE"));

        Assert.Equal(new MohoSettings().Hk.VpKmS, work.Settings.Hk.VpKmS);
        Assert.Contains("does not declare", Assert.Throws<InvalidOperationException>(() => station.ReadRfs()).Message);
    }

    private JobRequest Everything(Func<MohoSettings, MohoSettings> change) =>
        new([.. _survey.Stages.All.Where(stage => stage.Name != "labels" && !stage.IsOptional)])
        {
            Inputs = new([_array.Input]),
            ChangeSettings = change,
            Drawer = new ReportDrawer(),
        };

    private void Run(JobRequest request)
    {
        using SurveyJob job = SurveyJob.Begin(_survey, request, ToyArray.Quiet);
        job.Run();
    }

    private sealed record Depth(double Km);

    /// <summary>How much thicker each station's crust is than the array's mean.</summary>
    private sealed class AnomalyStage : Stage
    {
        public AnomalyStage()
        {
            JoinStep join = new(Summaries);
            Steps = [Summaries, join];
            Tables = [new AnomalyTable(join)];
        }

        public ThicknessStep Summaries { get; } = new();

        public override string Name => "anomaly";

        public override IReadOnlyList<Step> Steps { get; }

        public override IReadOnlyList<TableStep> Tables { get; }

        public override StageCommand Command => new("Compare each crust with the mean.", "moho anomaly survey");

        public override void Summarise(SurveyJob job, IJobOutput output) => output.Line("See anomaly.csv.");
    }

    private sealed class ThicknessStep() : StationStep<Depth>("thickness")
    {
        public int Made { get; private set; }

        public override IEnumerable<Step> Follows(MohoSettings settings) => HkStage.Estimates;

        protected override void Make(StationWork<Depth> work)
        {
            Made += work.StationCount;
            work.EachStation("Reading H", station => new(station.ReadBestEstimate()!.Crust.ThicknessKm));
        }
    }

    private sealed class JoinStep(ThicknessStep summaries) : ArrayStep("anomaly")
    {
        public override bool HasStationParts => true;

        public override IEnumerable<Step> Follows(MohoSettings settings) => [summaries];

        protected override ArrayResult Make(StepWork work)
        {
            var stations = work
                .Results.Stream(work.Run, station => (station.Station, station.Read(summaries)!.Km))
                .ToList();
            double meanKm = stations.Average(station => station.Km);
            return new()
            {
                Parts = stations.Select(station => (station.Station, (object)new Depth(station.Km - meanKm))),
            };
        }
    }

    private sealed class AnomalyTable(JoinStep join) : TableStep("anomaly.csv", "station", "anomaly_km")
    {
        public override IEnumerable<Step> Follows(MohoSettings settings) => [join];

        protected override void WriteRows(CsvWriter csv, StationResults station)
        {
            if (station.ReadPart<Depth>(join) is { } anomaly)
                csv.Row($"{station.Station}", CsvWriter.Number(anomaly.Km, 2));
        }
    }
}
