using Moho.Learning;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Workflow.Stages;

/// <param name="FailedRules">How many of the rejected RFs fail each rule.</param>
internal sealed record QualitySummary(
    string DecidedBy,
    int Count,
    int Kept,
    IReadOnlyList<KeyValuePair<string, int>> FailedRules
);

/// <summary>Scores every RF and decides which to keep.</summary>
internal static class QualityStage
{
    public static QualitySummary Run(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device = ComputeDevice.Cpu
    )
    {
        TorchRuntime.Require(device);
        var (decidedBy, model) = settings.Quality.Model switch
        {
            QualitySettings.RulesModel => (QualitySettings.RulesModel, null),
            QualitySettings.SelfModel => SelfTrainedModel.For(survey, settings, run, device) is { } own
                ? (QualitySettings.SelfModel, own)
                : (QualitySettings.RulesModel, null),
            var name => ((string, QualityModel?))NamedModels.Load(name, survey, device),
        };
        using (model)
        {
            survey.SaveSettings(settings);
            string recipe =
                $"{decidedBy} {model?.File.Checksum()} {SettingsFile.Values(settings.Rules, settings.Quality)}";
            var stations = survey.EachStation("Selecting RFs", run, store =>
            {
                string fingerprint = Fingerprint.Of(
                    store.ReadRfs(withSamples: false).Select(rf => rf.Fingerprint).Append(recipe)
                );
                if (!store.IsCurrent(Stage.Qc, fingerprint))
                {
                    List<StoredRf> stored = store.ReadRfs();
                    store.SaveVerdicts(
                        stored,
                        Judge([.. stored.Select(rf => rf.Rf)], model, decidedBy, settings),
                        fingerprint
                    );
                }

                List<StoredRf> judged = store.ReadRfs(withSamples: false);
                return (
                    judged.Count,
                    Kept: judged.Count(rf => rf.Keep),
                    Failed: judged
                        .Where(rf => !rf.Keep)
                        .SelectMany(rf => rf.Verdict!.FailedRules.Split(';', StringSplitOptions.RemoveEmptyEntries))
                        .CountBy(rule => rule)
                        .ToList()
                );
            });

            SurveyTables.WriteRfs(survey, run);
            SurveyTables.WriteCrust(survey, run);
            return new(
                decidedBy,
                stations.Sum(station => station.Count),
                stations.Sum(station => station.Kept),
                [
                    .. stations
                        .SelectMany(station => station.Failed)
                        .AggregateBy(rule => rule.Key, 0, (count, rule) => count + rule.Value)
                        .OrderByDescending(rule => rule.Value),
                ]
            );
        }
    }

    /// <summary>Refuses an unknown or damaged model before any work is done.</summary>
    public static void Check(QualitySettings settings, Survey? survey = null)
    {
        if (settings.Model is not (QualitySettings.RulesModel or QualitySettings.SelfModel))
            NamedModels.Load(settings.Model, survey, ComputeDevice.Cpu).Model.Dispose();
    }

    private static Verdict[] Judge(ReceiverFunction[] rfs, QualityModel? model, string decidedBy, MohoSettings settings)
    {
        Rule[] failed = QualityRules.Apply(rfs, settings.Rules);
        double[]? probabilities = model?.Score(rfs);
        return
        [
            .. rfs.Select(
                (rf, i) =>
                    probabilities is null
                        ? new Verdict(
                            QualityRules.Score(rf, failed[i]),
                            failed[i] == Rule.None,
                            decidedBy,
                            Names.Words(failed[i])
                        )
                        : new Verdict(
                            probabilities[i],
                            probabilities[i] >= settings.Quality.Threshold,
                            decidedBy,
                            Names.Words(failed[i])
                        )
            ),
        ];
    }
}
