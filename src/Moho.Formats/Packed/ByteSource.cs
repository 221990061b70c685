using Microsoft.Win32.SafeHandles;

namespace Moho.Formats.Packed;

/// <summary>Bytes that can be read at any offset: a file, a part of one, or what those unpack to.</summary>
internal abstract class ByteSource : IDisposable
{
    public abstract long Length { get; }

    /// <summary>The bytes must all be there.</summary>
    public abstract void Fill(Span<byte> bytes, long offset);

    /// <summary>Fewer bytes where the source ends first.</summary>
    public byte[] Read(long offset, int count)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(Length - offset, 0, count));
        if (bytes.Length > 0)
            Fill(bytes, offset);
        return bytes;
    }

    /// <summary>The first bytes, without the cost of finding the length.</summary>
    public virtual byte[] ReadHead(int count) => Read(0, count);

    /// <summary>All the bytes in turn, in little memory.</summary>
    public virtual Stream OpenStream() => new SourceStream(this);

    public abstract void Dispose();
}

/// <summary>A file on disk.</summary>
internal sealed class DiskBytes : ByteSource
{
    private readonly SafeFileHandle _handle;

    public DiskBytes(string path)
    {
        _handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            Length = RandomAccess.GetLength(_handle);
        }
        catch
        {
            _handle.Dispose();
            throw;
        }
    }

    public override long Length { get; }

    public override void Fill(Span<byte> bytes, long offset)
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

    public override void Dispose() => _handle.Dispose();
}

/// <summary>Bytes that are already in memory.</summary>
internal sealed class MemoryBytes(byte[] all) : ByteSource
{
    public override long Length => all.Length;

    public override void Fill(Span<byte> bytes, long offset) => all.AsSpan((int)offset, bytes.Length).CopyTo(bytes);

    public override void Dispose() { }
}

/// <summary>A stretch of another source.</summary>
/// <param name="ownsWhole">Whether to dispose of that source too.</param>
internal sealed class SliceBytes(ByteSource whole, long start, long length, bool ownsWhole) : ByteSource
{
    public override long Length => length;

    public override void Fill(Span<byte> bytes, long offset)
    {
        if (start + offset + bytes.Length > whole.Length)
            throw new BadFileException("The archive shrank while it was being read.");
        whole.Fill(bytes, start + offset);
    }

    public override void Dispose()
    {
        if (ownsWhole)
            whole.Dispose();
    }
}
