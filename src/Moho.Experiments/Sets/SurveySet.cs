using Moho.Seismology;
using Moho.Seismology.Quality;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Experiments.Sets;

/// <summary>A survey's RFs under people's labels, or under those of the rules.</summary>
internal static class SurveySet
{
    public static LabelledSet Read(Survey survey, LabelSource labels, RuleSettings rules, RunContext run)
    {
        var stations = SurveyResults
            .Of(survey)
            .EachStation("Reading RFs", run, store =>
            {
                List<StoredRf> rfs = store.ReadRfs();
                bool?[] good = labels == LabelSource.People ? PeoplesLabels(rfs) : RuleLabels(rfs, rules);
                return (Id: store.Station, Rfs: rfs, Good: good);
            });

        Catalogue events = new(stations.SelectMany(station => station.Rfs, (_, stored) => stored.Event));
        SetRf Labelled(StoredRf stored, bool? good) =>
            new(stored.Rf, events.NameOf(stored.Event), stored.Event.Magnitude, TargetFor(good));

        IEnumerable<SetStation> withRfs = stations
            .Where(station => station.Rfs.Count > 0)
            .Select(station => new SetStation($"{station.Id}", [.. station.Rfs.Zip(station.Good, Labelled)]));
        return new(Names.Word(labels), [.. withRfs]);
    }

    private static bool?[] PeoplesLabels(List<StoredRf> rfs) => [.. rfs.Select(stored => stored.Label)];

    private static bool?[] RuleLabels(List<StoredRf> rfs, RuleSettings rules)
    {
        var failures = QualityRules.Apply([.. rfs.Select(stored => stored.Rf)], rules);
        return [.. failures.Select(failed => failed == Rule.None)];
    }

    private static float? TargetFor(bool? good) =>
        good switch
        {
            true => 1,
            false => 0,
            null => null,
        };
}
