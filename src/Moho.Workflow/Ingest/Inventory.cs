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
        .Select((epoch, i) => new Entry(epoch, StandingOf(epoch, isNamed: i < preferred)))
        .OrderBy(entry => entry.Standing)
        .ThenByDescending(entry => entry.Epoch.Start)
        .ToLookup(entry => entry.Epoch.Channel.Station.Code, StringComparer.OrdinalIgnoreCase);

    /// <summary>The code that the files use for each further site of a station.</summary>
    private readonly Dictionary<StationId, string> _listedCodes = [];

    /// <summary>Whether some file is a true inventory, which would be expected to list every station.</summary>
    public bool DescribesChannels { get; } = epochs.Any(IsFullChannel);

    public void AddSite(StationId site, StationId station) => _listedCodes.Add(site, station.Code);

    /// <summary>
    /// The channel's epochs that are in force, the best first. After them comes the nearest in time from each kind of
    /// file that has none in force. Headers often lose the location code, so a channel without one takes any.
    /// </summary>
    public Listing[] Find(ChannelId channel, Instant time)
    {
        if (!Lists(channel.Station))
            return [];
        Listing[] bestFirst =
        [
            .. Of(channel.Station)
                .Where(entry => IsOfChannel(entry.Epoch.Channel, channel))
                .OrderBy(entry => SecondsOutside(entry.Epoch, time))
                .ThenBy(entry => entry.Standing)
                .ThenByDescending(entry => entry.Epoch.Channel.Location == channel.Location)
                .Select(entry => entry.At(time)),
        ];

        bool IsFirstOfItsKind(int index) =>
            Array.FindIndex(bestFirst, other => other.Standing == bestFirst[index].Standing) == index;
        return [.. bestFirst.Where((listing, index) => listing.InForce || IsFirstOfItsKind(index))];
    }

    /// <summary>
    /// The epochs that give a position, the best first. Another sensor's may stand elsewhere, so those come last.
    /// </summary>
    public IEnumerable<Listing> Places(ChannelId channel, Instant time) =>
        Of(channel.Station)
            .Where(entry => entry.Epoch.Position.IsValid)
            .OrderBy(entry => SecondsOutside(entry.Epoch, time))
            .ThenBy(entry => entry.Standing)
            .ThenByDescending(entry => IsOfSensor(entry.Epoch.Channel, channel))
            .ThenByDescending(entry => entry.Epoch.Channel.Location == channel.Location)
            .Select(entry => entry.At(time));

    /// <summary>Every place that any file gives the station, at any time.</summary>
    public IEnumerable<Position> Places(StationId station) =>
        Of(station).Select(entry => entry.Epoch.Position).Where(position => position.IsValid);

    /// <summary>Of the ground at that time, or else at any time. The channel's own sensor is asked first.</summary>
    /// <param name="place">An epoch that lies elsewhere is no guide.</param>
    public double? ElevationM(ChannelId channel, Instant time, Position place) =>
        InForceFirst(channel.Station, time, place, epoch => epoch.ElevationM is not null)
            .ThenByDescending(entry => IsOfSensor(entry.Epoch.Channel, channel))
            .Select(entry => entry.Epoch.ElevationM)
            .FirstOrDefault();

    /// <summary>At that time, or else at any time. Another sensor's is no guide: it may be in a borehole.</summary>
    public double? SensorDepthM(ChannelId channel, Instant time, Position place) =>
        InForceFirst(channel.Station, time, place, epoch =>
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

    public bool Lists(StationId station) => _byCode.Contains(ListedCode(station));

    public bool DescribesChannelsOf(StationId station) => Of(station).Any(entry => IsFullChannel(entry.Epoch));

    /// <summary>
    /// Whether the epoch describes a channel, and does not just place a station or correct an azimuth.
    /// </summary>
    public static bool IsFullChannel(ChannelEpoch epoch) =>
        epoch.Channel.Code != "" && (epoch.Format != InventoryFormat.Table || epoch.DipDeg is not null);

    /// <summary>
    /// An epoch of the whole station speaks of every sensor. A code of one letter, as an RF's, fits any.
    /// </summary>
    public static bool IsOfSensor(ChannelId listed, ChannelId channel)
    {
        if (listed.Code == "")
            return true;
        bool namesInstruments = listed.Code.Length > 1 && channel.Code.Length > 1;
        return IsOfLocation(listed, channel) && (!namesInstruments || Fits(listed.Code[..^1], channel.Code[..^1]));
    }

    private static Standing StandingOf(ChannelEpoch epoch, bool isNamed)
    {
        if (isNamed)
            return Standing.Named;
        return epoch.Format == InventoryFormat.Table ? Standing.LooseTable : Standing.Inventory;
    }

    private static double SecondsOutside(ChannelEpoch epoch, Instant time) =>
        epoch.Covers(time) ? 0 : Math.Max(epoch.Start.SecondsSince(time), time.SecondsSince(epoch.End));

    private static bool IsOfChannel(ChannelId listed, ChannelId channel) =>
        Fits(listed.Code, channel.Code) && IsOfLocation(listed, channel);

    private static bool IsOfLocation(ChannelId listed, ChannelId channel) =>
        channel.Location == "" || Fits(listed.Location, channel.Location);

    private static bool Fits(string pattern, string code) =>
        pattern.Equals(code, StringComparison.OrdinalIgnoreCase)
        || pattern == "*"
        || FileSystemName.MatchesSimpleExpression(pattern, code);

    private string ListedCode(StationId station) => _listedCodes.GetValueOrDefault(station, station.Code);

    private IEnumerable<Entry> Of(StationId station) =>
        _byCode[ListedCode(station)]
            .Where(entry =>
                entry.Network == "" || entry.Network.Equals(station.Network, StringComparison.OrdinalIgnoreCase)
            );

    private IOrderedEnumerable<Entry> InForceFirst(
        StationId station,
        Instant time,
        Position place,
        Func<ChannelEpoch, bool> wanted
    ) =>
        Of(station)
            .Where(entry => wanted(entry.Epoch) && !StationSites.AreApart(entry.Epoch.Position, place))
            .OrderByDescending(entry => entry.Epoch.Covers(time))
            .ThenBy(entry => entry.Standing);

    /// <summary>An epoch, and how far its file is trusted.</summary>
    private readonly record struct Entry(ChannelEpoch Epoch, Standing Standing)
    {
        public string Network => Epoch.Channel.Station.Network;

        public Listing At(Instant time) => new(Epoch, Standing, Epoch.Covers(time));
    }
}
