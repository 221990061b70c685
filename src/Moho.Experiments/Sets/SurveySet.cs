using Moho.Seismology;
using Moho.Seismology.Quality;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Experiments.Sets;

/// <summary>A survey's RFs under people's labels, or under those of the rules.</summary>
internal static class SurveySet
{
    public static LabelledSet Read(Survey survey, LabelSource labels, RuleSettings rules, RunContext run)
    {
        var stations = survey.EachStation("Reading RFs", run, store =>
        {
            List<StoredRf> rfs = store.ReadRfs();
            bool?[] good =
                labels == LabelSource.People
                    ? [.. rfs.Select(stored => stored.Label)]
                    :
                    [
                        .. QualityRules
                            .Apply([.. rfs.Select(stored => stored.Rf)], rules)
                            .Select(failed => (bool?)(failed == Rule.None)),
                    ];
            return (store.Station, Rfs: rfs, Good: good);
        });

        Catalogue events = new(stations.SelectMany(station => station.Rfs, (_, stored) => stored.Event));
        SetRf Labelled(StoredRf stored, bool? good) =>
            new(
                stored.Rf,
                events.NameOf(stored.Event),
                stored.Event.Magnitude,
                good switch
                {
                    true => 1,
                    false => 0,
                    null => null,
                }
            );
        return new(
            Names.Word(labels),
            [
                .. stations
                    .Where(station => station.Rfs.Count > 0)
                    .Select(station => new SetStation(
                        $"{station.Station}",
                        [.. station.Rfs.Zip(station.Good, Labelled)]
                    )),
            ]
        );
    }
}
