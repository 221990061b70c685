using Moho.Formats.Labels;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Labels;

/// <summary>What an import comes to at one station.</summary>
/// <param name="New">The labels that have not been imported before.</param>
/// <param name="Used">Those that fit an RF.</param>
/// <param name="LabelledCount">RFs that the import has a label for.</param>
/// <param name="ReplacedCount">Of those, the ones whose label it reverses.</param>
/// <param name="OverruledCount">Of those, the ones where a newer label differs, and stays.</param>
internal sealed record LabelChanges(
    List<StoredLabel> New,
    List<Label> Used,
    int LabelledCount,
    int ReplacedCount,
    int OverruledCount
);

/// <summary>
/// The labels that <c>--labels</c> names. Each is imported once: giving a file again says nothing new, and so cannot
/// undo a label that came after it.
/// </summary>
internal sealed class LabelImport(IReadOnlyList<string> paths)
{
    /// <summary>Every file is read at once, so that a fault in one shows before any work is done.</summary>
    private readonly LabelSet[] _sets = [.. paths.Select(path => new LabelSet(path))];

    public IReadOnlyList<string> Paths => paths;

    public string Digest => Fingerprint.Of(_sets.Select(set => set.Origin.Digest));

    public List<Label> Unmatched(IEnumerable<LabelChanges> stations) =>
        [.. _sets.SelectMany(set => set.Labels).Except(stations.SelectMany(station => station.Used))];

    public LabelChanges ChangesAt(StationResults station)
    {
        List<StoredRf> rfs = station.ReadRfs(withSamples: false);
        List<StoredLabel> history = station.Store.Labels.Read();
        List<Label> used = [];
        Dictionary<string, bool>[] stated = new Dictionary<string, bool>[_sets.Length];
        foreach (var (i, set) in _sets.Index())
        {
            stated[i] = [];
            foreach (var (label, rf) in set.Match(station.Station, rfs))
            {
                stated[i][rf.Fingerprint] = label.Keep;
                used.Add(label);
            }
        }

        List<StoredLabel> added = [];
        int labelled = 0;
        int replaced = 0;
        int overruled = 0;
        foreach (StoredRf rf in rfs)
        {
            List<StoredLabel> offered = Offered(station, rf, stated);
            if (offered.Count == 0)
                continue;
            List<StoredLabel> earlier = history.FindAll(label => label.Event.IsSameAs(rf.Event));
            List<StoredLabel> fresh = offered.FindAll(label => !WasImported(label, earlier));
            bool? outcome = fresh.Count > 0 ? fresh[^1].Keep : rf.Label;
            added.AddRange(fresh);
            labelled++;
            replaced += rf.Label is not null && outcome != rf.Label ? 1 : 0;
            overruled += outcome != offered[^1].Keep ? 1 : 0;
        }

        return new(added, used, labelled, replaced, overruled);
    }

    /// <summary>Whether the last that this file said of the RF was the same.</summary>
    private static bool WasImported(StoredLabel label, List<StoredLabel> earlier)
    {
        if (earlier.FindLast(old => old.Origin?.IsSameAs(label.Origin!) == true) is { } last)
            return last.Keep == label.Keep;

        // The first release did not record where a label came from, so any of its labels may be this one.
        return earlier.Exists(old => old.Origin is null && old.Keep == label.Keep);
    }

    /// <summary>
    /// Each set's label for the RF. That a list leaves it out counts only where no set states a label.
    /// </summary>
    /// <param name="stated">For each set, its labels by the RF's fingerprint.</param>
    private List<StoredLabel> Offered(StationResults station, StoredRf rf, Dictionary<string, bool>[] stated)
    {
        List<StoredLabel> offered = [];
        foreach (var (set, labels) in _sets.Zip(stated))
        {
            if (labels.TryGetValue(rf.Fingerprint, out bool keep))
                offered.Add(new(rf.Event, keep, set.Origin));
        }

        if (offered.Count > 0)
            return offered;
        IEnumerable<LabelSet> leavingOut = _sets.Where(set => set.HasSeen(station.Station, rf));
        return [.. leavingOut.Select(set => new StoredLabel(rf.Event, Keep: false, set.Origin))];
    }
}
