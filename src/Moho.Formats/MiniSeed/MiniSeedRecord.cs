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

    public bool HasSamples =>
        Count > 0
        && SampleRateHz is > 1e-7 and < 1e7
        && Encoding != SampleEncoding.Text
        && Encoding != SampleEncoding.Opaque;

    public bool IsReadable => HasSamples && Enum.IsDefined(Encoding) && Count <= SampleDecoder.Capacity(this);

    /// <summary>When the sample after this record's last is due.</summary>
    public Instant Next => Start.AddSeconds(Count / SampleRateHz);

    /// <summary>Null unless a header begins here. The record may run past the end of the bytes.</summary>
    public static MiniSeedRecord? Parse(ReadOnlySpan<byte> bytes) =>
        Version3Header.BeginsAt(bytes) ? Version3Header.Parse(bytes) : Version2Header.Parse(bytes);

    public bool HasRateOf(MiniSeedRecord other) => Math.Abs(SampleRateHz / other.SampleRateHz - 1) < 1e-4;

    /// <summary>Whether this record goes on from another of its channel, within half a sample.</summary>
    public bool Follows(MiniSeedRecord last) =>
        HasRateOf(last) && Math.Abs(Start.SecondsSince(last.Next)) * SampleRateHz <= 0.5;

    /// <summary>Only version 3 has a checksum.</summary>
    public bool IsIntact(ReadOnlySpan<byte> record) => Version == 2 || Version3Header.PassesChecksum(record[..Length]);
}
