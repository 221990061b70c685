using System.IO.Enumeration;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>
/// All the station files' epochs, to look up by time. Letter case does not matter; an epoch's location and channel may
/// hold * and ?, and without a network it fits any.
/// </summary>
/// <param name="preferred">The first so many epochs outrank the rest.</param>
internal sealed class Inventory(IReadOnlyList<ChannelEpoch> epochs, int preferred)
{
    // Where one epoch ends as the next begins, the later is in force.
    private readonly ILookup<string, Entry> _byCode = epochs
        .Select((epoch, i) => new Entry(epoch, Preferred: i < preferred))
        .OrderByDescending(entry => entry.Preferred)
        .ThenByDescending(entry => entry.Epoch.Start)
        .ToLookup(entry => entry.Epoch.Channel.Station.Code, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// What is in force, each value from the best epoch that gives it. Headers often lose the location code, so a
    /// channel without one takes any.
    /// </summary>
    public ChannelEpoch? Find(ChannelId channel, Instant time)
    {
        if (!_byCode.Contains(channel.Station.Code))
            return null;
        var bestFirst = Of(channel.Station)
            .Where(entry => entry.Epoch.Covers(time) && IsOfChannel(entry.Epoch.Channel, channel))
            .OrderByDescending(entry => entry.Preferred)
            .ThenByDescending(entry => entry.Epoch.Channel.Location == channel.Location);

        ChannelEpoch? found = null;
        foreach (Entry entry in bestFirst)
            found = found is null ? entry.Epoch : FillIn(found, entry.Epoch);
        return found;
    }

    /// <summary>Where the station stood at that time, or else at any time.</summary>
    public Position? PositionOf(StationId station, Instant time)
    {
        if (!_byCode.Contains(station.Code))
            return null;
        var placed = Of(station).Select(entry => entry.Epoch).Where(epoch => epoch.Position.IsValid);
        ChannelEpoch? best = placed.FirstOrDefault(epoch => epoch.Covers(time)) ?? placed.FirstOrDefault();
        return best?.Position;
    }

    /// <summary>Of the ground at that time, or else at any time. The channel's own sensor is asked first.</summary>
    public double? ElevationM(ChannelId channel, Instant time) =>
        InForceFirst(channel.Station, time, epoch => epoch.ElevationM is not null)
            .ThenByDescending(entry => IsOfSensor(entry.Epoch.Channel, channel))
            .Select(entry => entry.Epoch.ElevationM)
            .FirstOrDefault();

    /// <summary>At that time, or else at any time. Another sensor's is no guide: it may be in a borehole.</summary>
    public double? SensorDepthM(ChannelId channel, Instant time) =>
        InForceFirst(channel.Station, time, epoch =>
                epoch.SensorDepthM is not null && IsOfSensor(epoch.Channel, channel)
            )
            .ThenByDescending(entry => entry.Epoch.Channel.Location == channel.Location)
            .Select(entry => entry.Epoch.SensorDepthM)
            .FirstOrDefault();

    /// <summary>The network of the only station with this code.</summary>
    public string? NetworkOf(string code)
    {
        HashSet<string> networks = [.. _byCode[code].Select(entry => entry.Network.ToUpperInvariant())];
        networks.Remove("");
        return networks.Count == 1 ? networks.Single() : null;
    }

    private static ChannelEpoch FillIn(ChannelEpoch best, ChannelEpoch next) =>
        best with
        {
            AzimuthDeg = best.AzimuthDeg ?? next.AzimuthDeg,
            DipDeg = best.DipDeg ?? next.DipDeg,
            Sensitivity = best.Sensitivity ?? next.Sensitivity,
        };

    private static bool IsOfChannel(ChannelId listed, ChannelId channel) =>
        Fits(listed.Code, channel.Code) && IsOfLocation(listed, channel);

    /// <summary>
    /// An epoch of the whole station speaks of every sensor. A code of one letter, as an RF's, fits any.
    /// </summary>
    private static bool IsOfSensor(ChannelId listed, ChannelId channel)
    {
        if (listed.Code == "")
            return true;
        bool namesInstruments = listed.Code.Length > 1 && channel.Code.Length > 1;
        return IsOfLocation(listed, channel) && (!namesInstruments || Fits(listed.Code[..^1], channel.Code[..^1]));
    }

    private static bool IsOfLocation(ChannelId listed, ChannelId channel) =>
        channel.Location == "" || Fits(listed.Location, channel.Location);

    private static bool Fits(string pattern, string code) =>
        pattern.Equals(code, StringComparison.OrdinalIgnoreCase)
        || pattern == "*"
        || FileSystemName.MatchesSimpleExpression(pattern, code);

    private IEnumerable<Entry> Of(StationId station) =>
        _byCode[station.Code]
            .Where(entry =>
                entry.Network == "" || entry.Network.Equals(station.Network, StringComparison.OrdinalIgnoreCase)
            );

    private IOrderedEnumerable<Entry> InForceFirst(StationId station, Instant time, Func<ChannelEpoch, bool> wanted) =>
        Of(station)
            .Where(entry => wanted(entry.Epoch))
            .OrderByDescending(entry => entry.Epoch.Covers(time))
            .ThenByDescending(entry => entry.Preferred);

    /// <summary>An epoch, and whether its file was named with <c>--stations</c>.</summary>
    private readonly record struct Entry(ChannelEpoch Epoch, bool Preferred)
    {
        public string Network => Epoch.Channel.Station.Network;
    }
}
