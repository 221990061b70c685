using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Experiments.Sets;

/// <summary>One RF of a labelled set.</summary>
/// <param name="Event">The same for one earthquake at every station.</param>
/// <param name="Target">
/// As in <see cref="Example"/>; null for an RF with no label, which still counts among its station's others.
/// </param>
internal sealed record SetRf(ReceiverFunction Rf, string Event, double? Magnitude, float? Target)
{
    /// <summary>Null if the RF is unlabelled or doubtful.</summary>
    public bool? Good => Target is 0 or 1 ? Target == 1 : null;

    /// <summary>
    /// Good while it correlates 0.9 with its unspoiled twin, bad at 0.75, and doubtful between. Hardly any real S RF
    /// is so clean, so there the limits are 0.4 and 0.2. Stacks weigh S RFs by their noise, and gain even from such poor ones.
    /// </summary>
    public static float TargetFor(double resemblance, IncidentPhase phase = IncidentPhase.P)
    {
        var (good, bad) = phase == IncidentPhase.P ? (0.9, 0.75) : (0.4, 0.2);
        return double.IsNaN(resemblance) ? 0 : (float)Math.Clamp((resemblance - bad) / (good - bad), 0, 1);
    }
}

/// <summary>
/// RFs that are scored together. A real station that is spoiled several times gives several of these, all under its
/// name.
/// </summary>
/// <param name="IsGenerated">Simulated for this run alone, so that no other set can hold it.</param>
internal sealed record SetStation(string Name, IReadOnlyList<SetRf> Rfs, bool IsGenerated = false)
{
    public string Network => Name.Split('.')[0];

    public ReceiverFunction[] ReceiverFunctions() => [.. Rfs.Select(rf => rf.Rf)];

    public SetStation Select(Func<SetRf, SetRf> change) => this with { Rfs = [.. Rfs.Select(change)] };
}

/// <summary>An RF, and the station of the set that it belongs to.</summary>
internal readonly record struct SetEntry(SetStation Station, SetRf Rf);

/// <summary>What quality control is trained or scored on, whatever it came from.</summary>
/// <param name="Labels">Who or what made the labels, in words.</param>
internal sealed record LabelledSet(string Labels, IReadOnlyList<SetStation> Stations)
{
    /// <summary>Station by station. Scores and decisions are arrays in this order.</summary>
    public IEnumerable<SetEntry> All =>
        Stations.SelectMany(station => station.Rfs, (station, rf) => new SetEntry(station, rf));

    public static LabelledSet Join(IReadOnlyList<LabelledSet> parts) =>
        new(
            string.Join(" and ", parts.Select(part => part.Labels).Distinct()),
            [.. parts.SelectMany(part => part.Stations)]
        );

    /// <summary>The same RFs, with labels only where <paramref name="keep"/> says.</summary>
    public LabelledSet LabelledOnly(Func<SetStation, SetRf, bool> keep) =>
        Select((station, rf) => keep(station, rf) ? rf : rf with { Target = null });

    /// <summary>The same stations, with each RF changed.</summary>
    public LabelledSet Select(Func<SetStation, SetRf, SetRf> change) =>
        new(Labels, [.. Stations.Select(station => station.Select(rf => change(station, rf)))]);

    public string Describe()
    {
        SetRf[] rfs = [.. All.Select(entry => entry.Rf)];
        int stationCount = Stations.DistinctBy(station => station.Name).Count();
        string size = $"{Names.Count(rfs.Length, "RF")} at {Names.Count(stationCount, "station")}";
        if (Array.TrueForAll(rfs, rf => rf.Target is null))
            return $"{size}, with no labels.";

        int good = rfs.Count(rf => rf.Good == true);
        int bad = rfs.Count(rf => rf.Good == false);
        int others = rfs.Length - good - bad;
        return $"{size}, labelled by {Labels}: {good:N0} good, {bad:N0} bad, {others:N0} doubtful or unlabelled.";
    }
}
