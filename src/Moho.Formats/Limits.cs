namespace Moho.Formats;

/// <summary>
/// Sizes far above real use, beyond which a file is refused before it can exhaust the memory. <c>docs/input.md</c>
/// states them.
/// </summary>
internal static class Limits
{
    /// <summary>
    /// For XML and the content of a gzipped file. Other SAC and miniSEED files are read in windows, and may be of any
    /// size.
    /// </summary>
    public const int BytesInMemory = 1 << 29;

    /// <summary>For tables and other text, which take several times their size once they are decoded.</summary>
    public const int TextBytes = 1 << 27;

    /// <summary>Of a table of earthquakes or stations.</summary>
    public const int TableRows = 1_000_000;

    /// <summary>A file with more unreadable rows is refused whole.</summary>
    public const int BadRows = 10_000;

    // How far down a header, or a catalogue's first earthquake, is looked for.
    public const int PreambleLines = 2000;
    public const int PreambleBytes = 1 << 18;

    /// <summary>Of one channel at a time: a day at 750 Hz.</summary>
    public const int Samples = 1 << 26;

    public const int XmlDepth = 64;

    public static string Megabytes => $"{BytesInMemory >> 20} MB";

    public static void CheckSamples(long count)
    {
        if (count > Samples)
        {
            throw new BadFileException(
                $"More than {Samples:N0} samples of one channel would have to be read at once. Split the file."
            );
        }
    }
}
