using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Moho.Formats.Packed;

/// <summary>
/// Lists a zip archive from its central directory (PKWARE's APPNOTE, section 4.3), also in the 64-bit form. The
/// framework's reader does not tell where an entry lies, so it would read the whole directory for each one.
/// </summary>
internal static class Zip
{
    private const int LocalLength = 30;
    private const int CentralLength = 46;
    private const int EndLength = 22;
    private const int Locator64Length = 20;
    private const int End64Length = 56;
    private const int Stored = 0;
    private const int Deflated = 8;

    private static ReadOnlySpan<byte> LocalMark => [(byte)'P', (byte)'K', 3, 4];
    private static ReadOnlySpan<byte> CentralMark => [(byte)'P', (byte)'K', 1, 2];
    private static ReadOnlySpan<byte> EndMark => [(byte)'P', (byte)'K', 5, 6];
    private static ReadOnlySpan<byte> End64Mark => [(byte)'P', (byte)'K', 6, 6];
    private static ReadOnlySpan<byte> Locator64Mark => [(byte)'P', (byte)'K', 6, 7];

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(LocalMark);

    /// <exception cref="BadFileException">After the last sound entry, if the archive is damaged.</exception>
    public static IEnumerable<ArchiveEntry> List(ByteSource archive)
    {
        var (offset, end) = FindDirectory(archive);
        while (offset < end)
        {
            byte[] header = Record(archive, offset, CentralLength, CentralMark);
            int nameLength = ReadUInt16LittleEndian(header.AsSpan(28));
            int extraLength = ReadUInt16LittleEndian(header.AsSpan(30));
            int commentLength = ReadUInt16LittleEndian(header.AsSpan(32));
            string name = Encoding.UTF8.GetString(archive.Read(offset + CentralLength, nameLength));
            byte[] extra = archive.Read(offset + CentralLength + nameLength, extraLength);
            offset += CentralLength + nameLength + extraLength + commentLength;

            bool isFolder = name.EndsWith('/') || name.EndsWith('\\');
            if (!isFolder)
                yield return EntryOf(archive, name, header, extra);
        }
    }

    private static BadFileException Damaged() => new("The zip archive is damaged or cut short. Copy it again.");

    private static byte[] Record(ByteSource archive, long offset, int length, ReadOnlySpan<byte> mark)
    {
        byte[] bytes = offset >= 0 ? archive.Read(offset, length) : [];
        return bytes.Length == length && bytes.AsSpan().StartsWith(mark) ? bytes : throw Damaged();
    }

    /// <summary>The archive ends with a record that points to the directory, and then with a comment.</summary>
    private static (long Start, long End) FindDirectory(ByteSource archive)
    {
        const int TailLength = Locator64Length + EndLength + ushort.MaxValue;
        ReadOnlySpan<byte> tail = archive.Read(Math.Max(0, archive.Length - TailLength), TailLength);
        int at = tail.LastIndexOf(EndMark);
        if (at < 0 || at + EndLength > tail.Length)
            throw Damaged();

        long length = ReadUInt32LittleEndian(tail[(at + 12)..]);
        long start = ReadUInt32LittleEndian(tail[(at + 16)..]);
        ReadOnlySpan<byte> locator = tail[Math.Max(0, at - Locator64Length)..at];
        if (locator.Length == Locator64Length && locator.StartsWith(Locator64Mark))
        {
            byte[] end = Record(archive, ReadInt64LittleEndian(locator[8..]), End64Length, End64Mark);
            length = ReadInt64LittleEndian(end.AsSpan(40));
            start = ReadInt64LittleEndian(end.AsSpan(48));
        }

        return start >= 0 && length > 0 && length <= archive.Length - start ? (start, start + length) : throw Damaged();
    }

    private static ArchiveEntry EntryOf(ByteSource archive, string name, byte[] header, byte[] extra)
    {
        // A field of all ones stands for the next of the 64-bit values.
        Queue<long> wide = WideValuesIn(extra);
        long Field(int at)
        {
            uint value = ReadUInt32LittleEndian(header.AsSpan(at));
            if (value != uint.MaxValue)
                return value;
            return wide.TryDequeue(out long whole) && whole >= 0 ? whole : throw Damaged();
        }

        long length = Field(24);
        long storedLength = Field(20);
        long localAt = Field(42);
        byte[] local = Record(archive, localAt, LocalLength, LocalMark);
        int nameAndExtra = ReadUInt16LittleEndian(local.AsSpan(26)) + ReadUInt16LittleEndian(local.AsSpan(28));
        long start = localAt + LocalLength + nameAndExtra;
        if (storedLength > archive.Length - start)
            throw Damaged();

        int method = ReadUInt16LittleEndian(header.AsSpan(10));
        return new(name, start, storedLength)
        {
            Length = length,
            IsDeflated = method == Deflated,
            Crc32 = ReadUInt32LittleEndian(header.AsSpan(16)),
            Fault = FaultOf(isEncrypted: (header[8] & 1) != 0, method),
        };
    }

    private static string? FaultOf(bool isEncrypted, int method)
    {
        if (isEncrypted)
            return "The file needs a password. Unpack the archive first.";
        return method is Stored or Deflated
            ? null
            : $"The file is packed by zip's method {method}, and Moho reads only deflate. Unpack the archive first.";
    }

    /// <summary>Each extra field has a tag and a length. That of the 64-bit values has the tag 1.</summary>
    private static Queue<long> WideValuesIn(ReadOnlySpan<byte> extra)
    {
        Queue<long> values = [];
        while (extra.Length >= 4)
        {
            int length = Math.Min(ReadUInt16LittleEndian(extra[2..]), extra.Length - 4);
            for (int at = 0; ReadUInt16LittleEndian(extra) == 1 && at + 8 <= length; at += 8)
                values.Enqueue(ReadInt64LittleEndian(extra[(4 + at)..]));
            extra = extra[(4 + length)..];
        }

        return values;
    }
}
