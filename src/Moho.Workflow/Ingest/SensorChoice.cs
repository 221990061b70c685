using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>
/// The azimuths of a sensor's two horizontals at some time, in place of those that the input states. Null leaves those.
/// </summary>
internal delegate (double First, double Second)? HorizontalAzimuths(ChannelId first, Instant time);

/// <summary>The channels of one sensor that together give the ground's motion for one earthquake.</summary>
internal sealed record SensorChoice(string Sensor, IReadOnlyList<RecordChannel> Channels)
{
    /// <summary>Unrotated channels come first, since they show clipping and their conventions are known.</summary>
    private static readonly string[] ComponentSets = ["ZNE", "Z12", "Z23", "123", "UVW", "ABC", "ZYX", "ZRT", "ZR"];

    /// <summary>Where its orientation and its response came from.</summary>
    public IReadOnlyList<FactSource> Sources { get; init; } = [];

    /// <summary>
    /// Guesses and conflicts, for the user to check. Each text is shown once, however many records have it.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Source => Channels[0].Traces[0].Stored.Path;

    /// <summary>Whether the channels are a vertical and two horizontals as they were recorded.</summary>
    public bool IsUnrotated =>
        Channels.Count == 3 && Channels[0].Id.Component == 'Z' && Channels[1].Id.Component != 'R';

    /// <summary>
    /// Each of the record's sensors, the preferred first. Channels of different sensors are never mixed.
    /// </summary>
    public static List<Outcome<SensorChoice>> For(
        EventRecord record,
        Inventory inventory,
        RecordSettings settings,
        HorizontalAzimuths? horizontals
    )
    {
        int RankOf(IEnumerable<ArchivedTrace> sensor) => sensor.Min(trace => settings.RankOf(trace.Channel));

        var sensors = record
            .Traces.GroupBy(trace => trace.Channel.Sensor)
            .Select(sensor => (Traces: sensor, Rank: RankOf(sensor)))
            .Where(sensor => sensor.Rank < settings.Sensors.Count)
            .OrderBy(sensor => sensor.Rank)
            .ThenBy(sensor => sensor.Traces.Key, StringComparer.Ordinal);
        List<Outcome<SensorChoice>> choices =
        [
            .. sensors.Select(sensor => Orient(sensor.Traces, record, inventory, horizontals)),
        ];
        if (choices.Count == 0)
        {
            string reason = $"No channel matches records.sensors; there is {record.Traces[0].Channel}.";
            choices.Add(new Skipped(SkipCause.MissingChannel, reason));
        }

        return choices;
    }

    /// <summary>Reads the window around P from each channel, and checks it.</summary>
    public Outcome<OrientedTrace[]> Read(Instant p, RecordSettings settings)
    {
        var traces = new OrientedTrace[Channels.Count];
        foreach (var (index, channel) in Channels.Index())
        {
            Outcome<Trace> window = channel.Read(p, settings);
            if (window.IsSkipped)
                return window.Skipped;
            traces[index] = new(window.Value, channel.Axis, channel.Sensitivity);
        }

        return traces;
    }

    private static Outcome<SensorChoice> Orient(
        IGrouping<string, ArchivedTrace> sensor,
        EventRecord record,
        Inventory inventory,
        HorizontalAzimuths? horizontals
    )
    {
        ILookup<char, ArchivedTrace> components = sensor.ToLookup(trace => trace.Channel.Component);
        string? letters = Array.Find(ComponentSets, set => set.All(components.Contains));
        if (letters is null)
            return MissingComponents(components);

        ArchivedTrace[] first = [.. letters.Select(letter => components[letter].First())];
        ChannelEpoch?[] epochs = [.. first.Select(trace => inventory.Find(trace.Channel, record.P))];
        Outcome<Direction[]> axes = letters.Contains('R')
            ? ChannelAxes.OfRotated(record.Ray!.Value)
            : ChannelAxes.OfUnrotated(letters, first, epochs, horizontals?.Invoke(first[1].Channel, record.P));
        if (axes.IsSkipped)
            return axes.Skipped;

        // Only the ratio of the gains matters, so they are used only if all are known.
        bool calibrated = epochs.All(epoch => epoch?.Sensitivity is not (null or 0));
        var channels = new RecordChannel[letters.Length];
        for (int i = 0; i < channels.Length; i++)
        {
            double sensitivity = calibrated ? epochs[i]!.Sensitivity!.Value : 1;
            channels[i] = new(first[i].Channel, axes.Value[i], sensitivity, [.. components[letters[i]]]);
        }

        return new SensorChoice(sensor.Key, channels);
    }

    private static Skipped MissingComponents(ILookup<char, ArchivedTrace> components)
    {
        string nearestSet = ComponentSets.MaxBy(set => set.Count(components.Contains))!;
        string present = string.Join(" and ", components.Select(component => component.First().Channel.Code).Order());
        string missing = string.Join(" and ", nearestSet.Where(letter => !components.Contains(letter)));
        return new(SkipCause.MissingChannel, $"A component is missing: the record has {present} but not {missing}.");
    }
}
