using System.Buffers;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>
/// The header of a miniSEED 2 record: a fixed part, then a chain of blockettes (SEED 2.4, chapter 8).
/// </summary>
internal static class Version2Header
{
    public const int FixedLength = 48;

    /// <summary>The blockette that gives the encoding, the byte order and the record's length.</summary>
    public const int DataOnlyBlockette = 1000;

    /// <summary>The blockette that adds microseconds to the start.</summary>
    public const int DataExtensionBlockette = 1001;

    /// <summary>Of each of those two, and all that is read of any other.</summary>
    public const int BlocketteLength = 8;

    /// <summary>The fixed part counts time in ticks of 0.1 ms.</summary>
    public const long NanosecondsPerTick = 100_000;

    private const int SampleRateBlockette = 100;
    private const int CorrectionAppliedFlag = 2;

    private static readonly SearchValues<byte> SequenceCharacters = SearchValues.Create("0123456789 \0"u8);

    /// <summary>
    /// Whether a record of one of these kinds begins here: six digits or blanks, then the kind's letter.
    /// </summary>
    public static bool BeginsWithKind(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> kinds) =>
        bytes.Length >= FixedLength
        && kinds.Contains(bytes[At.Kind])
        && !bytes[..At.Kind].ContainsAnyExcept(SequenceCharacters)
        && bytes[At.Kind + 1] is (byte)' ' or 0 or (byte)'*';

    /// <summary>Null unless a data record with a blockette 1000 begins here.</summary>
    public static MiniSeedRecord? Parse(ReadOnlySpan<byte> bytes)
    {
        if (!BeginsWithKind(bytes, "DRQM"u8))
            return null;

        // Nothing states the header's byte order. It is the one in which the date makes sense and the first blockette
        // is near.
        ByteView header = new(bytes, bigEndian: IsPlausible(new(bytes, bigEndian: true)));
        if (!IsPlausible(header) || StartOf(header) is not { } start)
            return null;

        double rateHz = NominalRateHz(header);
        bool isCorrected = (bytes[At.ActivityFlags] & CorrectionAppliedFlag) != 0;
        long shiftNs = isCorrected ? 0 : header.Int32(At.TimeCorrection) * NanosecondsPerTick;
        int? dataOnlyAt = null;

        // Each blockette must lie after the last, or a damaged chain could run in a circle.
        int previous = FixedLength - 1;
        int at = header.UInt16(At.FirstBlockette);
        while (at > previous && at + BlocketteLength <= bytes.Length)
        {
            switch (header.UInt16(at))
            {
                case DataOnlyBlockette when bytes[at + InBlockette.LengthPower] is >= 6 and <= 20:
                    dataOnlyAt = at;
                    break;
                case DataExtensionBlockette:
                    shiftNs += (sbyte)bytes[at + InBlockette.Microseconds] * 1000;
                    break;
                case SampleRateBlockette:
                    float actualHz = header.Single(at + InBlockette.ActualRate);
                    if (actualHz > 0 && actualHz != (float)rateHz)
                        rateHz = actualHz;
                    break;
            }

            previous = at;
            at = header.UInt16(at + InBlockette.Next);
        }

        if (dataOnlyAt is null)
            return null;
        ReadOnlySpan<byte> dataOnly = bytes[dataOnlyAt.Value..];
        int length = 1 << dataOnly[InBlockette.LengthPower];
        return new(
            Version: 2,
            ChannelOf(header),
            Start: new(start.UnixNanoseconds + shiftNs),
            rateHz,
            Count: header.UInt16(At.SampleCount),
            (SampleEncoding)dataOnly[InBlockette.Encoding],
            BigEndianData: dataOnly[InBlockette.IsBigEndian] != 0,
            DataOffset: Math.Min(length, header.UInt16(At.DataOffset)),
            length
        );
    }

    private static bool IsPlausible(ByteView header) =>
        header.UInt16(At.Year) is >= 1900 and <= 2100
        && header.UInt16(At.DayOfYear) is >= 1 and <= 366
        && header.UInt16(At.FirstBlockette) < 4096;

    private static Instant? StartOf(ByteView header) =>
        Instant.FromDayOfYear(
            header.UInt16(At.Year),
            header.UInt16(At.DayOfYear),
            header.Bytes[At.Hour],
            header.Bytes[At.Minute],
            header.Bytes[At.Second],
            header.UInt16(At.Ticks) * NanosecondsPerTick
        );

    /// <summary>The product of two numbers, of which a negative one divides instead.</summary>
    private static double NominalRateHz(ByteView header)
    {
        double factor = header.Int16(At.RateFactor);
        double multiplier = header.Int16(At.RateMultiplier);
        double rateHz = factor < 0 ? -1 / factor : factor;
        return rateHz * (multiplier < 0 ? -1 / multiplier : Math.Max(1, multiplier));
    }

    private static ChannelId ChannelOf(ByteView header)
    {
        StationId station = new(header.Text(At.Network, 2), header.Text(At.Station, 5));
        string location = header.Text(At.Location, 2);
        return new(station, location == "--" ? "" : location, header.Text(At.Channel, 3));
    }

    /// <summary>The byte at which each field of the fixed part begins.</summary>
    public static class At
    {
        public const int Kind = 6;
        public const int Station = 8;
        public const int Location = 13;
        public const int Channel = 15;
        public const int Network = 18;
        public const int Year = 20;
        public const int DayOfYear = 22;
        public const int Hour = 24;
        public const int Minute = 25;
        public const int Second = 26;
        public const int Ticks = 28;
        public const int SampleCount = 30;
        public const int RateFactor = 32;
        public const int RateMultiplier = 34;
        public const int ActivityFlags = 36;
        public const int BlocketteCount = 39;
        public const int TimeCorrection = 40;
        public const int DataOffset = 44;
        public const int FirstBlockette = 46;
    }

    /// <summary>The byte at which each field begins, counted from its blockette's start.</summary>
    public static class InBlockette
    {
        public const int Next = 2;

        // Blockette 100
        public const int ActualRate = 4;

        // Blockette 1000
        public const int Encoding = 4;
        public const int IsBigEndian = 5;
        public const int LengthPower = 6;

        // Blockette 1001
        public const int Microseconds = 5;
    }
}
