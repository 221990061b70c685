namespace Moho.Formats.Stations;

/// <summary>The formats of stations and responses that are neither XML nor a table.</summary>
internal static class StationFormats
{
    /// <summary>Null if the file is none of them.</summary>
    public static FileContents? Read(InputFile _1, string _2) => null;
}
