namespace Moho.Formats.Stations;

/// <summary>The formats of stations and responses that are neither XML nor a table.</summary>
internal static class StationFormats
{
    /// <summary>Null if the file is none of them.</summary>
    public static FileContents? Read(InputFile file, string head)
    {
        if (SeedVolume.Recognises(file.Head))
            return SeedVolume.Read(file);
        return SacPolesAndZeros.Recognises(head) ? SacPolesAndZeros.Read(file) : null;
    }
}
