using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>
/// What an inventory says of a channel for a span of time. An empty channel code stands for the station as a whole.
/// </summary>
/// <param name="Sensitivity">Counts for each unit of ground motion.</param>
public sealed record ChannelEpoch(
    ChannelId Channel,
    Instant Start,
    Instant End,
    Position Position,
    double? AzimuthDeg = null,
    double? DipDeg = null,
    double? Sensitivity = null
)
{
    /// <summary>Of the ground above sea level.</summary>
    internal double? ElevationM { get; init; }

    /// <summary>Below the ground.</summary>
    internal double? SensorDepthM { get; init; }

    /// <summary>Null where nothing but the sensitivity is known, or not even that.</summary>
    internal InstrumentResponse? Response { get; init; }

    internal InventoryFormat Format { get; init; }

    /// <summary>Whether the epoch is in force at that time.</summary>
    public bool Covers(Instant time) => Start <= time && time <= End;
}
