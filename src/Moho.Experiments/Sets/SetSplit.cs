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

    private readonly SetEntry[] _labelled;

    public SetSplit(LabelledSet set, DataSettings data, long seed)
    {
        Set = set;
        _labelled = [.. set.All.Where(entry => entry.Rf.Target is not null)];
        if (_labelled.Length == 0)
            throw new MohoException("No RF has a label. Label some with moho review, or pass --labels rules.");
        Key = data.Split == SplitKey.Auto ? AutomaticKey(_labelled) : data.Split;

        string[] groups = [.. _labelled.Select(entry => GroupOf(Key, entry.Station, entry.Rf))];
        int[] classes = [.. _labelled.Select(ClassOf)];
        SeededRandom random = new SeededRandom(seed).Split("split");
        Parts = GroupSplit.Draw(groups, classes, data.ValidationShare, data.TestShare, random);
    }

    public LabelledSet Set { get; }
    public SplitKey Key { get; }

    /// <summary>Indices into <see cref="Examples"/>.</summary>
    public GroupSplit Parts { get; }

    /// <summary>The groups of the training and validation parts that another set might hold too.</summary>
    public TrainedOn TrainedOn
    {
        get
        {
            IEnumerable<SetEntry> learnt = Parts.Training.Concat(Parts.Validation).Select(i => _labelled[i]);
            IEnumerable<string> groups = learnt
                .Where(entry => !entry.Station.IsGenerated)
                .Select(entry => GroupOf(Key, entry.Station, entry.Rf));
            return new(Key, [.. groups.Order(StringComparer.Ordinal)]);
        }
    }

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

    /// <summary>One for each labelled RF, in the order of the set.</summary>
    public Example[] Examples(Preparation preparation, RunContext run)
    {
        List<Example>[] stations = run.Map(Set.Stations, station => ExamplesOf(station, preparation));
        return [.. stations.SelectMany(examples => examples)];
    }

    /// <summary>The set with labels only on the test part, or only on the rest.</summary>
    public LabelledSet Labelled(bool test)
    {
        HashSet<SetRf> held = new(Parts.Test.Select(i => _labelled[i].Rf), ReferenceEqualityComparer.Instance);
        return Set.LabelledOnly((_, rf) => held.Contains(rf) == test);
    }

    private static SplitKey AutomaticKey(SetEntry[] labelled)
    {
        int stationCount = labelled.DistinctBy(entry => entry.Station.Name).Count();
        return stationCount >= MinStations ? SplitKey.Station : SplitKey.Event;
    }

    /// <summary>
    /// Real and simulated stations are separate classes, or the few real ones might all land in one part.
    /// </summary>
    private static int ClassOf(SetEntry entry)
    {
        int quality = entry.Rf.Target >= 0.5 ? 1 : 0;
        return entry.Station.IsGenerated ? quality + 2 : quality;
    }

    /// <summary>Unlabelled RFs are prepared too, since a row may depend on the station's others.</summary>
    private static List<Example> ExamplesOf(SetStation station, Preparation preparation)
    {
        List<Example> examples = [];
        if (station.Rfs.All(rf => rf.Target is null))
            return examples;
        foreach (var (rf, row) in station.Rfs.Zip(preparation.Rows(station.ReceiverFunctions())))
        {
            if (rf.Target is float target)
                examples.Add(new(row, target));
        }

        return examples;
    }
}
