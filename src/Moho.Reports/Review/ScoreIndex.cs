using System.Collections.Concurrent;
using Moho.Learning.Quality;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>What the model and a person think of an RF, in eight bytes.</summary>
/// <param name="Logit">NaN for an RF with no score.</param>
internal readonly record struct RfScore(float Logit, bool? Label);

/// <summary>The scores of one station's RFs, in the order of its file.</summary>
internal readonly record struct StationScores(StationId Station, RfScore[] Rfs);

/// <summary>An RF, by its place in its station's list.</summary>
internal readonly record struct RfPlace(StationId Station, int Place);

/// <summary>
/// The score and the label of every RF, so that the most doubtful can be found after each label without reading the
/// whole survey.
/// </summary>
internal sealed class ScoreIndex(LiveResults results, RunContext run)
{
    private readonly ConcurrentDictionary<StationId, RfScore[]> _stations = [];

    /// <summary>In order of name. A station whose file is damaged has no RFs.</summary>
    public IEnumerable<StationScores> Stations
    {
        get
        {
            IReadOnlyList<StationId> all = results.Current.Stations;
            List<StationId> unread = [.. all.Where(station => !_stations.ContainsKey(station))];
            if (unread.Count > 0)
                results.Current.EachStation("Reading scores", run, Update, unread);
            return all.Select(station => new StationScores(station, _stations.GetOrAdd(station, [])));
        }
    }

    public void Forget() => _stations.Clear();

    public RfScore[] Update(StationResults store)
    {
        RfScore[] scores = [.. store.ReadRfs(withSamples: false).Select(ScoreOf)];
        _stations[store.Station] = scores;
        return scores;
    }

    /// <summary>The RFs without a label that are nearest the line which all labels so far suggest.</summary>
    /// <param name="only">Null for all stations.</param>
    public List<RfPlace> MostDoubtful(StationId? only, double threshold, int count)
    {
        List<StationScores> stations = [.. Stations];
        IEnumerable<RfScore> labelled = stations
            .SelectMany(station => station.Rfs)
            .Where(rf => rf.Label is not null && !float.IsNaN(rf.Logit));
        double line = UncertaintySampling.Line(
            [.. labelled.Select(rf => ((double)rf.Logit, rf.Label!.Value))],
            threshold
        );

        // The least doubtful of those found so far is at the head, and gives way to a better one.
        // Of two that are equally doubtful, the one that was found later gives way.
        PriorityQueue<RfPlace, (double Doubt, long Earliness)> found = new();
        long seen = 0;
        foreach (var (station, rfs) in stations.Where(station => only is null || station.Station == only))
        {
            for (int place = 0; place < rfs.Length; place++)
            {
                var (logit, label) = rfs[place];
                if (label is not null)
                    continue;
                double doubt = float.IsNaN(logit) ? double.MinValue : -Math.Abs(logit - line);
                seen++;
                found.Enqueue(new(station, place), (doubt, -seen));
                if (found.Count > count)
                    found.Dequeue();
            }
        }

        return [.. found.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    private static RfScore ScoreOf(StoredRf rf)
    {
        float logit = rf.Verdict is { } verdict ? (float)UncertaintySampling.Logit(verdict.Quality) : float.NaN;
        return new(logit, rf.Label);
    }
}
