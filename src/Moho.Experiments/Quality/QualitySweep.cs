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

/// <summary>Trains a network at each point of a grid, all on one split of one set. A model's file is named for what made it, so a sweep that is run again trains only what is missing.</summary>
internal static class QualitySweep
{
    private const string TaskKey = "task",
        NetworkKey = "network";

    /// <summary>Checks every point, and reads no data.</summary>
    public static int CountRuns(string path, QualityJob start, IReadOnlyList<string> assignments) =>
        Points(SweepFile.Read(path), start, assignments, path).Count;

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
        var points = Points(sweep, start, assignments, path);
        QualityJob first = points[0].Job;
        SetSplit split = first.Split(first.Loader("training", run).Load());
        LabelledSet test = split.Labelled(test: true);
        string data = Fingerprint.Of(
            split
                .Set.All.Select(entry =>
                    $"{entry.Rf.Target} {System.IO.Hashing.XxHash3.HashToUInt64(MemoryMarshal.AsBytes(entry.Rf.Rf.Radial.Samples.AsSpan()))}"
                )
                .Append(ModelFile.ToJson(split.Parts))
        );

        List<object?[]> rows = [];
        List<(string, TrainingHistory)> histories = [];
        foreach (var (index, (values, job)) in points.Index().Where(point => only?.Invoke(point.Index) ?? true))
        {
            string name =
                $"{Names.Word(job.Recipe.Architecture.Network)}-{Fingerprint.Of(data, ModelFile.ToJson(job.Recipe), $"{job.Settings.Run.Seed}")[..8]}";
            string file = Path.Combine(folder, name + ModelFile.Extension);
            object?[] settings = [name, .. values.Select(value => $"{value}")];
            run.Log.Note(
                $"Run {index + 1} of {points.Count}: {string.Join(", ", sweep.Grid.Zip(values, (axis, value) => $"{axis.Key} = {value}"))}{(File.Exists(file) ? " (done before)" : "")}"
            );
            try
            {
                using QualityModel model = File.Exists(file)
                    ? QualityModel.Load(file, job.Device)
                    : Train(job, file, split, run);
                var (epochs, best) = model.History!;
                histories.Add((name, model.History!));
                rows.Add([
                    .. settings,
                    epochs.Length,
                    best,
                    epochs[best - 1].ValidationLoss,
                    epochs[best - 1].ValidationScore,
                    .. LabelScores.Cells(Selection.By(name, model, test, job.Settings.Quality.Threshold, run), test),
                ]);
            }
            catch (DivergedException exception)
            {
                run.Log.Warn(exception.Message);
                rows.Add([.. settings, 0, .. new object?[3 + LabelScores.Columns.Length]]);
            }
        }

        rows.AddRange(
            LabelScores
                .WithBestThresholds(Selection.Baselines(test, first.Settings, run), test)
                .Select(baseline =>
                    (object?[])
                        [baseline.Method, .. new object?[sweep.Grid.Count + 4], .. LabelScores.Cells(baseline, test)]
                )
        );
        ResultTable table = new(
            "sweep",
            $"On the test part, split by {Names.Word(split.Key)}, against labels from {test.Labels}",
            [
                "method",
                .. sweep.Grid.Select(axis => axis.Key),
                "epochs",
                "best_epoch",
                "validation_loss",
                "validation_score",
                .. LabelScores.Columns,
            ],
            rows
        );
        return EvaluationReport.Join([new([table], []), LearningCurves.Report(histories)]);
    }

    private static List<(object[] Values, QualityJob Job)> Points(
        SweepFile sweep,
        QualityJob start,
        IReadOnlyList<string> assignments,
        string path
    ) => [.. sweep.Points.Select(values => (values, JobAt(sweep, values, start, assignments, path)))];

    private static QualityModel Train(QualityJob job, string file, SetSplit split, RunContext run)
    {
        QualityModel? model = null;
        run.Log.Track("Training", job.Recipe.Training.Epochs, step =>
            model = job.TrainInto(file, split, run, (_, _) => step())
        );
        return model!;
    }

    private static QualityJob JobAt(
        SweepFile sweep,
        object[] values,
        QualityJob start,
        IReadOnlyList<string> assignments,
        string path
    )
    {
        (string Key, object Value)[] varied = [.. sweep.Grid.Zip(values, (axis, value) => (axis.Key, value))],
            all = [.. sweep.Fixed, .. varied];
        static QualityJob Apply(QualityJob job, IEnumerable<(string Key, object Value)> entries) =>
            entries
                .Where(entry => entry.Key is not (TaskKey or NetworkKey))
                .Aggregate(job, (current, entry) => current.Set(entry.Key, entry.Value));
        try
        {
            if (all.LastOrDefault(entry => entry.Key == TaskKey).Value is { } task and not QualityModel.Task)
                throw new UsageException($"The task cannot be '{task}'. It is {QualityModel.Task}.");

            // The network goes first, since it brings the preset that the other keys change.
            QualityJob job = all.LastOrDefault(entry => entry.Key == NetworkKey).Value is { } network
                ? start with
                {
                    Recipe = QualityRecipe.For(Choice.Parse<NetworkKind>($"{network}", NetworkKey)),
                }
                : start;
            job = Apply(job, sweep.Fixed);
            string[] Beside(IEnumerable<string> paths) =>
                [.. paths.Select(input => Path.GetFullPath(input, Path.GetDirectoryName(Path.GetFullPath(path))!))];
            job = assignments.Aggregate(
                job with
                {
                    Data = job.Data with { Inputs = Beside(job.Data.Inputs), Spoil = Beside(job.Data.Spoil) },
                },
                (current, assignment) => current.Set(assignment)
            );

            QualityJob result = Apply(job, varied);
            return ReferenceEquals(result.Data, job.Data) && ReferenceEquals(result.Settings, job.Settings)
                ? result.Validated()
                : throw new UsageException(
                    "All runs share their data, so [grid] takes only network and the keys of architecture, preparation, training and examples."
                );
        }
        catch (UsageException exception)
        {
            throw new UsageException($"{path}: {exception.Message}", exception);
        }
    }
}
