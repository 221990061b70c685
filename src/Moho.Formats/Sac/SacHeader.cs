using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Moho.Seismology;

namespace Moho.Formats.Sac;

/// <summary>Each field's word in the header.</summary>
internal enum SacFloat
{
    Delta = 0,
    DepMin = 1,
    DepMax = 2,
    B = 5,
    E = 6,
    O = 7,
    A = 8,
    T0 = 10,
    F = 20,
    StLa = 31,
    StLo = 32,
    StEl = 33,
    StDp = 34,
    EvLa = 35,
    EvLo = 36,
    EvDp = 38,
    Mag = 39,
    User0 = 40,
    Dist = 50,
    Az = 51,
    Baz = 52,
    GcArc = 53,
    DepMen = 56,
    CmpAz = 57,
    CmpInc = 58,
}

internal enum SacInt
{
    NzYear = 70,
    NzJDay = 71,
    NzHour = 72,
    NzMin = 73,
    NzSec = 74,
    NzMSec = 75,
    NvHdr = 76,
    NPts = 79,
    IfType = 85,
    IzType = 87,
    LEven = 105,
    LPsPol = 106,
    LOvrOk = 107,
    LCalDa = 108,
}

/// <summary>Each field's place among the eight-byte strings.</summary>
internal enum SacText
{
    KStNm = 0,
    KHole = 3,
    KA = 5,
    KT0 = 6,
    KUser0 = 17,
    KUser1 = 18,
    KUser2 = 19,
    KCmpNm = 20,
    KNetwk = 21,
}

/// <summary>The 632 bytes that begin a SAC file. An unset field reads as null.</summary>
internal sealed class SacHeader
{
    public const int Length = 632;
    public const int TimeSeries = 1;

    /// <summary>The <c>iztype</c> which says that the reference time is the origin.</summary>
    public const int ReferenceIsOrigin = 11;

    private const int Unset = -12345;
    private const int TextStart = 440;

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
        for (int word = 0; word < 70; word++)
            this[(SacFloat)word] = null;
        for (int word = 70; word < 105; word++)
            this[(SacInt)word] = null;
        for (int field = 0; field < 24; field++)
            this[(SacText)field] = field == 2 ? "" : null;
        this[SacInt.NvHdr] = 6;
    }

    public SacHeader(ReadOnlySpan<byte> bytes) =>
        (_bytes, BigEndian) = (bytes[..Length].ToArray(), !IsVersion(bytes, bigEndian: false));

    public static int FooterLength => 8 * FooterFields.Length;

    public bool BigEndian { get; }
    public ReadOnlySpan<byte> Bytes => _bytes;

    public Instant? ReferenceTime
    {
        get
        {
            // SAC itself reads a year of two digits as 19xx.
            int? year = this[SacInt.NzYear] is >= 0 and < 100 and var early ? early + 1900 : this[SacInt.NzYear];
            return year is null
                ? null
                : Instant.FromDayOfYear(
                    year.Value,
                    this[SacInt.NzJDay] ?? 0,
                    this[SacInt.NzHour] ?? 0,
                    this[SacInt.NzMin] ?? 0,
                    this[SacInt.NzSec] ?? 0,
                    (this[SacInt.NzMSec] ?? 0) * 1_000_000L
                );
        }
    }

    private ByteView View => new(_bytes, BigEndian);

    public double? this[SacFloat field]
    {
        get
        {
            double value =
                _footer is not null && Array.IndexOf(FooterFields, field) is >= 0 and var place
                    ? new ByteView(_footer, BigEndian).Double(8 * place)
                    : View.Single(4 * (int)field);
            return value == Unset || !double.IsFinite(value) ? null : value;
        }
        set => this[(SacInt)field] = BitConverter.SingleToInt32Bits((float)(value ?? Unset));
    }

    public int? this[SacInt field]
    {
        get => View.Int32(4 * (int)field) is not Unset and var value ? value : null;
        set =>
            BinaryPrimitives.WriteInt32LittleEndian(
                _bytes.AsSpan(4 * (int)field),
                BigEndian ? BinaryPrimitives.ReverseEndianness(value ?? Unset) : value ?? Unset
            );
    }

    public string? this[SacText field]
    {
        get =>
            View.Text(TextStart + 8 * (int)field, 8) is { Length: > 0 } text
            && !text.StartsWith("-12345", StringComparison.Ordinal)
                ? text
                : null;
        set =>
            Encoding.ASCII.GetBytes(
                (value ?? "-12345").PadRight(8).AsSpan(0, 8),
                _bytes.AsSpan(TextStart + 8 * (int)field)
            );
    }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= TextStart && (IsVersion(head, bigEndian: false) || IsVersion(head, bigEndian: true));

    public void UseFooter(byte[] footer) => _footer = footer;

    /// <summary>The decimal number that the writer meant: 6.7 rather than 6.699999809.</summary>
    public double? Decimal(SacFloat field) =>
        this[field] is not { } value ? null
        : (float)value == value
            ? double.Parse(((float)value).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : value;

    private static bool IsVersion(ReadOnlySpan<byte> head, bool bigEndian) =>
        new ByteView(head, bigEndian).Int32(4 * (int)SacInt.NvHdr) is 6 or 7;
}
