using Moho.Formats.Packed;

namespace Moho.Formats;

/// <summary>
/// Read-only, random access to a file's bytes. A gzipped file is unpacked in memory, once more than its head is wanted.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadLength = 4096;

    private readonly byte[] _head;
    private readonly ByteSource _stored;

    /// <param name="path">Or any other <see cref="FileAddress"/>.</param>
    public InputFile(string path)
        : this(path, path, FileAddress.Open(path)) { }

    /// <param name="path">What the user knows the file as.</param>
    /// <param name="address">Where <paramref name="bytes"/> can be found again.</param>
    public InputFile(string path, string address, ByteSource bytes)
    {
        Path = path;
        Address = address;
        Bytes = bytes;
        _stored = bytes;
        try
        {
            _head = bytes.ReadHead(HeadLength);
            if (_head.AsSpan().StartsWith(GzipSignature))
            {
                Address = FileAddress.OfGunzipped(address);
                Bytes = new UnpackedBytes(bytes, isGzip: true);
                _head = Bytes.ReadHead(HeadLength);
            }
        }
        catch
        {
            bytes.Dispose();
            throw;
        }

        IsAtPath = address == path;
    }

    public string Path { get; }

    /// <summary>Where <see cref="Bytes"/> can be found again. See <see cref="FileAddress"/>.</summary>
    public string Address { get; }

    /// <summary>Whether opening <see cref="Path"/> gives this file, which is not so for an archive's member.</summary>
    public bool IsAtPath { get; }

    public ByteSource Bytes { get; }

    public long Length => Bytes.Length;

    /// <summary>Before gzip is undone.</summary>
    public long StoredLength => _stored.Length;

    /// <summary>The first bytes: enough to recognise any format.</summary>
    public ReadOnlySpan<byte> Head => _head;

    private static ReadOnlySpan<byte> GzipSignature => [0x1f, 0x8b, 8];

    /// <summary>Fewer bytes where the file ends first.</summary>
    public byte[] Read(long offset, int count) => Bytes.Read(offset, count);

    /// <summary>Fills as much of <paramref name="buffer"/> as the file has bytes for, and returns that part.</summary>
    public Span<byte> Read(long offset, Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Clamp(Length - offset, 0, buffer.Length)];
        if (!buffer.IsEmpty)
            Bytes.Fill(buffer, offset);
        return buffer;
    }

    public byte[] ReadAll() =>
        Length <= Limits.BytesInMemory
            ? Read(0, (int)Length)
            : throw new BadFileException($"The file is over {Limits.Megabytes}. Split it.");

    public void Dispose() => Bytes.Dispose();
}
