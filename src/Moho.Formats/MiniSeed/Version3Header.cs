using System.Numerics;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>The header of an FDSN miniSEED 3 record, which is always little-endian.</summary>
internal static class Version3Header
{
    public static bool BeginsAt(ReadOnlySpan<byte> bytes) => bytes is [(byte)'M', (byte)'S', 3, ..];

    /// <summary>Null if the header is cut short or makes no sense.</summary>
    public static MiniSeedRecord? Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < At.SourceId || bytes.Length < At.SourceId + bytes[At.SourceIdLength])
            return null;
        ByteView header = new(bytes, bigEndian: false);
        int dataLength = header.Int32(At.DataLength);
        if (dataLength is < 0 or > MiniSeedRecord.MaxLength || StartOf(header) is not { } start)
            return null;

        int sourceIdLength = bytes[At.SourceIdLength];
        int dataOffset = At.SourceId + sourceIdLength + header.UInt16(At.ExtraHeadersLength);
        var encoding = (SampleEncoding)bytes[At.Encoding];
        double rateOrPeriod = header.Double(At.RateOrPeriod);
        return new(
            Version: 3,
            ChannelOf(header.Text(At.SourceId, sourceIdLength)),
            start,
            SampleRateHz: rateOrPeriod < 0 ? -1 / rateOrPeriod : rateOrPeriod,
            Count: header.Int32(At.SampleCount),
            encoding,
            BigEndianData: encoding is SampleEncoding.Steim1 or SampleEncoding.Steim2,
            dataOffset,
            Length: dataOffset + dataLength
        );
    }

    /// <summary>The header carries a CRC-32C of the whole record, taken with that field as zero.</summary>
    public static bool PassesChecksum(ReadOnlySpan<byte> record)
    {
        uint crc = uint.MaxValue;
        for (int i = 0; i < record.Length; i++)
            crc = BitOperations.Crc32C(crc, i is >= At.Crc and < At.Crc + 4 ? (byte)0 : record[i]);
        return ~crc == (uint)new ByteView(record, bigEndian: false).Int32(At.Crc);
    }

    private static Instant? StartOf(ByteView header) =>
        Instant.FromDayOfYear(
            header.UInt16(At.Year),
            header.UInt16(At.DayOfYear),
            header.Bytes[At.Hour],
            header.Bytes[At.Minute],
            header.Bytes[At.Second],
            (uint)header.Int32(At.Nanosecond)
        );

    /// <summary>
    /// FDSN:IU_ANMO_00_B_H_Z is IU.ANMO.00.BHZ. An identifier of any other form is taken for a station's code.
    /// </summary>
    private static ChannelId ChannelOf(string sourceId)
    {
        string[] codes = sourceId[(sourceId.IndexOf(':') + 1)..].Split('_');
        if (codes.Length != 6)
            return new(new("", sourceId), "", "");
        return new(new(Network: codes[0], Code: codes[1]), Location: codes[2], Code: codes[3] + codes[4] + codes[5]);
    }

    /// <summary>The byte at which each field begins.</summary>
    private static class At
    {
        public const int Nanosecond = 4;
        public const int Year = 8;
        public const int DayOfYear = 10;
        public const int Hour = 12;
        public const int Minute = 13;
        public const int Second = 14;
        public const int Encoding = 15;
        public const int RateOrPeriod = 16;
        public const int SampleCount = 24;
        public const int Crc = 28;
        public const int SourceIdLength = 33;
        public const int ExtraHeadersLength = 34;
        public const int DataLength = 36;
        public const int SourceId = 40;
    }
}
