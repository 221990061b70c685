using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>One channel of a record: which way it points, and where its samples lie.</summary>
internal sealed record RecordChannel(
    ChannelId Id,
    Direction Axis,
    double Sensitivity,
    IReadOnlyList<ArchivedTrace> Traces
);

/// <summary>The azimuths of a sensor's two horizontals at some time, in place of those that the input states. Null leaves those.</summary>
internal delegate (double First, double Second)? Horizontals(ChannelId first, Instant time);

/// <summary>The channels of one sensor that together give the ground's motion for one earthquake.</summary>
internal sealed record SensorChoice(string Sensor, IReadOnlyList<RecordChannel> Channels)
{
    /// <summary>Unrotated channels come first, since they show clipping and their conventions are known.</summary>
    private static readonly string[] ComponentSets = ["ZNE", "Z12", "Z23", "123", "UVW", "ABC", "ZYX", "ZRT", "ZR"];

    public string Source => Channels[0].Traces[0].Stored.Path;

    /// <summary>Whether the channels are a vertical and two horizontals as they were recorded.</summary>
    public bool IsUnrotated => Channels is [{ Id.Component: 'Z' }, { Id.Component: not 'R' }, _];

    /// <summary>Each of the record's sensors, the preferred first. Channels of different sensors are never mixed.</summary>
    public static List<Outcome<SensorChoice>> For(
        EventRecord record,
        Inventory inventory,
        RecordSettings settings,
        Horizontals? horizontals
    )
    {
        List<Outcome<SensorChoice>> choices =
        [
            .. record
                .Traces.GroupBy(trace => trace.Channel.Sensor)
                .Select(sensor => (Traces: sensor, Rank: sensor.Min(trace => settings.RankOf(trace.Channel))))
                .Where(sensor => sensor.Rank < settings.Sensors.Count)
                .OrderBy(sensor => sensor.Rank)
                .ThenBy(sensor => sensor.Traces.Key, StringComparer.Ordinal)
                .Select(sensor => Orient(sensor.Traces, record.P, record.Ray!.Value, inventory, horizontals)),
        ];
        return choices.Count > 0
            ? choices
            :
            [
                new Skipped(
                    SkipCause.MissingChannel,
                    $"No channel matches records.sensors; there is {record.Traces[0].Channel}."
                ),
            ];
    }

    /// <summary>Reads the window around P from each channel, and checks it.</summary>
    public Outcome<OrientedTrace[]> Read(Instant p, RecordSettings settings)
    {
        var traces = new OrientedTrace[Channels.Count];
        foreach (var (index, channel) in Channels.Index())
        {
            List<Trace> pieces = [];
            foreach (StoredTrace stored in channel.Traces.Select(trace => trace.Stored))
            {
                try
                {
                    pieces.AddRange(
                        stored
                            .ReadPieces(p.AddSeconds(-settings.ReadBeforeS), p.AddSeconds(settings.ReadAfterS))
                            .Select(piece => piece with { Channel = channel.Id })
                    );
                }
                catch (Exception exception) when (BadFileException.Explains(exception))
                {
                    return new Skipped(
                        SkipCause.UnreadableFile,
                        $"{Path.GetFileName(stored.Path)}: {exception.Message}"
                    );
                }
            }

            pieces.RemoveAll(piece => piece.Samples.Length == 0);
            if (pieces.Count == 0)
            {
                StoredTrace stored = channel.Traces[0].Stored;
                return stored.Start < p && p < stored.End
                    ? new Skipped(SkipCause.Gap, $"{channel.Id.Code} has a gap where P arrives, at {p}.")
                    : new Skipped(
                        SkipCause.OutsideRecord,
                        $"P arrives at {p}, but {channel.Id.Code} runs from {stored.Start} to {stored.End}."
                    );
            }

            Outcome<Trace> window = TraceWindow.Around(p, pieces, settings.RequiredAfterS);
            if (window.IsSkipped)
                return window.Skipped;
            traces[index] = new(window.Value, channel.Axis, channel.Sensitivity);
        }

        return traces;
    }

    private static Outcome<SensorChoice> Orient(
        IGrouping<string, ArchivedTrace> sensor,
        Instant p,
        Ray ray,
        Inventory inventory,
        Horizontals? horizontals
    )
    {
        ILookup<char, ArchivedTrace> components = sensor.ToLookup(trace => trace.Channel.Component);
        if (Array.Find(ComponentSets, set => set.All(components.Contains)) is not { } letters)
        {
            string present = string.Join(
                " and ",
                components.Select(component => component.First().Channel.Code).Order()
            );
            string missing = string.Join(
                " and ",
                ComponentSets
                    .MaxBy(set => set.Count(components.Contains))!
                    .Where(letter => !components.Contains(letter))
            );
            return new Skipped(
                SkipCause.MissingChannel,
                $"A component is missing: the record has {present} but not {missing}."
            );
        }

        ArchivedTrace[] first = [.. letters.Select(letter => components[letter].First())];
        ChannelEpoch?[] epochs = [.. first.Select(trace => inventory.Find(trace.Channel, p))];
        Outcome<Direction[]> axes = letters.Contains('R')
            ? new[]
            {
                Direction.Vertical,
                Direction.Radial(ray.BackAzimuthDeg),
                Direction.Transverse(ray.BackAzimuthDeg),
            } // Rotation leaves stale angles in headers.
            : Axes(letters, first, epochs, horizontals?.Invoke(first[1].Channel, p));
        if (axes.IsSkipped)
            return axes.Skipped;

        // Only the ratio of the gains matters, so they are used only if all are known.
        bool calibrated = epochs.All(epoch => epoch?.Sensitivity is not (null or 0));
        return new SensorChoice(
            sensor.Key,
            [
                .. letters.Select(
                    (letter, i) =>
                        new RecordChannel(
                            first[i].Channel,
                            axes.Value[i],
                            calibrated ? epochs[i]!.Sensitivity!.Value : 1,
                            [.. components[letter]]
                        )
                ),
            ]
        );
    }

    /// <summary>From the inventory, else the header, else the channel's letter.</summary>
    private static Outcome<Direction[]> Axes(
        string letters,
        ArchivedTrace[] traces,
        ChannelEpoch?[] epochs,
        (double, double)? given
    )
    {
        double?[] azimuths = [.. traces.Select((trace, i) => epochs[i]?.AzimuthDeg ?? trace.Stored.Context.AzimuthDeg)];
        double?[] dips = [.. traces.Select((trace, i) => epochs[i]?.DipDeg ?? trace.Stored.Context.DipDeg)];
        if (letters[0] == 'Z')
        {
            // Headers often hold a dip where the inclination belongs, or zeros for unknown. Only a Z that plainly points down is believed.
            dips =
            [
                Math.Abs(dips[0] ?? 0) is > 60 and <= 90 ? dips[0] : -90,
                .. dips[1..].Select(dip => Math.Abs(dip ?? 0) < 30 ? dip ?? 0 : 0),
            ];
            if (given is { } pair)
                (azimuths[1], azimuths[2]) = pair;
            else if (azimuths[1] == azimuths[2])
                (azimuths[1], azimuths[2]) = letters == "ZNE" ? (0, 90) : ((double?)null, (double?)null);
            azimuths = [azimuths[0] ?? 0, azimuths[1] ?? azimuths[2] - 90, azimuths[2] ?? azimuths[1] + 90];
        }

        string unknown = string.Join(
            " and ",
            traces.Where((_, i) => azimuths[i] is null || dips[i] is null).Select(trace => trace.Channel.Code)
        );
        if (unknown != "")
        {
            return new Skipped(
                SkipCause.UnknownOrientation,
                $"{unknown} have no azimuths. Pass --stations, or estimate them with moho orient."
            );
        }
        Direction[] axes = [.. azimuths.Zip(dips, (azimuth, dip) => Direction.From(azimuth!.Value, dip!.Value))];
        return Direction.AreIndependent(axes[0], axes[1], axes[2])
            ? axes
            : new Skipped(
                SkipCause.UnknownOrientation,
                $"The channels' azimuths ({string.Join(", ", azimuths)}) and dips ({string.Join(", ", dips)}) lie almost in one plane. Pass --stations with the true ones."
            );
    }
}
