using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Training;

namespace Moho.Experiments.Quality;

/// <summary>The papers' tests of whether what a network learns in one place holds in another. Each row trains the job's network anew.</summary>
internal sealed class TransferExperiments(LabelledSet set, QualityJob job, RunContext run)
{
    /// <summary>Gong et al. (2022, table 3): each station's held-out events, scored by networks trained on that station, on the others, and on all.</summary>
    public EvaluationReport Stations()
    {
        string[] stations = Distinct(station => station.Name, "stations");
        SetSplit byEvent = new(
            set,
            job.Data with
            {
                Split = SplitKey.Event,
                TestShare = Math.Max(0.2, job.Data.TestShare),
            },
            job.Settings.Run.Seed
        );
        LabelledSet training = byEvent.Labelled(test: false),
            test = byEvent.Labelled(test: true);
        List<Selection> baselines = Selection.Baselines(set, job.Settings, run);
        Selection? all = Learn("all", training, "all stations", SplitKey.Event);
        return Report(
            "stations",
            "Trained on the station itself, on the others and on all",
            "station",
            stations,
            name =>
                (
                    test.LabelledOnly((station, _) => station.Name == name),
                    [
                        Learn(
                            "self",
                            training.LabelledOnly((station, _) => station.Name == name),
                            name,
                            SplitKey.Event
                        ),
                        Learn(
                            "others",
                            training.LabelledOnly((station, _) => station.Name != name),
                            $"all but {name}",
                            SplitKey.Event
                        ),
                        all,
                        .. baselines,
                    ]
                )
        );
    }

    /// <summary>After Sabermahani and Frederiksen (2024, section 5.2): each seismic network, scored by a model trained on the others.</summary>
    public EvaluationReport Networks()
    {
        string[] networks = Distinct(station => station.Network, "seismic networks");
        List<Selection> baselines = Selection.Baselines(set, job.Settings, run);
        return Report("networks", "Each seismic network left out of training", "network", networks, name =>
            (
                set.LabelledOnly((station, _) => station.Network == name),
                [
                    Learn(
                        "others",
                        set.LabelledOnly((station, _) => station.Network != name),
                        $"all but {name}",
                        job.Data.Split
                    ),
                    .. baselines,
                ]
            )
        );
    }

    private string[] Distinct(Func<SetStation, string> key, string what) =>
        set.All.Where(entry => entry.Rf.Good is not null).Select(entry => key(entry.Station)).Distinct().ToArray()
            is { Length: > 1 } names
            ? names
            : throw new MohoException($"This experiment takes labels from at least two {what}.");

    private EvaluationReport Report(
        string name,
        string title,
        string column,
        string[] cases,
        Func<string, (LabelledSet Test, Selection?[] Methods)> experiment
    )
    {
        List<object?[]> rows = [];
        run.Log.Track(title, cases.Length, step =>
        {
            foreach (string label in cases)
            {
                var (test, methods) = experiment(label);
                rows.AddRange(
                    methods
                        .OfType<Selection>()
                        .Select(selection =>
                            (object?[])[label, selection.Method, .. LabelScores.Cells(selection, test)]
                        )
                );
                step();
            }
        });
        return new([new(name, title, [column, "method", .. LabelScores.Columns], rows)], []);
    }

    /// <summary>Null, with a warning, where these labels cannot train a network: one thin station should not end the experiment.</summary>
    private Selection? Learn(string method, LabelledSet labelled, string what, SplitKey split)
    {
        try
        {
            using QualityModel model = job.Train(
                new(labelled, job.Data with { Split = split, TestShare = 0 }, job.Settings.Run.Seed),
                run
            );
            return Selection.By(method, model, set, job.Settings.Quality.Threshold, run);
        }
        catch (MohoException exception) when (exception is not UsageException)
        {
            run.Log.Warn($"No network was trained on {what}. {exception.Message}");
            return null;
        }
    }
}
