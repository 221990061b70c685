using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>Where a station stood when a trace was recorded, and what says so.</summary>
internal sealed record StationPlace(Position Position, FactSource Source);

/// <summary>The one place where a station's position is decided.</summary>
/// <param name="traces">All of the station's.</param>
internal sealed class StationPlaces(Inventory inventory, ArchivedTrace[] traces)
{
    /// <summary>Positions that differ by less are one position, rounded in two ways.</summary>
    private const double SameKm = 1;

    private static readonly FactSource InHeader = new(Fact.StationPosition, Listing.Header);

    private readonly ArchivedTrace[] _placed = PlacedTraces(inventory, traces);

    /// <summary>Conflicts between the sources that it has met so far, for the user to check.</summary>
    public HashSet<string> Warnings { get; } = [];

    /// <summary>Null if nothing says.</summary>
    public StationPlace? Of(ArchivedTrace trace, Instant time)
    {
        Position? stated = InHeaders(trace);
        Listing[] listings = inventory.Lists(trace.Channel.Station) ? [.. inventory.Places(trace.Channel, time)] : [];
        if (listings.Length == 0)
            return stated is null ? null : new(stated.Value, InHeader);

        Listing best = listings[0];
        if (stated is { } inHeader && HeaderWins(inHeader, best, trace))
            return new(inHeader, InHeader);

        if (!best.InForce)
            Warnings.Add(best.OutOfDate);
        CompareWithOthers(best, listings, trace);
        return new(best.Epoch.Position, new(Fact.StationPosition, best.Source));
    }

    /// <summary>
    /// Many programs write 0, 0 for "unknown". It is believed only if nothing else places the station.
    /// </summary>
    private static ArchivedTrace[] PlacedTraces(Inventory inventory, ArchivedTrace[] traces)
    {
        ArchivedTrace[] placed = Array.FindAll(traces, HasPlace);
        if (placed.Length > 0 || traces.Length == 0 || inventory.Places(traces[0].Channel.Station).Any())
            return placed;
        return Array.FindAll(traces, trace => trace.Stored.Context.Station is not null);
    }

    private static bool HasPlace(ArchivedTrace trace) => trace.Stored.Context.Station is { } place && place != default;

    private static bool Differ(Position one, Position other) => StationSites.KmBetween(one, other) > SameKm;

    private static string Conflict(string used, Position position, string other, Position elsewhere) =>
        $"{used} places the station at {StationSites.Describe(position)}, and {other} "
        + $"{StationSites.KmBetween(position, elsewhere):N0} km from there. The first was used.";

    /// <summary>The trace's own, or else that of the trace that is nearest in time.</summary>
    private Position? InHeaders(ArchivedTrace trace)
    {
        ArchivedTrace? placed = HasPlace(trace)
            ? trace
            : _placed.MinBy(other => Math.Abs(other.Stored.Start.SecondsSince(trace.Stored.Start)));
        return placed?.Stored.Context.Station;
    }

    private bool HeaderWins(Position inHeader, Listing listing, ArchivedTrace trace)
    {
        Position listed = listing.Epoch.Position;
        if (!Differ(inHeader, listed))
            return listing.Standing == Standing.LooseTable || !listing.InForce;

        // Another sensor may well stand elsewhere.
        if (!Inventory.IsOfSensor(listing.Epoch.Channel, trace.Channel))
            return true;
        if (listing.OutranksHeader)
        {
            Warnings.Add(Conflict(listing.Source, listed, Listing.Header, inHeader));
            return false;
        }

        Warnings.Add(
            listing.InForce
                ? $"{listing.Source} places the station elsewhere than its headers do. The headers were used. "
                    + "If the table is right, pass it with --stations."
                : Conflict(Listing.Header, inHeader, $"an epoch of other dates in {listing.Source}", listed)
        );
        return true;
    }

    private void CompareWithOthers(Listing best, Listing[] listings, ArchivedTrace trace)
    {
        foreach (Listing other in listings)
        {
            bool isRival = other.InForce && Inventory.IsOfSensor(other.Epoch.Channel, trace.Channel);
            if (isRival && Differ(best.Epoch.Position, other.Epoch.Position))
            {
                string name = other.Source == best.Source ? "another entry" : other.Source;
                Warnings.Add(Conflict(best.Source, best.Epoch.Position, name, other.Epoch.Position));
                return;
            }
        }
    }
}
