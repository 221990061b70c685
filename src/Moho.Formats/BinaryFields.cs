using System.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats;

/// <summary>
/// Lists, times and values that may be missing, as the bytes from which <see cref="HeaderCodec"/> builds.
/// </summary>
internal static class BinaryFields
{
    private const long NoTime = long.MinValue;

    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        MemoryStream bytes = new();
        using (BinaryWriter writer = new(bytes, Encoding.UTF8))
            write(writer);
        return bytes.ToArray();
    }

    public static void WriteList<T>(this BinaryWriter to, IReadOnlyCollection<T> items, Action<T> write)
    {
        to.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
            write(item);
    }

    public static T[] ReadList<T>(this BinaryReader from, Func<T> read)
    {
        var items = new T[from.Read7BitEncodedInt()];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    public static void Write(this BinaryWriter to, Instant time) => to.Write(time.UnixNanoseconds);

    public static Instant ReadInstant(this BinaryReader from) => new(from.ReadInt64());

    public static void WriteTime(this BinaryWriter to, Instant? time) => to.Write(time?.UnixNanoseconds ?? NoTime);

    public static Instant? ReadTime(this BinaryReader from)
    {
        long nanoseconds = from.ReadInt64();
        return nanoseconds == NoTime ? null : new Instant(nanoseconds);
    }

    public static void WriteNumber(this BinaryWriter to, double? number) => to.Write(number ?? double.NaN);

    public static double? ReadNumber(this BinaryReader from)
    {
        double number = from.ReadDouble();
        return double.IsNaN(number) ? null : number;
    }

    public static void WritePosition(this BinaryWriter to, Position? position)
    {
        to.WriteNumber(position?.Latitude);
        to.WriteNumber(position?.Longitude);
    }

    public static Position? ReadPosition(this BinaryReader from)
    {
        Position position = new(Latitude: from.ReadDouble(), Longitude: from.ReadDouble());
        return position.IsValid ? position : null;
    }

    public static void WriteText(this BinaryWriter to, string? text)
    {
        to.Write(text is not null);
        if (text is not null)
            to.Write(text);
    }

    public static string? ReadText(this BinaryReader from) => from.ReadBoolean() ? from.ReadString() : null;
}
