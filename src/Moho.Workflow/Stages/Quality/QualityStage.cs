using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Quality;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Quality;

/// <summary>Scores every RF and decides which to keep.</summary>
internal sealed class QualityStage : Stage
{
    public static SelfTrainingStep SelfTraining { get; } = new();

    public static VerdictStep Verdicts { get; } = new();

    public static SettingOption ModelOption { get; } =
        new(
            "--model",
            "MODEL",
            "quality.model",
            "What selects the RFs: default (Moho's network), default-s (that for S), gong2022 or deeprfqc (those papers' networks), rules, "
                + "self (a network trained on the rules' labels), a model of the survey, or a model file."
        );

    public override string Name => "qc";

    public override IReadOnlyList<Step> Steps => [SelfTraining, Verdicts];

    public override IReadOnlyList<SettingsSection> Sections =>
        [
            new("quality", "Which RFs are kept.", new QualitySettings()),
            new("rules", "The tests of rule-based quality control.", new RuleSettings()),
        ];

    public override StageCommand Command =>
        new("Score a survey's receiver functions, and select the good ones.", "moho qc survey --model rules")
        {
            Options = [ModelOption],
        };

    /// <summary>How many of the rejected RFs fail each rule.</summary>
    public static IEnumerable<KeyValuePair<string, int>> FailedRules(IEnumerable<StoredRf> rfs) =>
        rfs.Where(rf => !rf.Keep)
            .SelectMany(rf => (rf.Verdict?.FailedRules ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries))
            .CountBy(rule => rule);

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        if (ModelCatalogue.Quality.Modes.Contains(settings.Quality.Model))
            return;
        using QualityModel model = new(ModelCatalogue.Quality.Read(settings.Quality.Model, survey));
        if (model.Preparation.Phase != settings.Records.Phase)
        {
            string own = PhaseDefaults.For(settings.Records.Phase).Quality.Model;
            throw new UsageException(
                $"The model {settings.Quality.Model} selects {model.Preparation.Phase} receiver functions, "
                    + $"and these are of {settings.Records.Phase}. Use --model {own}, rules or self."
            );
        }
    }

    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        List<StationCounts> stations = [.. job.Results.Stream(job.Context, StationCounts.Of)];
        string model = stations.Find(station => station.Judge is not null)?.Judge ?? job.Settings.Quality.Model;
        string[] failures =
        [
            .. stations
                .SelectMany(station => station.FailedRules)
                .AggregateBy(rule => rule.Key, seed: 0, (count, rule) => count + rule.Value)
                .OrderByDescending(rule => rule.Value)
                .Select(rule => $"{rule.Key} {rule.Value:N0}"),
        ];
        string all = Names.Count(stations.Sum(station => station.All), "RF");
        output.Line(
            $"Kept {stations.Sum(station => station.Kept):N0} of {all} (model: {model})."
                + (failures.Length > 0 ? $" Rules that the others fail: {string.Join(", ", failures)}." : "")
        );
    }

    private sealed record StationCounts(int All, int Kept, string? Judge, KeyValuePair<string, int>[] FailedRules)
    {
        public static StationCounts Of(StationResults station)
        {
            List<StoredRf> rfs = station.ReadRfs(withSamples: false);
            string? judge = rfs.FirstOrDefault()?.Verdict?.DecidedBy;
            return new(rfs.Count, rfs.Count(rf => rf.Keep), judge, [.. QualityStage.FailedRules(rfs)]);
        }
    }
}
