using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Training;

namespace Moho.Experiments.Quality;

/// <summary>
/// The papers' tests of whether what a network learns in one place holds in another. Each row trains the job's network
/// anew.
/// </summary>
internal sealed class TransferExperiments(LabelledSet set, QualityJob job, RunContext run)
{
    /// <summary>As in the paper, at least a fifth of the events are scored.</summary>
    private const double MinTestShare = 0.2;

    /// <summary>
    /// Gong et al. (2022, table 3): each station's held-out events, scored by networks trained on that station, on the
    /// others, and on all.
    /// </summary>
    public EvaluationReport Stations()
    {
        string[] stations = Distinct(station => station.Name, "stations");
        SetSplit byEvent = SplitByEvent();
        LabelledSet training = byEvent.Labelled(test: false);
        LabelledSet test = byEvent.Labelled(test: true);
        List<Selection> baselines = Selection.Baselines(set, job.Settings, run);
        Selection? all = Learn("all", training, "all stations", SplitKey.Event);
        return Report(
            "stations",
            "Trained on the station itself, on the others and on all",
            "station",
            stations,
            TrialAt
        );

        Trial TrialAt(string name)
        {
            LabelledSet ofItself = training.LabelledOnly((station, _) => station.Name == name);
            LabelledSet ofOthers = training.LabelledOnly((station, _) => station.Name != name);
            Selection? self = Learn("self", ofItself, name, SplitKey.Event);
            Selection? others = Learn("others", ofOthers, $"all but {name}", SplitKey.Event);
            return new(test.LabelledOnly((station, _) => station.Name == name), [self, others, all, .. baselines]);
        }
    }

    /// <summary>
    /// Gong et al. (2022, table 3, "w/o"): each station's held-out events, scored by a network that was trained on that
    /// station with the labels of the rules. The events are those that <see cref="Stations"/> holds out.
    /// </summary>
    public EvaluationReport RuleLabels()
    {
        string[] stations = [.. LabelledRfs.Select(entry => entry.Station.Name).Distinct()];
        SetSplit byEvent = SplitByEvent();
        LabelledSet test = byEvent.Labelled(test: true);
        List<Selection> baselines = Selection.Baselines(set, job.Settings, run);
        Selection rules = baselines.Single(baseline => baseline.Method == Selection.Rules);
        LabelledSet training = Relabelled(byEvent.Labelled(test: false), rules);
        return Report("rule-labels", "Trained on the station's rule labels", "station", stations, TrialAt);

        Trial TrialAt(string name)
        {
            LabelledSet ofItself = training.LabelledOnly((station, _) => station.Name == name);
            Selection? learnt = Learn("rule-labels", ofItself, name, SplitKey.Event);
            return new(test.LabelledOnly((station, _) => station.Name == name), [learnt, .. baselines]);
        }
    }

    /// <summary>
    /// After Sabermahani and Frederiksen (2024, section 5.2): each seismic network, scored by a model trained on the
    /// others.
    /// </summary>
    public EvaluationReport Networks()
    {
        string[] networks = Distinct(station => station.Network, "seismic networks");
        List<Selection> baselines = Selection.Baselines(set, job.Settings, run);
        return Report("networks", "Each seismic network left out of training", "network", networks, TrialAt);

        Trial TrialAt(string name)
        {
            LabelledSet ofOthers = set.LabelledOnly((station, _) => station.Network != name);
            Selection? others = Learn("others", ofOthers, $"all but {name}", job.Data.Split);
            return new(set.LabelledOnly((station, _) => station.Network == name), [others, .. baselines]);
        }
    }

    private IEnumerable<SetEntry> LabelledRfs => set.All.Where(entry => entry.Rf.Good is not null);

    private SetSplit SplitByEvent()
    {
        double testShare = Math.Max(MinTestShare, job.Data.TestShare);
        return new(set, job.Data with { Split = SplitKey.Event, TestShare = testShare }, job.Settings.Run.Seed);
    }

    /// <summary>Puts a method's decisions in the place of the labels. An RF with no label gets none.</summary>
    public static LabelledSet Relabelled(LabelledSet labelled, Selection decisions)
    {
        int next = 0;
        return labelled.Select(
            (_, rf) =>
            {
                float decision = decisions.Keep[next++] ? 1 : 0;
                return rf.Target is null ? rf : rf with { Target = decision };
            }
        );
    }

    /// <summary>The stations or seismic networks that have labels. There must be two to compare.</summary>
    private string[] Distinct(Func<SetStation, string> key, string what)
    {
        string[] names = [.. LabelledRfs.Select(entry => key(entry.Station)).Distinct()];
        if (names.Length < 2)
            throw new MohoException($"This experiment takes labels from at least two {what}.");
        return names;
    }

    /// <param name="column">The heading of the places.</param>
    private EvaluationReport Report(
        string name,
        string title,
        string column,
        string[] places,
        Func<string, Trial> trialAt
    )
    {
        List<object?[]> rows = [];
        run.Log.Track(title, places.Length, step =>
        {
            foreach (string place in places)
            {
                Trial trial = trialAt(place);
                foreach (Selection selection in trial.Methods.OfType<Selection>())
                    rows.Add([place, selection.Method, .. LabelScores.Cells(selection, trial.Test)]);
                step();
            }
        });
        return new([new(name, title, [column, "method", .. LabelScores.Columns], rows)], []);
    }

    /// <summary>
    /// Null, with a warning, where these labels cannot train a network: one thin station should not end the experiment.
    /// </summary>
    private Selection? Learn(string method, LabelledSet labelled, string what, SplitKey split)
    {
        try
        {
            DataSettings data = job.Data with { Split = split, TestShare = 0 };
            using QualityModel model = job.Train(new SetSplit(labelled, data, job.Settings.Run.Seed), run);
            return Selection.By(method, model, set, job.Settings.Quality.Threshold, run);
        }
        catch (MohoException exception) when (exception is not UsageException)
        {
            run.Log.Warn($"No network was trained on {what}. {exception.Message}");
            return null;
        }
    }

    /// <summary>
    /// The labels of one place, and the methods to score against them. Null is a network that could not be trained.
    /// </summary>
    private sealed record Trial(LabelledSet Test, Selection?[] Methods);
}
