using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>Finds the sensors of one station's records, and settles each one's axes and gains.</summary>
internal sealed class SensorPicker(Inventory inventory, StationHabits habits, RecordSettings settings)
{
    /// <summary>
    /// Each of the record's sensors, the preferred first. Channels of different sensors are never mixed.
    /// </summary>
    public List<Outcome<SensorChoice>> For(EventRecord record, HorizontalAzimuths? horizontals)
    {
        bool MayExist(ChannelId channel) =>
            habits.MayHave(channel)
            || inventory
                .Find(channel, record.Onset)
                .Any(listing => listing.InForce && Inventory.IsFullChannel(listing.Epoch));

        var sensors = SensorGroup
            .Of(record.Traces, MayExist)
            .Select(group => (Group: group, Rank: group.Traces.Min(trace => settings.RankOf(trace.Channel))))
            .Where(sensor => sensor.Rank < settings.Sensors.Count)
            .OrderBy(sensor => sensor.Rank)
            .ThenBy(sensor => sensor.Group.Name, StringComparer.Ordinal);
        List<Outcome<SensorChoice>> choices = [.. sensors.Select(sensor => Settle(sensor.Group, record, horizontals))];
        if (choices.Count == 0)
        {
            string reason = $"No channel matches records.sensors; there is {record.Traces[0].Channel}.";
            choices.Add(new Skipped(SkipCause.MissingChannel, reason));
        }

        return choices;
    }

    private static void WarnOfLocations(ListedChannel[] channels, SensorNotes notes)
    {
        if (Array.TrueForAll(channels, channel => channel.Id.Location == channels[0].Id.Location))
            return;
        string names = string.Join(", ", channels.Select(channel => $"{channel.Id.Location}.{channel.Id.Code}"));
        notes.Warnings.Add($"{names} were taken as one sensor, as neither location code has all the components.");
    }

    /// <summary>A reversed sensor is described by its gain or by its dip. Both together may mean it twice.</summary>
    private static void WarnOfDoubleReversal(RecordChannel vertical, RecordChannel horizontal, SensorNotes notes)
    {
        if (vertical.Axis.Up < 0 && vertical.Sensitivity < 0 && horizontal.Sensitivity > 0)
        {
            notes.Warnings.Add(
                $"{vertical.Id.Code} both points down and has a negative gain, and the two cancel. "
                    + "If direct P is negative in the RFs, only one of them was meant."
            );
        }
    }

    private Outcome<SensorChoice> Settle(SensorGroup group, EventRecord record, HorizontalAzimuths? horizontals)
    {
        if (group.Letters is not { } letters)
            return group.Missing;

        bool isLqt = letters[0] == 'L';
        bool isRotated = isLqt || letters[1] == 'R';
        ListedChannel[] channels = [.. letters.Select(letter => Listed([.. group.Components[letter]], record.Onset))];
        ListedChannel[]? upright = isRotated ? null : ChannelAxes.VerticalFirst(channels);
        channels = upright ?? channels;

        SensorNotes notes = new();
        ChannelAxes resolver = new(record.Ray!.Value, notes);
        Outcome<Direction[]> axes;
        if (isRotated)
            axes = isLqt ? resolver.OfLqt(habits.Q, settings) : resolver.OfZrt(channels[0]);
        else if (upright is not null)
            axes = resolver.OfUpright(channels, horizontals?.Invoke(channels[1].Id, record.Onset));
        else
            axes = resolver.OfInclined(channels);
        if (axes.IsSkipped)
            return axes.Skipped;

        ListedChannel[] asRecorded = isRotated ? AsRecorded(channels, record.Onset, notes) : channels;
        Outcome<Calibration> gains = new SensorGains(asRecorded, record.Onset, notes).Resolve();
        if (gains.IsSkipped)
            return gains.Skipped;

        var (sensitivities, source, equaliser) = gains.Value;
        RecordChannel[] settled =
        [
            .. channels.Select(
                (channel, i) => new RecordChannel(channel.Id, axes.Value[i], sensitivities[i], channel.Traces)
            ),
        ];
        notes.Sources.Add(new(Fact.Response, source));
        WarnOfLocations(channels, notes);
        WarnOfDoubleReversal(settled[0], settled[1], notes);
        if (!isRotated)
            WarnIfUnlisted(channels, notes);
        if (habits.CutAfterS is not null)
            notes.Warnings.Add(habits.CutWarning);

        return new SensorChoice(group.Name, settled)
        {
            Sources = notes.Sources,
            Warnings = notes.Warnings,
            IsUnrotated = upright is not null,
            IsLqt = isLqt,
            Equaliser = equaliser,
            MinAfterS = habits.CutAfterS,
        };
    }

    private ListedChannel Listed(ArchivedTrace[] traces, Instant p) =>
        new(traces, inventory.Find(traces[0].Channel, p));

    /// <summary>
    /// R and T have the gain of the horizontals that they were made of, if those have one gain. Otherwise no gain is
    /// right for them, nor for L and Q.
    /// </summary>
    private ListedChannel[] AsRecorded(ListedChannel[] rotated, Instant p, SensorNotes notes)
    {
        if (rotated[1].Listings.Length > 0)
            return rotated;

        ChannelId vertical = rotated[0].Id;
        Listing[] ListingsOf(char letter) => inventory.Find(vertical with { Code = vertical.Code[..^1] + letter }, p);
        Listing[][] horizontals = [.. "NE12".Select(ListingsOf).Where(found => found.Any(each => each.InForce))];
        double[] gains = [.. horizontals.Select(found => found[0].Epoch.Sensitivity).OfType<double>()];
        bool haveOneGain = gains.Length > 1 && gains.All(gain => Math.Abs(gain / gains[0] - 1) < SensorGains.Alike);
        if (haveOneGain && vertical.Component != 'L')
            return [rotated[0], .. rotated.Skip(1).Select(channel => channel with { Listings = horizontals[0] })];

        if (gains.Length > 1 && !haveOneGain && rotated[0].Header.Motion is null)
        {
            notes.Warnings.Add(
                "the records came rotated, but the inventory gives the horizontals unequal gains. "
                    + "Unless those were removed first, give the records as they were recorded."
            );
        }

        return Array.ConvertAll(rotated, channel => channel with { Listings = [] });
    }

    /// <summary>
    /// An inventory that was given, but is silent on these channels, is probably not the one that was meant.
    /// </summary>
    private void WarnIfUnlisted(ListedChannel[] channels, SensorNotes notes)
    {
        ListedChannel[] unlisted = Array.FindAll(channels, channel => channel.Listings.Length == 0);
        if (unlisted.Length == 0 || !inventory.DescribesChannels)
            return;

        bool headersSuffice = channels[1].Header.AzimuthDeg is not null;
        if (!headersSuffice || inventory.DescribesChannelsOf(channels[0].Id.Station))
        {
            string names = string.Join(", ", unlisted.Select(channel => $"{channel.Id.Location}.{channel.Id.Code}"));
            notes.Warnings.Add(
                $"the inventory does not list {names}, so it gave no azimuths or gains for them. "
                    + "Check its network, location and channel codes."
            );
        }
    }
}
