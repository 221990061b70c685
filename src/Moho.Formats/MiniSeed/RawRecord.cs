namespace Moho.Formats.MiniSeed;

/// <summary>A record as it came, to be saved without decoding it.</summary>
internal sealed record RawRecord(MiniSeedRecord Header, byte[] Bytes)
{
    /// <summary>The records that have samples.</summary>
    /// <exception cref="BadFileException">
    /// There is anything but whole records and blank padding, such as half a record or a service's error message.
    /// </exception>
    public static List<RawRecord> ReadAll(InputFile file)
    {
        RecordScanner scanner = new(file, 0);
        List<RawRecord> records = [];
        long end = 0;
        while (scanner.Next() is { } header)
        {
            end = scanner.Offset + header.Length;
            if (header.HasSamples)
                records.Add(new(header, [.. scanner.Bytes]));
        }

        if (scanner.DamagedBytes > 0 || !IsPadding(file.Read(end, 1 << 16)))
            throw new BadFileException(end == 0 ? "It is not miniSEED." : "The miniSEED is cut short or damaged.");
        return records;
    }

    private static bool IsPadding(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(" \r\n\0"u8);
}
