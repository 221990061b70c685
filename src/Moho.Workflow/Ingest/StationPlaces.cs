using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>Where a station stood when a trace was recorded, and what says so.</summary>
internal sealed record StationPlace(Position Position, FactSource Source);

/// <summary>The one place where a station's position is decided.</summary>
/// <param name="traces">All of the station's.</param>
internal sealed class StationPlaces(Inventory inventory, ArchivedTrace[] traces)
{
    private static readonly FactSource InInventory = new(Fact.StationPosition, "the inventory");
    private static readonly FactSource InHeader = new(Fact.StationPosition, "the header");

    private readonly Position? _inAnyHeader = traces
        .Select(trace => trace.Stored.Context.Station)
        .FirstOrDefault(position => position is not null);

    /// <summary>Conflicts between the sources that it has met so far, for the user to check.</summary>
    public HashSet<string> Warnings { get; } = [];

    /// <summary>Null if nothing says.</summary>
    public StationPlace? Of(ArchivedTrace trace, Instant time)
    {
        if (inventory.PositionOf(trace.Channel.Station, time) is { } listed)
            return new(listed, InInventory);
        return (trace.Stored.Context.Station ?? _inAnyHeader) is { } stated ? new(stated, InHeader) : null;
    }
}
