using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Training;

namespace Moho.Experiments.Sets;

/// <summary>A set's labelled RFs, dealt into training, validation and test parts.</summary>
internal sealed class SetSplit
{
    private const int MinStations = 6;

    private readonly (SetStation Station, SetRf Rf)[] _labelled;

    public SetSplit(LabelledSet set, DataSettings data, long seed)
    {
        Set = set;
        _labelled = [.. set.All.Where(entry => entry.Rf.Target is not null)];
        if (_labelled.Length == 0)
            throw new MohoException("No RF has a label. Label some with moho review, or pass --labels rules.");
        Key =
            data.Split != SplitKey.Auto ? data.Split
            : _labelled.DistinctBy(entry => entry.Station.Name).Count() >= MinStations ? SplitKey.Station
            : SplitKey.Event;

        // Real and simulated stations are separate classes, or the few real ones might all land in one part.
        Parts = GroupSplit.Draw(
            [.. _labelled.Select(entry => GroupOf(Key, entry.Station, entry.Rf))],
            [.. _labelled.Select(entry => (entry.Rf.Target >= 0.5 ? 1 : 0) + (entry.Station.IsGenerated ? 2 : 0))],
            data.ValidationShare,
            data.TestShare,
            new SeededRandom(seed).Split("split")
        );
    }

    public LabelledSet Set { get; }
    public SplitKey Key { get; }

    /// <summary>Indices into <see cref="Examples"/>.</summary>
    public GroupSplit Parts { get; }

    public TrainedOn TrainedOn =>
        new(
            Key,
            [
                .. Parts
                    .Training.Concat(Parts.Validation)
                    .Select(i => _labelled[i])
                    .Where(entry => !entry.Station.IsGenerated)
                    .Select(entry => GroupOf(Key, entry.Station, entry.Rf))
                    .Order(StringComparer.Ordinal),
            ]
        );

    /// <summary>Whether a model has seen this RF's station or earthquake.</summary>
    public static bool WasSeen(TrainedOn trainedOn, SetStation station, SetRf rf) =>
        !station.IsGenerated && trainedOn.Groups.Contains(GroupOf(trainedOn.Split, station, rf));

    public static string GroupOf(SplitKey key, SetStation station, SetRf rf) =>
        key switch
        {
            SplitKey.Station => station.Name,
            SplitKey.Event => rf.Event,
            _ => $"{station.Name} {rf.Event}",
        };

    public Example[] Examples(Preparation preparation, RunContext run) =>
        [
            .. run.Map(Set.Stations, station =>
                    station.Rfs.All(rf => rf.Target is null)
                        ? []
                        : station
                            .Rfs.Zip(preparation.Rows(station.ReceiverFunctions()))
                            .Where(pair => pair.First.Target is not null)
                            .Select(pair => new Example(pair.Second, pair.First.Target!.Value))
                            .ToArray()
                )
                .SelectMany(examples => examples),
        ];

    /// <summary>The set with labels only on the test part, or only on the rest.</summary>
    public LabelledSet Labelled(bool test)
    {
        HashSet<SetRf> held = new(Parts.Test.Select(i => _labelled[i].Rf), ReferenceEqualityComparer.Instance);
        return Set.LabelledOnly((_, rf) => held.Contains(rf) == test);
    }
}
