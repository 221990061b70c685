namespace Moho.Seismology.Records;

/// <summary>The kind of file that an epoch came from, which decides how far it is trusted.</summary>
internal enum InventoryFormat
{
    Table,
    StationXml,
    Seed,
    PolesAndZeros,
}
