using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Training;

namespace Moho.Experiments.Quality;

/// <summary>What <c>--experiment</c> can add to an evaluation.</summary>
internal enum Experiment
{
    Stations,
    Networks,
    Magnitude,
    Hk,
    Halves,
    Robustness,
    RuleLabels,
    SmallHk,
}

/// <summary><c>moho evaluate qc</c>: models beside the baselines, and whichever experiments are asked for.</summary>
internal sealed class QualityEvaluation(
    QualityJob job,
    IReadOnlyList<(string Name, QualityModel Model)> models,
    RunContext run
)
{
    private readonly TrainedOn[] _trainedOn =
    [
        .. models.SelectMany(entry => entry.Model.File.Find<TrainedOn[]>(TrainedOn.Section) ?? []),
    ];

    public EvaluationReport Run(IReadOnlyList<Experiment> experiments)
    {
        SetLoader loader = job.Loader("evaluation", run);
        LabelledSet set = loader.Load();
        List<Selection> selections = Select(set);
        List<EvaluationReport> parts = [LearningCurves.Report(Histories())];

        WarnOfSeenRfs(set);
        LabelledSet unseen = Unseen(set);
        string? obstacle = Obstacle(set, unseen);
        if (obstacle is null)
            parts.Add(LabelScores.Report(selections, unseen));
        else if (experiments.Count == 0)
            throw new MohoException(obstacle);
        else
            run.Log.Note($"The models are not scored against labels. {obstacle}");

        SelectionEffects effects = new(set, selections, job.Settings, run);
        TransferExperiments transfer = new(set, job, run);
        foreach (Experiment experiment in experiments.Distinct())
        {
            EvaluationReport part = experiment switch
            {
                Experiment.Stations => transfer.Stations(),
                Experiment.Networks => transfer.Networks(),
                Experiment.Magnitude => effects.Magnitude(),
                Experiment.Hk => effects.Hk(),
                Experiment.RuleLabels => transfer.RuleLabels(),
                Experiment.SmallHk => effects.SmallHk(),
                Experiment.Halves => effects.Halves(),
                _ => Robustness.Report(loader, Unseen, Select),
            };
            parts.Add(part);
        }

        return EvaluationReport.Join(parts);
    }

    private List<(string Model, TrainingHistory History)> Histories()
    {
        List<(string, TrainingHistory)> histories = [];
        foreach (var (name, model) in models)
        {
            if (model.History is { } history)
                histories.Add((name, history));
        }

        return histories;
    }

    private void WarnOfSeenRfs(LabelledSet set)
    {
        int seen = set.All.Count(entry => entry.Rf.Target is not null && IsSeen(entry.Station, entry.Rf));
        if (seen > 0)
        {
            run.Log.Warn(
                $"{Names.Count(seen, "RF")} are from stations or events that a model was trained on. "
                    + "They are left out of every score against labels."
            );
        }
    }

    /// <summary>Why there can be no score against labels, or null.</summary>
    private static string? Obstacle(LabelledSet set, LabelledSet unseen)
    {
        if (set.All.All(entry => entry.Rf.Target is null))
            return "No RF has a label. Label some with moho review, or pass --labels rules.";
        int good = unseen.All.Count(entry => entry.Rf.Good == true);
        int bad = unseen.All.Count(entry => entry.Rf.Good == false);
        if (good + bad == 0)
            return "Every labelled RF is one that a model was trained on. Give other stations or events.";
        if (good == 0 || bad == 0)
            return $"The labels are of only one class: {good} good and {bad} bad. A score takes both.";
        return null;
    }

    private bool IsSeen(SetStation station, SetRf rf) =>
        Array.Exists(_trainedOn, trainedOn => SetSplit.WasSeen(trainedOn, station, rf));

    private LabelledSet Unseen(LabelledSet set) => set.LabelledOnly((station, rf) => !IsSeen(station, rf));

    /// <summary>What each model and each baseline keeps.</summary>
    private List<Selection> Select(LabelledSet set) =>
        [
            .. models.Select(entry => Selection.By(entry.Name, entry.Model, set, job.Settings.Quality.Threshold, run)),
            .. Selection.Baselines(set, job.Settings, run),
        ];
}
