using System.IO.Compression;
using Microsoft.Win32.SafeHandles;

namespace Moho.Formats;

/// <summary>
/// Read-only, random access to a file's bytes. A gzipped file is unpacked in memory, once more than its head is wanted.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadLength = 4096;

    private readonly SafeFileHandle _handle;
    private readonly long _storedLength;
    private readonly bool _gzipped;
    private readonly byte[] _head;
    private byte[]? _unpacked;

    public InputFile(string path)
    {
        Path = path;
        _handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            _storedLength = RandomAccess.GetLength(_handle);
            _head = ReadStored(0, HeadLength);
            _gzipped = _head.AsSpan().StartsWith(GzipSignature);
            if (_gzipped)
                _head = Unpacking(gzip => Take(gzip, HeadLength));
        }
        catch
        {
            _handle.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public long Length => _gzipped ? Unpacked.Length : _storedLength;

    /// <summary>The first bytes: enough to recognise any format.</summary>
    public ReadOnlySpan<byte> Head => _head;

    private static ReadOnlySpan<byte> GzipSignature => [0x1f, 0x8b, 8];

    private byte[] Unpacked => _unpacked ??= UnpackAll();

    /// <summary>Fewer bytes where the file ends first.</summary>
    public byte[] Read(long offset, int count)
    {
        if (!_gzipped)
            return ReadStored(offset, count);
        int start = (int)Math.Min(offset, Length);
        int end = (int)Math.Min(offset + count, Length);
        return Unpacked[start..end];
    }

    /// <summary>Fills as much of <paramref name="buffer"/> as the file has bytes for, and returns that part.</summary>
    public Span<byte> Read(long offset, Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Clamp(Length - offset, 0, buffer.Length)];
        if (_gzipped)
            Unpacked.AsSpan((int)Math.Min(offset, Length), buffer.Length).CopyTo(buffer);
        else
            Fill(buffer, offset);
        return buffer;
    }

    public byte[] ReadAll() =>
        Length <= Limits.BytesInMemory
            ? Read(0, (int)Length)
            : throw new BadFileException($"The file is over {Limits.Megabytes}. Split it.");

    public void Dispose() => _handle.Dispose();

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
        return Unpacking(gzip => Take(gzip, length));
    }

    private byte[] ReadStored(long offset, int count)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(_storedLength - offset, 0, count));
        Fill(bytes, offset);
        return bytes;
    }

    private void Fill(Span<byte> bytes, long offset)
    {
        int done = 0;
        while (done < bytes.Length)
        {
            int read = RandomAccess.Read(_handle, bytes[done..], offset + done);
            if (read == 0)
                throw new BadFileException("The file shrank while it was being read.");
            done += read;
        }
    }

    private T Unpacking<T>(Func<Stream, T> read)
    {
        try
        {
            using GZipStream gzip = new(
                new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
                CompressionMode.Decompress
            );
            return read(gzip);
        }
        catch (InvalidDataException exception)
        {
            throw new BadFileException("The gzip compression is damaged.", exception);
        }
    }
}
