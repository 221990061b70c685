using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;

namespace Moho.Experiments.Sets;

/// <param name="Event">The same for one earthquake at every station.</param>
/// <param name="Target">As in <see cref="Example"/>; null for an RF with no label, which still counts among its station's others.</param>
internal sealed record SetRf(ReceiverFunction Rf, string Event, double? Magnitude, float? Target)
{
    private const double GoodResemblance = 0.9,
        BadResemblance = 0.75;

    /// <summary>Null if the RF is unlabelled or doubtful.</summary>
    public bool? Good => Target is 0 or 1 ? Target == 1 : null;

    /// <summary>Good while it correlates 0.9 with its unspoiled twin, bad at 0.75, and doubtful between.</summary>
    public static float TargetFor(double resemblance) =>
        double.IsNaN(resemblance)
            ? 0
            : (float)Math.Clamp((resemblance - BadResemblance) / (GoodResemblance - BadResemblance), 0, 1);
}

/// <summary>RFs that are scored together. A real station that is spoiled several times gives several of these, all under its name.</summary>
/// <param name="IsGenerated">Simulated for this run alone, so that no other set can hold it.</param>
internal sealed record SetStation(string Name, IReadOnlyList<SetRf> Rfs, bool IsGenerated = false)
{
    public string Network => Name.Split('.')[0];

    public ReceiverFunction[] ReceiverFunctions() => [.. Rfs.Select(rf => rf.Rf)];

    public SetStation Select(Func<SetRf, SetRf> change) => this with { Rfs = [.. Rfs.Select(change)] };
}

/// <summary>What quality control is trained or scored on, whatever it came from.</summary>
/// <param name="Labels">Who or what made the labels, in words.</param>
internal sealed record LabelledSet(string Labels, IReadOnlyList<SetStation> Stations)
{
    /// <summary>Station by station. Scores and decisions are arrays in this order.</summary>
    public IEnumerable<(SetStation Station, SetRf Rf)> All =>
        Stations.SelectMany(station => station.Rfs, (station, rf) => (station, rf));

    public static LabelledSet Join(IReadOnlyList<LabelledSet> parts) =>
        new(
            string.Join(" and ", parts.Select(part => part.Labels).Distinct()),
            [.. parts.SelectMany(part => part.Stations)]
        );

    /// <summary>The same RFs, with labels only where <paramref name="keep"/> says.</summary>
    public LabelledSet LabelledOnly(Func<SetStation, SetRf, bool> keep) =>
        this with
        {
            Stations =
            [
                .. Stations.Select(station => station.Select(rf => keep(station, rf) ? rf : rf with { Target = null })),
            ],
        };

    public string Describe()
    {
        SetRf[] rfs = [.. All.Select(entry => entry.Rf)];
        return $"{Names.Count(rfs.Length, "RF")} at {Names.Count(Stations.DistinctBy(station => station.Name).Count(), "station")}, "
            + (
                Array.TrueForAll(rfs, rf => rf.Target is null)
                    ? "with no labels."
                    : $"labelled by {Labels}: {rfs.Count(rf => rf.Good == true):N0} good, {rfs.Count(rf => rf.Good == false):N0} bad, {rfs.Count(rf => rf.Good is null):N0} doubtful or unlabelled."
            );
    }
}
