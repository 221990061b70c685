using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Moho.Seismology;

namespace Moho.Formats.Sac;

/// <summary>The 632 bytes that begin a SAC file. An unset field reads as null.</summary>
internal sealed class SacHeader
{
    public const int Length = 632;
    public const int TimeSeries = 1;

    /// <summary>The <c>iztype</c> which says that the reference time is the origin.</summary>
    public const int ReferenceIsOrigin = 11;

    private const int Unset = -12345;
    private const string UnsetText = "-12345";
    private const int FirstIntegerWord = 70;
    private const int FirstLogicalWord = 105;
    private const int TextStart = 440;
    private const int TextFields = 24;
    private const int TextLength = 8;

    /// <summary>The event's name, <c>kevnm</c>, is the one string of double length.</summary>
    private const SacText RestOfEventName = (SacText)2;

    /// <summary>The fields that version 7 repeats in double precision after the samples, in that order.</summary>
    private static readonly SacFloat[] FooterFields =
    [
        SacFloat.Delta,
        SacFloat.B,
        SacFloat.E,
        SacFloat.O,
        SacFloat.A,
        .. Enumerable.Range(0, 10).Select(n => SacFloat.T0 + n),
        SacFloat.F,
        SacFloat.EvLo,
        SacFloat.EvLa,
        SacFloat.StLo,
        SacFloat.StLa,
    ];

    private readonly byte[] _bytes;
    private byte[]? _footer;

    /// <summary>A little-endian header of version 6 with nothing else set.</summary>
    public SacHeader()
    {
        _bytes = new byte[Length];
        for (int word = 0; word < FirstIntegerWord; word++)
            this[(SacFloat)word] = null;
        for (int word = FirstIntegerWord; word < FirstLogicalWord; word++)
            this[(SacInt)word] = null;
        for (int field = 0; field < TextFields; field++)
            this[(SacText)field] = null;
        this[RestOfEventName] = "";
        this[SacInt.NvHdr] = 6;
    }

    public SacHeader(ReadOnlySpan<byte> bytes)
    {
        _bytes = bytes[..Length].ToArray();
        BigEndian = !HasKnownVersion(bytes, bigEndian: false);
    }

    public static int FooterLength => 8 * FooterFields.Length;

    public bool BigEndian { get; }
    public ReadOnlySpan<byte> Bytes => _bytes;

    public Instant? ReferenceTime
    {
        get
        {
            if (this[SacInt.NzYear] is not { } year)
                return null;

            // Some converters write microseconds for the milliseconds. A thousand is 999.5 ms or more, rounded up.
            int fraction = this[SacInt.NzMSec] ?? 0;
            if (fraction is < -1000 or >= 1_000_000)
                return null;
            long nanoseconds = fraction * (fraction > 1000 ? 1000L : 1_000_000L);

            // SAC itself reads a year of two digits as 19xx.
            return Instant.FromDayOfYear(
                year is >= 0 and < 100 ? year + 1900 : year,
                this[SacInt.NzJDay] ?? 0,
                this[SacInt.NzHour] ?? 0,
                this[SacInt.NzMin] ?? 0,
                this[SacInt.NzSec] ?? 0,
                nanoseconds
            );
        }
    }

    private ByteView View => new(_bytes, BigEndian);

    public double? this[SacFloat field]
    {
        get
        {
            double value = InFooter(field) ?? View.Single(4 * (int)field);
            return value == Unset || !double.IsFinite(value) ? null : value;
        }
        set => this[(SacInt)field] = BitConverter.SingleToInt32Bits((float)(value ?? Unset));
    }

    public int? this[SacInt field]
    {
        get
        {
            int value = View.Int32(4 * (int)field);
            return value == Unset ? null : value;
        }
        set
        {
            Span<byte> word = _bytes.AsSpan(4 * (int)field);
            if (BigEndian)
                BinaryPrimitives.WriteInt32BigEndian(word, value ?? Unset);
            else
                BinaryPrimitives.WriteInt32LittleEndian(word, value ?? Unset);
        }
    }

    public string? this[SacText field]
    {
        get
        {
            string text = View.Text(TextStart + TextLength * (int)field, TextLength);
            return text == "" || text.StartsWith(UnsetText, StringComparison.Ordinal) ? null : text;
        }
        set
        {
            ReadOnlySpan<char> text = (value ?? UnsetText).PadRight(TextLength).AsSpan(0, TextLength);
            Encoding.ASCII.GetBytes(text, _bytes.AsSpan(TextStart + TextLength * (int)field));
        }
    }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= TextStart && (HasKnownVersion(head, bigEndian: false) || HasKnownVersion(head, bigEndian: true));

    public void UseFooter(byte[] footer) => _footer = footer;

    /// <summary>The decimal number that the writer meant: 6.7 rather than 6.699999809.</summary>
    public double? Decimal(SacFloat field)
    {
        if (this[field] is not { } value)
            return null;
        bool isSinglePrecision = (float)value == value;
        if (!isSinglePrecision)
            return value;
        string shortest = ((float)value).ToString(CultureInfo.InvariantCulture);
        return double.Parse(shortest, CultureInfo.InvariantCulture);
    }

    private static bool HasKnownVersion(ReadOnlySpan<byte> head, bool bigEndian) =>
        new ByteView(head, bigEndian).Int32(4 * (int)SacInt.NvHdr) is 6 or 7;

    private double? InFooter(SacFloat field)
    {
        if (_footer is null)
            return null;
        int place = Array.IndexOf(FooterFields, field);
        return place < 0 ? null : new ByteView(_footer, BigEndian).Double(8 * place);
    }
}
