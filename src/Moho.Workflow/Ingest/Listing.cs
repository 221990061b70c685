using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>How far a file of stations is trusted, the most first.</summary>
internal enum Standing
{
    /// <summary>It was named with <c>--stations</c>.</summary>
    Named,

    /// <summary>It lies among the input, in a format that is made for inventories.</summary>
    Inventory,

    /// <summary>It lies among the input, and might be any list of the user's.</summary>
    LooseTable,
}

/// <summary>What one file of stations says of a channel at some time.</summary>
/// <param name="InForce">False where no epoch covers that time, and this one comes nearest.</param>
internal readonly record struct Listing(ChannelEpoch Epoch, Standing Standing, bool InForce)
{
    public const string Header = "the header";

    public bool OutranksHeader => InForce && Standing != Standing.LooseTable;

    /// <summary>The file, as messages call it.</summary>
    public string Source =>
        (Standing, Epoch.Format) switch
        {
            (Standing.Named, _) => "the --stations file",
            (_, InventoryFormat.StationXml) => "the StationXML",
            (_, InventoryFormat.Seed) => "the SEED file",
            (_, InventoryFormat.PolesAndZeros) => "the file of poles and zeros",
            _ => "a table among the input",
        };

    /// <summary>What to tell the user who relies on an epoch that is not in force.</summary>
    public string OutOfDate =>
        $"no epoch in {Source} covers some records, so the nearest one was used. "
        + "If the sensor has changed, pass --stations with an inventory for their dates.";
}
