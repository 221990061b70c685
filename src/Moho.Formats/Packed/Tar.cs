using System.Globalization;
using System.Text;

namespace Moho.Formats.Packed;

/// <summary>Lists a tar archive: POSIX ustar and pax, GNU's form, and the old one of version 7.</summary>
internal static class Tar
{
    private const int Block = 512;
    private const int MaxExtensionBytes = 1 << 16;
    private const int KindAt = 156;

    private static readonly Range NameField = 0..100;
    private static readonly Range SizeField = 124..136;
    private static readonly Range ChecksumField = 148..156;
    private static readonly Range MagicField = 257..263;
    private static readonly Range PrefixField = 345..500;

    /// <summary>The oldest form has no signature, so a header is known by its checksum.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        if (head.Length < Block || NumberIn(head[ChecksumField]) is not { } stated)
            return false;

        // The checksum's own field counts as spaces.
        long sum = 8 * ' ';
        foreach (byte value in head[..Block])
            sum += value;
        foreach (byte value in head[ChecksumField])
            sum -= value;
        return sum == stated;
    }

    /// <exception cref="BadFileException">After the last sound entry, if the archive is damaged.</exception>
    public static IEnumerable<ArchiveEntry> List(ByteSource archive)
    {
        // What an extended header says of the entry after it.
        Dictionary<string, string> extended = [];
        long offset = 0;
        while (true)
        {
            byte[] header = archive.Read(offset, Block);
            if (header.Length == Block && !header.AsSpan().ContainsAnyExcept((byte)0))
                yield break;
            if (!Recognises(header))
                throw Damaged();

            char kind = (char)header[KindAt];
            long start = offset + Block;
            long size = SizeOf(header, extended);
            if (size > archive.Length - start)
                throw Damaged();
            offset = start + (size + Block - 1) / Block * Block;

            if (kind is 'L' or 'x' && size > MaxExtensionBytes)
                throw Damaged();
            if (kind == 'L')
            {
                extended["path"] = TextIn(archive.Read(start, (int)size));
            }
            else if (kind == 'x')
            {
                ReadPax(archive.Read(start, (int)size), extended);
            }
            else if (kind != 'K')
            {
                if (EntryOf(header, extended, start, size) is { } entry)
                    yield return entry;
                extended.Clear();
            }
        }
    }

    private static BadFileException Damaged() =>
        new("The tar archive is damaged or cut short. The files before the damage were read.");

    private static long SizeOf(byte[] header, Dictionary<string, string> extended)
    {
        if (!extended.TryGetValue("size", out string? text))
            return NumberIn(header.AsSpan(SizeField)) ?? throw Damaged();
        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long size)
            ? size
            : throw Damaged();
    }

    /// <summary>Null for a folder or a device, and for a hard link, whose content is in the archive anyway.</summary>
    private static ArchiveEntry? EntryOf(byte[] header, Dictionary<string, string> extended, long start, long size)
    {
        bool hasPrefix = header.AsSpan(MagicField).SequenceEqual("ustar\0"u8);
        string prefix = hasPrefix ? TextIn(header.AsSpan(PrefixField)) : "";
        string name = extended.GetValueOrDefault("path") ?? $"{prefix}/{TextIn(header.AsSpan(NameField))}";
        char kind = (char)header[KindAt];

        ArchiveEntry entry = new(name, start, size);
        if (kind == 'S' || extended.Keys.Any(key => key.StartsWith("GNU.sparse", StringComparison.Ordinal)))
            return entry with { Fault = "The file was packed with tar --sparse. Unpack the archive first." };
        if (kind == '2')
            return entry with { Fault = "This is a link, which Moho does not follow inside an archive." };
        return kind is '0' or '\0' or '7' && !name.EndsWith('/') ? entry : null;
    }

    /// <summary>Each line is its own length, a space, and key=value.</summary>
    private static void ReadPax(byte[] bytes, Dictionary<string, string> extended)
    {
        extended.Clear();
        foreach (string line in Encoding.UTF8.GetString(bytes).Split('\n'))
        {
            string[] pair = line[(line.IndexOf(' ') + 1)..].Split('=', 2);
            if (pair.Length == 2)
                extended[pair[0]] = pair[1];
        }
    }

    private static string TextIn(ReadOnlySpan<byte> field)
    {
        int nul = field.IndexOf((byte)0);
        return Encoding.UTF8.GetString(nul < 0 ? field : field[..nul]);
    }

    /// <summary>Octal digits, or a big-endian number after a byte of 128. Null if it is neither.</summary>
    private static long? NumberIn(ReadOnlySpan<byte> field)
    {
        long number = 0;
        if (field[0] == 0x80)
        {
            foreach (byte value in field[^7..])
                number = number << 8 | value;
            return number;
        }

        ReadOnlySpan<byte> digits = field.Trim(" \0"u8);
        if (digits.IsEmpty || digits.ContainsAnyExceptInRange((byte)'0', (byte)'7'))
            return null;
        foreach (byte digit in digits)
            number = 8 * number + (digit - '0');
        return number;
    }
}
