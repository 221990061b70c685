using System.IO.Compression;

namespace Moho.Formats.Packed;

/// <summary>What compressed bytes unpack to. That is done in memory, once more than the head is wanted.</summary>
/// <param name="isGzip">Or else a bare deflate stream, as in a zip archive.</param>
internal sealed class UnpackedBytes(ByteSource packed, bool isGzip) : ByteSource
{
    private byte[]? _all;

    public override long Length => All.Length;

    public byte[] All => _all ??= UnpackAll();

    public override void Fill(Span<byte> bytes, long offset) => All.AsSpan((int)offset, bytes.Length).CopyTo(bytes);

    public override byte[] ReadHead(int count) => Unpacking(stream => Take(stream, count));

    public override Stream OpenStream() =>
        isGzip
            ? new GZipStream(packed.OpenStream(), CompressionMode.Decompress)
            : new DeflateStream(packed.OpenStream(), CompressionMode.Decompress);

    /// <summary>Gives damage that <paramref name="read"/> runs into as a <see cref="BadFileException"/>.</summary>
    public T Unpacking<T>(Func<Stream, T> read)
    {
        try
        {
            using Stream stream = OpenStream();
            return read(stream);
        }
        catch (InvalidDataException exception)
        {
            throw new BadFileException($"The {(isGzip ? "gzip" : "zip")} compression is damaged.", exception);
        }
    }

    public override void Dispose() => packed.Dispose();

    private static byte[] Take(Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        Array.Resize(ref bytes, stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false));
        return bytes;
    }

    private static int Measure(Stream stream)
    {
        byte[] buffer = new byte[1 << 16];
        int length = 0;
        while (true)
        {
            int read = stream.Read(buffer);
            if (read == 0)
                return length;
            length += read;
            if (length > Limits.BytesInMemory)
                throw new BadFileException($"The file unpacks to over {Limits.Megabytes}. Unpack it first.");
        }
    }

    /// <summary>
    /// It is measured first, so that a small file that unpacks to a huge one is refused without being stored.
    /// </summary>
    private byte[] UnpackAll()
    {
        int length = Unpacking(Measure);
        return Unpacking(stream => Take(stream, length));
    }
}
