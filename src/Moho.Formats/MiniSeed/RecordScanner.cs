namespace Moho.Formats.MiniSeed;

/// <summary>
/// Walks a file's records through a small buffer, stepping over SEED control headers, padding and damage.
/// </summary>
internal sealed class RecordScanner(InputFile file, long offset)
{
    private const int BufferLength = 1 << 16;

    /// <summary>Enough for a header and its blockettes.</summary>
    private const int HeaderLength = 4096;

    private byte[] _buffer = [];
    private long _bufferOffset;
    private int _length;

    /// <summary>Where the record that <see cref="Next"/> returned begins.</summary>
    public long Offset { get; private set; } = offset;

    /// <summary>That record's bytes.</summary>
    public ReadOnlySpan<byte> Bytes => Peek(_length)[.._length];

    /// <summary>Bytes stepped over that were neither text nor padding.</summary>
    public long DamagedBytes { get; private set; }

    /// <summary>Null at the end of the file.</summary>
    public MiniSeedRecord? Next()
    {
        Offset += _length;
        _length = 0;
        while (Offset < file.Length)
        {
            ReadOnlySpan<byte> bytes = Peek(HeaderLength);
            if (MiniSeedRecord.Parse(bytes) is { } record && Offset + record.Length <= file.Length)
            {
                _length = record.Length;
                return record;
            }

            if (!IsTextOrPadding((char)bytes[0]))
                DamagedBytes++;
            Offset++;
        }

        return null;
    }

    private static bool IsTextOrPadding(char value) => value is '\0' or '\n' or '\r' or (>= ' ' and <= '~');

    /// <summary>The bytes from <see cref="Offset"/> on: at least so many, unless the file ends first.</summary>
    private ReadOnlySpan<byte> Peek(int count)
    {
        if (Math.Min(Offset + count, file.Length) > _bufferOffset + _buffer.Length)
        {
            _buffer = file.Read(Offset, Math.Max(count, BufferLength));
            _bufferOffset = Offset;
        }

        return _buffer.AsSpan((int)(Offset - _bufferOffset));
    }
}
