namespace Moho.Formats.Packed;

/// <summary>One file as an archive lists it.</summary>
/// <param name="Start">Where its bytes begin in the archive.</param>
/// <param name="StoredLength">How many they are there.</param>
internal sealed record ArchiveEntry(string Name, long Start, long StoredLength)
{
    public long Length { get; init; } = StoredLength;

    public bool IsDeflated { get; init; }

    public uint? Crc32 { get; init; }

    /// <summary>Why it cannot be read. Null if it can.</summary>
    public string? Fault { get; init; }
}
