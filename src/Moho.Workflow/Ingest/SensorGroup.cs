using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>The traces of one sensor for one earthquake.</summary>
/// <param name="Name">Such as <c>00.BH</c>.</param>
internal sealed record SensorGroup(string Name, ILookup<char, ArchivedTrace> Components)
{
    /// <summary>Unrotated channels come first, since they show clipping and their conventions are known.</summary>
    private static readonly string[] ComponentSets =
    [
        "ZNE",
        "Z12",
        "Z23",
        "123",
        "UVW",
        "ABC",
        "ZYX",
        "UNE",
        "U12",
        "VNE",
        "3NE",
        "ZRT",
        "ZR",
        "URT",
        "3RT",
        "LQT",
        "LQ",
    ];

    /// <summary>The components to use, in their order. Null where some are missing.</summary>
    public string? Letters { get; } = Array.Find(ComponentSets, set => set.All(Components.Contains));

    public IEnumerable<ArchivedTrace> Traces => Components.SelectMany(component => component);

    public Skipped Missing
    {
        get
        {
            string nearestSet = ComponentSets.MaxBy(set => set.Count(Components.Contains))!;
            string present = string.Join(" and ", Components.Select(traces => traces.First().Channel.Code).Order());
            string missing = string.Join(" and ", nearestSet.Where(letter => !Components.Contains(letter)));
            return new(
                SkipCause.MissingChannel,
                $"A component is missing: the record has {present} but not {missing}."
            );
        }
    }

    /// <summary>Sorts a record's traces by sensor. Parts are joined only where nothing else could be meant.</summary>
    /// <param name="mayExist">Whether the station may have such a channel, though this record has not.</param>
    public static List<SensorGroup> Of(List<ArchivedTrace> traces, Func<ChannelId, bool> mayExist)
    {
        List<SensorGroup> groups = [.. traces.GroupBy(trace => trace.Channel.Sensor).Select(own => From(own.Key, own))];
        SensorGroup[] parts = [.. groups.Where(group => group.Letters is null)];
        if (parts.Length < 2)
            return groups;

        // A channel that is named by its component alone may be of any instrument, if there is just one.
        string[] instruments = [.. parts.Select(part => part.Instrument).Where(name => name != "").Distinct()];
        foreach (var related in parts.GroupBy(part => instruments.Length == 1 ? instruments[0] : part.Instrument))
        {
            if (Join([.. related], mayExist) is not { } joined)
                continue;
            groups.RemoveAll(related.Contains);
            groups.Add(joined);
        }

        return groups;
    }

    private ChannelId Example => Traces.First().Channel;

    private string Instrument => Example.Code[..^1];

    private static SensorGroup From(string name, IEnumerable<ArchivedTrace> traces) =>
        new(name, traces.ToLookup(trace => trace.Channel.Component));

    private static SensorGroup? Join(SensorGroup[] parts, Func<ChannelId, bool> mayExist)
    {
        ChannelId[] channels = [.. parts.SelectMany(part => part.Traces).Select(trace => trace.Channel).Distinct()];
        string[] locations = [.. channels.Select(channel => channel.Location).Distinct()];
        bool HasTwin(ChannelId channel) =>
            locations.Any(other => other != channel.Location && mayExist(channel with { Location = other }));

        SensorGroup named = parts
            .OrderBy(part => part.Instrument == "")
            .ThenBy(part => part.Name, StringComparer.Ordinal)
            .First();
        SensorGroup joined = From(named.Name, parts.SelectMany(part => part.Traces));
        bool isUnique = joined.Components.Count == channels.Length && !channels.Any(HasTwin);
        return isUnique && joined.Letters is not null ? joined : null;
    }
}
