namespace Moho.Formats;

/// <summary>
/// Sizes far above real use, beyond which a file is refused before it can exhaust the memory. <c>docs/input.md</c>
/// states them.
/// </summary>
internal static class Limits
{
    /// <summary>
    /// For text, XML and the content of a gzipped file. Other SAC and miniSEED files are read in windows, and may be of
    /// any size.
    /// </summary>
    public const int BytesInMemory = 1 << 29;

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
