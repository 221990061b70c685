using System.Buffers;
using System.Numerics;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>The header of one record of either version (SEED 2.4, chapter 8; FDSN miniSEED 3).</summary>
internal sealed record MiniSeedRecord(
    int Version,
    ChannelId Channel,
    Instant Start,
    double SampleRateHz,
    int Count,
    SampleEncoding Encoding,
    bool BigEndianData,
    int DataOffset,
    int Length
)
{
    /// <summary>Longer records are taken for damage. The standard allows them, but no recorder writes them.</summary>
    public const int MaxLength = 1 << 24;

    private static readonly SearchValues<byte> SequenceCharacters = SearchValues.Create("0123456789 \0"u8);

    public bool HasSamples =>
        Count > 0
        && SampleRateHz is > 1e-7 and < 1e7
        && Encoding != SampleEncoding.Text
        && Encoding != SampleEncoding.Opaque;

    public bool IsReadable => HasSamples && Enum.IsDefined(Encoding) && Count <= SampleDecoder.Capacity(this);

    /// <summary>When the sample after this record's last is due.</summary>
    public Instant Next => Start.AddSeconds(Count / SampleRateHz);

    /// <summary>Whether this record goes on from another of its channel, within half a sample.</summary>
    public bool Follows(MiniSeedRecord last) =>
        Math.Abs(SampleRateHz / last.SampleRateHz - 1) < 1e-4
        && Math.Abs(Start.SecondsSince(last.Next)) * SampleRateHz <= 0.5;

    /// <summary>Null unless a header begins here. The record may run past the end of the bytes.</summary>
    public static MiniSeedRecord? Parse(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'M', (byte)'S', 3, ..] ? ParseVersion3(bytes) : ParseVersion2(bytes);

    /// <summary>Whether a version 2 record of one of these kinds begins here: six digits or blanks, then the kind's letter.</summary>
    public static bool BeginsWithKind(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> kinds) =>
        bytes.Length >= 48
        && kinds.Contains(bytes[6])
        && !bytes[..6].ContainsAnyExcept(SequenceCharacters)
        && bytes[7] is (byte)' ' or 0 or (byte)'*';

    /// <summary>Version 3 carries a CRC-32C of the whole record, taken with that field as zero.</summary>
    public bool IsIntact(ReadOnlySpan<byte> record)
    {
        if (Version == 2)
            return true;
        uint crc = uint.MaxValue;
        for (int i = 0; i < Length; i++)
            crc = BitOperations.Crc32C(crc, i is >= 28 and < 32 ? (byte)0 : record[i]);
        return ~crc == (uint)new ByteView(record, bigEndian: false).Int32(28);
    }

    private static MiniSeedRecord? ParseVersion3(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 40 || bytes.Length < 40 + bytes[33])
            return null;
        ByteView header = new(bytes, bigEndian: false);
        int dataOffset = 40 + bytes[33] + header.UInt16(34),
            dataLength = header.Int32(36);
        if (
            dataLength is < 0 or > MaxLength
            || Instant.FromDayOfYear(
                header.UInt16(8),
                header.UInt16(10),
                bytes[12],
                bytes[13],
                bytes[14],
                (uint)header.Int32(4)
            )
                is not { } start
        )
        {
            return null;
        }

        string source = header.Text(40, bytes[33]);
        ChannelId channel = source[(source.IndexOf(':') + 1)..].Split('_')
            is [var network, var station, var location, var band, var instrument, var component]
            ? new(new(network, station), location, band + instrument + component)
            : new(new("", source), "", "");
        var encoding = (SampleEncoding)bytes[15];
        double rate = header.Double(16);
        return new(
            3,
            channel,
            start,
            rate < 0 ? -1 / rate : rate,
            header.Int32(24),
            encoding,
            encoding is SampleEncoding.Steim1 or SampleEncoding.Steim2,
            dataOffset,
            dataOffset + dataLength
        );
    }

    private static MiniSeedRecord? ParseVersion2(ReadOnlySpan<byte> bytes)
    {
        if (!BeginsWithKind(bytes, "DRQM"u8))
            return null;

        // Nothing states the header's byte order. It is the one in which the date makes sense and the first blockette is near.
        static bool Plausible(ByteView view) =>
            view.UInt16(20) is >= 1900 and <= 2100 && view.UInt16(22) is >= 1 and <= 366 && view.UInt16(46) < 4096;
        ByteView header = new(bytes, Plausible(new(bytes, bigEndian: true)));
        if (
            !Plausible(header)
            || Instant.FromDayOfYear(
                header.UInt16(20),
                header.UInt16(22),
                bytes[24],
                bytes[25],
                bytes[26],
                header.UInt16(28) * 100_000L
            )
                is not { } start
        )
        {
            return null;
        }

        double factor = header.Int16(32),
            multiplier = header.Int16(34);
        double rate =
            (factor < 0 ? -1 / factor : factor) * (multiplier < 0 ? -1 / multiplier : Math.Max(1, multiplier));
        long shift = (bytes[36] & 2) == 0 ? header.Int32(40) * 100_000L : 0;
        (SampleEncoding Encoding, bool BigEndian, int Length)? layout = null;
        for (
            int at = header.UInt16(46), previous = 47;
            at > previous && at + 8 <= bytes.Length;
            previous = at, at = header.UInt16(at + 2)
        )
        {
            switch (header.UInt16(at))
            {
                case 1000 when bytes[at + 6] is >= 6 and <= 20:
                    layout = ((SampleEncoding)bytes[at + 4], bytes[at + 5] != 0, 1 << bytes[at + 6]);
                    break;
                case 1001:
                    shift += (sbyte)bytes[at + 5] * 1000;
                    break;
                case 100 when header.Single(at + 4) is > 0 and var actual && actual != (float)rate:
                    rate = actual;
                    break;
            }
        }

        return layout is not var (encoding, bigEndian, length)
            ? null
            : new(
                2,
                new(
                    new(header.Text(18, 2), header.Text(8, 5)),
                    header.Text(13, 2) is not "--" and var location ? location : "",
                    header.Text(15, 3)
                ),
                new(start.UnixNanoseconds + shift),
                rate,
                header.UInt16(30),
                encoding,
                bigEndian,
                Math.Min(length, header.UInt16(44)),
                length
            );
    }
}
