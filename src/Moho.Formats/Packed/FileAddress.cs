using System.Globalization;
using Moho.Formats.Sac;

namespace Moho.Formats.Packed;

/// <summary>
/// Says in one string where bytes lie that are no file of their own, so that any process can open them as it would a
/// path. An address is a path followed by steps, each after a NUL, which no path holds.
/// </summary>
internal static class FileAddress
{
    private const char Separator = '\0';
    private const string Gunzip = "gunzip";
    private const string Inflate = "inflate";
    private const string FromText = "sac-text";

    /// <summary>
    /// Compressed archives that lie unpacked in memory, where there is no survey to unpack them into. Without this,
    /// each member would cost as much as its whole archive.
    /// </summary>
    private static readonly Dictionary<string, byte[]> Unpacked = [];

    public static string OfSlice(string whole, long start, long length) =>
        string.Create(CultureInfo.InvariantCulture, $"{whole}{Separator}{start}+{length}");

    public static string OfGunzipped(string packed) => $"{packed}{Separator}{Gunzip}";

    public static string OfInflated(string packed) => $"{packed}{Separator}{Inflate}";

    public static string OfSacText(string text) => $"{text}{Separator}{FromText}";

    public static ByteSource Open(string address)
    {
        int last = address.LastIndexOf(Separator);
        if (last < 0)
            return new DiskBytes(address);

        string outer = address[..last];
        string step = address[(last + 1)..];
        if (step is Gunzip or Inflate)
            return new UnpackedBytes(Open(outer), isGzip: step == Gunzip);
        if (step == FromText)
        {
            using InputFile text = new(outer);
            return new MemoryBytes(SacTextForm.ToBinary(text));
        }

        long[] range = Array.ConvertAll(step.Split('+'), number => long.Parse(number, CultureInfo.InvariantCulture));
        return new SliceBytes(OpenArchive(outer), start: range[0], length: range[1], ownsWhole: true);
    }

    private static ByteSource OpenArchive(string address)
    {
        ByteSource source = Open(address);
        if (source is not UnpackedBytes packed)
            return source;

        using (packed)
        {
            FileInfo file = new(address[..address.IndexOf(Separator)]);
            string key = $"{address} {file.Length} {file.LastWriteTimeUtc.Ticks}";
            lock (Unpacked)
            {
                if (!Unpacked.TryGetValue(key, out byte[]? bytes))
                {
                    bytes = packed.All;
                    if (bytes.Length + Unpacked.Values.Sum(other => other.LongLength) > Limits.BytesInMemory)
                        Unpacked.Clear();
                    Unpacked[key] = bytes;
                }

                return new MemoryBytes(bytes);
            }
        }
    }
}
