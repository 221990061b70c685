using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace Moho.Formats.Arrays;

/// <summary>
/// NumPy's .npy format, versions 1 to 3, for arrays of numbers. Arrays of objects are pickles, which are code, and
/// are refused.
/// </summary>
internal static partial class NpyReader
{
    // After the signature come the version, and then the header's length: two bytes in version 1, four in the others.
    private const int VersionOffset = 6;
    private const int HeaderLengthOffset = 8;

    private delegate float Decode(ReadOnlySpan<byte> littleEndian);

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x93, ..] && head[1..].StartsWith("NUMPY"u8);

    public static NumericArray Read(byte[] bytes)
    {
        if (!Recognises(bytes) || bytes.Length < HeaderLengthOffset + sizeof(uint))
            throw new BadFileException("This is not a NumPy .npy file.");
        var (header, dataStart) = ReadHeader(bytes);
        int[] shape = ShapeIn(header);
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        float[] values = ReadValues(bytes.AsSpan(dataStart), count, TypeField().Match(header));
        return FortranOrder().IsMatch(header)
            ? new NumericArray([.. shape.Reverse()], values).Transposed()
            : new(shape, values);
    }

    /// <summary>The header is the text of a Python dictionary.</summary>
    private static (string Header, int DataStart) ReadHeader(byte[] bytes)
    {
        bool isVersion1 = bytes[VersionOffset] == 1;
        ReadOnlySpan<byte> lengthField = bytes.AsSpan(HeaderLengthOffset);
        long length = isVersion1
            ? BinaryPrimitives.ReadUInt16LittleEndian(lengthField)
            : BinaryPrimitives.ReadUInt32LittleEndian(lengthField);
        int start = HeaderLengthOffset + (isVersion1 ? sizeof(ushort) : sizeof(uint));
        if (start + length > bytes.Length)
            throw DamagedHeader();
        return (Encoding.Latin1.GetString(bytes, start, (int)length), start + (int)length);
    }

    private static int[] ShapeIn(string header)
    {
        Match field = ShapeField().Match(header);
        if (!field.Success)
            throw DamagedHeader();
        CaptureCollection lengths = field.Groups["length"].Captures;
        return [.. lengths.Select(length => int.Parse(length.Value, CultureInfo.InvariantCulture))];
    }

    /// <param name="count">A double, as a damaged shape may give more than any integer holds.</param>
    private static float[] ReadValues(ReadOnlySpan<byte> data, double count, Match type)
    {
        Decode? decode = Decoder(type.Groups["kind"].Value + type.Groups["size"].Value);
        if (decode is null)
            throw new BadFileException("The array does not hold plain numbers. Save it with array.astype(float).");
        int size = int.Parse(type.Groups["size"].Value, CultureInfo.InvariantCulture);
        if (count * size > data.Length)
            throw new BadFileException($"The file is cut short: it should hold {count} numbers.");

        float[] values = new float[(int)count];
        Span<byte> element = stackalloc byte[size];
        bool isBigEndian = type.Groups["order"].Value == ">";
        for (int i = 0; i < values.Length; i++)
        {
            data.Slice(i * size, size).CopyTo(element);
            if (isBigEndian)
                element.Reverse();
            values[i] = decode(element);
        }
        return values;
    }

    private static BadFileException DamagedHeader() => new("The header of the .npy file is damaged.");

    private static Decode? Decoder(string type) =>
        type switch
        {
            "f2" => bytes => (float)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            "f4" => BinaryPrimitives.ReadSingleLittleEndian,
            "f8" => bytes => (float)BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            "b1" or "u1" or "u2" or "u4" or "u8" => bytes => (float)new BigInteger(bytes, isUnsigned: true),
            "i1" or "i2" or "i4" or "i8" => bytes => (float)new BigInteger(bytes),
            _ => null,
        };

    [GeneratedRegex(@"'descr'\s*:\s*'(?<order>[<>|=]?)(?<kind>[a-z])(?<size>[0-9])'")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'shape'\s*:\s*\((?:\s*(?<length>[0-9]{1,9})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex ShapeField();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex FortranOrder();
}
