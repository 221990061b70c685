using System.IO.Hashing;
using System.Runtime.InteropServices;
using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Experiments.Quality;

/// <summary>
/// Trains a network at each point of a grid, all on one split of one set. A model's file is named for what made it, so
/// a sweep that is run again trains only what is missing.
/// </summary>
internal static class QualitySweep
{
    private static readonly string[] HistoryColumns = ["epochs", "best_epoch", "validation_loss", "validation_score"];

    /// <summary>Checks every point, and reads no data.</summary>
    public static int CountRuns(string path, QualityJob start, IReadOnlyList<string> assignments) =>
        SweepPoint.All(SweepFile.Read(path), start, assignments).Count;

    /// <param name="start">What the file's keys are laid over.</param>
    /// <param name="assignments">From the command line, laid over the file's fixed keys.</param>
    /// <param name="only">Picks runs by their index, where several processes share a sweep.</param>
    public static EvaluationReport Run(
        string path,
        string folder,
        QualityJob start,
        IReadOnlyList<string> assignments,
        RunContext run,
        Func<int, bool>? only = null
    )
    {
        SweepFile sweep = SweepFile.Read(path);
        List<SweepPoint> points = SweepPoint.All(sweep, start, assignments);
        QualityJob first = points[0].Job;
        SetSplit split = first.Split(first.Loader("training", run).Load());
        LabelledSet test = split.Labelled(test: true);
        string dataFingerprint = FingerprintOf(split);

        List<object?[]> rows = [];
        List<(string, TrainingHistory)> histories = [];
        foreach (var (index, point) in points.Index())
        {
            if (only is not null && !only(index))
                continue;
            string name = ModelName(point.Job, dataFingerprint);
            string file = Path.Combine(folder, name + ModelFile.Extension);
            run.Log.Note(
                $"Run {index + 1} of {points.Count}: {point.Describe()}{(File.Exists(file) ? " (done before)" : "")}"
            );

            object?[] settingCells = [name, .. point.Varied.Select(setting => $"{setting.Value}")];
            try
            {
                using QualityModel model = LoadOrTrain(point.Job, file, split, run);
                TrainingHistory history = model.History!;
                var selection = Selection.By(name, model, test, point.Job.Settings.Quality.Threshold, run);
                histories.Add((name, history));
                rows.Add([.. settingCells, .. HistoryCells(history), .. LabelScores.Cells(selection, test)]);
            }
            catch (DivergedException exception)
            {
                // Its row has 0 epochs, and nothing after that.
                run.Log.Warn(exception.Message);
                rows.Add([.. settingCells, 0, .. Blanks(HistoryColumns.Length - 1 + LabelScores.Columns.Length)]);
            }
        }

        foreach (
            Selection baseline in LabelScores.WithBestThresholds(Selection.Baselines(test, first.Settings, run), test)
        )
        {
            rows.Add([
                baseline.Method,
                .. Blanks(sweep.Grid.Count + HistoryColumns.Length),
                .. LabelScores.Cells(baseline, test),
            ]);
        }

        ResultTable table = new(
            "sweep",
            $"On the test part, split by {Names.Word(split.Key)}, against labels from {test.Labels}",
            ["method", .. sweep.Grid.Select(axis => axis.Key), .. HistoryColumns, .. LabelScores.Columns],
            rows
        );
        return EvaluationReport.Join([new([table], []), LearningCurves.Report(histories)]);
    }

    /// <summary>Of every label and radial, and of how they were dealt.</summary>
    private static string FingerprintOf(SetSplit split)
    {
        static string Summary(SetRf rf) =>
            $"{rf.Target} {XxHash3.HashToUInt64(MemoryMarshal.AsBytes(rf.Rf.Radial.Samples.AsSpan()))}";
        return Fingerprint.Of(split.Set.All.Select(entry => Summary(entry.Rf)).Append(ModelFile.ToJson(split.Parts)));
    }

    private static string ModelName(QualityJob job, string dataFingerprint)
    {
        string fingerprint = Fingerprint.Of(dataFingerprint, ModelFile.ToJson(job.Recipe), $"{job.Settings.Run.Seed}");
        return $"{Names.Word(job.Recipe.Architecture.Network)}-{fingerprint[..8]}";
    }

    private static QualityModel LoadOrTrain(QualityJob job, string file, SetSplit split, RunContext run)
    {
        if (File.Exists(file))
            return QualityModel.Load(file, job.Device);
        QualityModel? model = null;
        run.Log.Track("Training", job.Recipe.Training.Epochs, step =>
        {
            model = job.TrainInto(file, split, run, progress: (_, _) => step());
        });
        return model!;
    }

    private static object?[] HistoryCells(TrainingHistory history)
    {
        Epoch best = history.Epochs[history.BestEpoch - 1];
        return [history.Epochs.Length, history.BestEpoch, best.ValidationLoss, best.ValidationScore];
    }

    private static object?[] Blanks(int count) => new object?[count];
}
