using System.Collections.Concurrent;
using Moho.Learning.Quality;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>The score and the label of every RF, in eight bytes, so that the most doubtful can be found after each label without reading the whole survey.</summary>
internal sealed class ScoreIndex(Survey survey, RunContext run)
{
    private readonly ConcurrentDictionary<StationId, (float Logit, bool? Label)[]> _stations = [];

    /// <summary>In order of name. A station whose file is damaged has no RFs.</summary>
    public IEnumerable<(StationId Station, (float Logit, bool? Label)[] Rfs)> Stations
    {
        get
        {
            IReadOnlyList<StationId> all = survey.Stations;
            if (all.Where(station => !_stations.ContainsKey(station)).ToList() is [_, ..] unread)
                survey.EachStation("Reading scores", run, Update, unread);
            return all.Select(station => (station, _stations.GetOrAdd(station, [])));
        }
    }

    public void Forget() => _stations.Clear();

    /// <summary>An RF with no score has the logit NaN.</summary>
    public (float Logit, bool? Label)[] Update(StationStore store) =>
        _stations[store.Station] = [
            .. store
                .ReadRfs(withSamples: false)
                .Select(rf =>
                    (
                        rf.Verdict is { } verdict ? (float)UncertaintySampling.Logit(verdict.Quality) : float.NaN,
                        rf.Label
                    )
                ),
        ];

    /// <summary>The RFs without a label that are nearest the line which all labels so far suggest, by their places in their stations' lists.</summary>
    /// <param name="only">Null for all stations.</param>
    public List<(StationId Station, int Place)> MostDoubtful(StationId? only, double threshold, int count)
    {
        var stations = Stations.ToList();
        double line = UncertaintySampling.Line(
            [
                .. stations
                    .SelectMany(station => station.Rfs)
                    .Where(rf => rf.Label is not null && !float.IsNaN(rf.Logit))
                    .Select(rf => ((double)rf.Logit, rf.Label!.Value)),
            ],
            threshold
        );

        // The least doubtful of those found so far is at the head, and gives way to a better one.
        PriorityQueue<(StationId Station, int Place), (double, long)> found = new();
        long seen = 0;
        foreach (var (station, rfs) in stations.Where(station => only is null || station.Station == only))
        {
            foreach (var (place, (logit, _)) in rfs.Index().Where(rf => rf.Item.Label is null))
            {
                found.Enqueue(
                    (station, place),
                    (float.IsNaN(logit) ? double.MinValue : -Math.Abs(logit - line), --seen)
                );
                if (found.Count > count)
                    found.Dequeue();
            }
        }

        return [.. found.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }
}
