using Moho.Formats;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>One channel of a record, with all that the input says of it.</summary>
/// <param name="Listings">The best first.</param>
internal sealed record ListedChannel(ArchivedTrace[] Traces, Listing[] Listings)
{
    public ChannelId Id => Traces[0].Channel;

    public TraceContext Header => Traces[0].Stored.Context;

    /// <summary>
    /// The best listing that has what is wanted. A table's correction does not hold beyond its dates.
    /// </summary>
    public Listing? Best(Func<ChannelEpoch, bool> has)
    {
        foreach (Listing listing in Listings)
        {
            if (has(listing.Epoch) && (listing.InForce || Inventory.IsFullChannel(listing.Epoch)))
                return listing;
        }

        return null;
    }
}

/// <summary>What is to be told of a sensor, gathered while its facts are decided.</summary>
internal sealed class SensorNotes
{
    public List<FactSource> Sources { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Notes that a value is taken from this listing.</summary>
    public void RelyOn(Listing listing)
    {
        if (!listing.InForce)
            Warnings.Add(listing.OutOfDate);
    }
}
