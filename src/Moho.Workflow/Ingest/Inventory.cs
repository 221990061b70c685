using System.IO.Enumeration;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>All the station files' epochs, to look up by time. Letter case does not matter; an epoch's location and channel may hold * and ?, and without a network it fits any.</summary>
/// <param name="preferred">The first so many epochs outrank the rest.</param>
internal sealed class Inventory(IReadOnlyList<ChannelEpoch> epochs, int preferred)
{
    // Where one epoch ends as the next begins, the later is in force.
    private readonly ILookup<string, (ChannelEpoch Epoch, bool Preferred)> _byCode = epochs
        .Select((epoch, i) => (Epoch: epoch, Preferred: i < preferred))
        .OrderBy(entry => !entry.Preferred)
        .ThenByDescending(entry => entry.Epoch.Start)
        .ToLookup(entry => entry.Epoch.Channel.Station.Code, StringComparer.OrdinalIgnoreCase);

    /// <summary>What is in force, each value from the best epoch that gives it. Headers often lose the location code, so a channel without one takes any.</summary>
    public ChannelEpoch? Find(ChannelId channel, Instant time) =>
        !_byCode.Contains(channel.Station.Code)
            ? null
            : Of(channel.Station)
                .Where(entry =>
                    entry.Epoch.Covers(time)
                    && Fits(entry.Epoch.Channel.Code, channel.Code)
                    && (channel.Location == "" || Fits(entry.Epoch.Channel.Location, channel.Location))
                )
                .OrderBy(entry => (!entry.Preferred, entry.Epoch.Channel.Location != channel.Location))
                .Aggregate((ChannelEpoch?)null, (best, next) =>
                    best is null
                        ? next.Epoch
                        : best with
                        {
                            AzimuthDeg = best.AzimuthDeg ?? next.Epoch.AzimuthDeg,
                            DipDeg = best.DipDeg ?? next.Epoch.DipDeg,
                            Sensitivity = best.Sensitivity ?? next.Epoch.Sensitivity,
                        }
                );

    /// <summary>Where the station stood at that time, or else at any time.</summary>
    public Position? PositionOf(StationId station, Instant time) =>
        !_byCode.Contains(station.Code)
            ? null
            : Of(station)
                .Select(entry => entry.Epoch)
                .Where(epoch => epoch.Position.IsValid)
                .MinBy(epoch => !epoch.Covers(time))
                ?.Position;

    /// <summary>Of the ground at that time, or else at any time. The channel's own sensor is asked first.</summary>
    public double? ElevationM(ChannelId channel, Instant time) =>
        Of(channel.Station)
            .Where(entry => entry.Epoch.ElevationM is not null)
            .OrderBy(entry => (!entry.Epoch.Covers(time), !entry.Preferred, !IsOfSensor(entry.Epoch.Channel, channel)))
            .Select(entry => entry.Epoch.ElevationM)
            .FirstOrDefault();

    /// <summary>At that time, or else at any time. Another sensor's is no guide: it may be in a borehole.</summary>
    public double? SensorDepthM(ChannelId channel, Instant time) =>
        Of(channel.Station)
            .Where(entry => entry.Epoch.SensorDepthM is not null && IsOfSensor(entry.Epoch.Channel, channel))
            .OrderBy(entry =>
                (!entry.Epoch.Covers(time), !entry.Preferred, entry.Epoch.Channel.Location != channel.Location)
            )
            .Select(entry => entry.Epoch.SensorDepthM)
            .FirstOrDefault();

    /// <summary>The network of the only station with this code.</summary>
    public string? NetworkOf(string code) =>
        _byCode[code]
            .Select(entry => entry.Epoch.Channel.Station.Network.ToUpperInvariant())
            .Where(network => network != "")
            .Distinct()
            .ToList()
            is [var only]
            ? only
            : null;

    /// <summary>Whether an epoch speaks of this channel's sensor. A code of one letter, as an RF's, fits any.</summary>
    private static bool IsOfSensor(ChannelId listed, ChannelId channel)
    {
        if (listed.Code == "")
            return true;
        bool sameLocation = channel.Location == "" || Fits(listed.Location, channel.Location);
        bool sameInstrument =
            listed.Code.Length == 1 || channel.Code.Length == 1 || Fits(listed.Code[..^1], channel.Code[..^1]);
        return sameLocation && sameInstrument;
    }

    private static bool Fits(string pattern, string code) =>
        pattern.Equals(code, StringComparison.OrdinalIgnoreCase)
        || pattern == "*"
        || FileSystemName.MatchesSimpleExpression(pattern, code);

    private IEnumerable<(ChannelEpoch Epoch, bool Preferred)> Of(StationId station) =>
        _byCode[station.Code]
            .Where(entry =>
                entry.Epoch.Channel.Station.Network is var network
                && (network == "" || network.Equals(station.Network, StringComparison.OrdinalIgnoreCase))
            );
}
