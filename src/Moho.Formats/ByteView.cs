using System.Buffers.Binary;
using System.Text;

namespace Moho.Formats;

/// <summary>Numbers at byte offsets, in a byte order known only when the file is read.</summary>
internal readonly ref struct ByteView(ReadOnlySpan<byte> bytes, bool bigEndian)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;
    public bool BigEndian { get; } = bigEndian;

    public short Int16(int at) =>
        BigEndian
            ? BinaryPrimitives.ReadInt16BigEndian(Bytes[at..])
            : BinaryPrimitives.ReadInt16LittleEndian(Bytes[at..]);

    public ushort UInt16(int at) => (ushort)Int16(at);

    public int Int32(int at) =>
        BigEndian
            ? BinaryPrimitives.ReadInt32BigEndian(Bytes[at..])
            : BinaryPrimitives.ReadInt32LittleEndian(Bytes[at..]);

    public float Single(int at) => BitConverter.Int32BitsToSingle(Int32(at));

    public double Double(int at) =>
        BigEndian
            ? BinaryPrimitives.ReadDoubleBigEndian(Bytes[at..])
            : BinaryPrimitives.ReadDoubleLittleEndian(Bytes[at..]);

    /// <summary>Fixed-width ASCII, up to a NUL and without padding. Any other byte reads as '?'.</summary>
    public string Text(int at, int length)
    {
        ReadOnlySpan<byte> field = Bytes.Slice(at, length);
        int nul = field.IndexOf((byte)0);
        if (nul >= 0)
            field = field[..nul];
        field = field.Trim((byte)' ');

        string text = Encoding.ASCII.GetString(field);
        bool isPrintable = !field.ContainsAnyExceptInRange((byte)' ', (byte)'~');
        return isPrintable ? text : string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));
    }
}
