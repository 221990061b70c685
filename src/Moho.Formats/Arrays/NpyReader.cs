using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Moho.Formats.Arrays;

/// <summary>NumPy's .npy format, versions 1 to 3, for arrays of numbers. Arrays of objects are pickles, which are code, and are refused.</summary>
internal static partial class NpyReader
{
    private delegate float Decode(ReadOnlySpan<byte> littleEndian);

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x93, ..] && head[1..].StartsWith("NUMPY"u8);

    public static NumericArray Read(byte[] bytes)
    {
        if (!Recognises(bytes) || bytes.Length < 12)
            throw new BadFileException("This is not a NumPy .npy file.");
        int start = bytes[6] == 1 ? 10 : 12;
        long dataStart =
            start
            + (
                bytes[6] == 1
                    ? BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8))
                    : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8))
            );
        string header =
            dataStart <= bytes.Length ? Encoding.Latin1.GetString(bytes, start, (int)dataStart - start) : "";
        if (ShapeField().Match(header) is not { Success: true } shapeField)
            throw new BadFileException("The header of the .npy file is damaged.");

        Match type = TypeField().Match(header);
        Decode decode = Decoder(type.Groups["kind"].Value + type.Groups["size"].Value)
            ?? throw new BadFileException("The array does not hold plain numbers. Save it with array.astype(float).");
        int size = type.Groups["size"].Value[0] - '0';
        int[] shape =
        [
            .. shapeField
                .Groups["length"]
                .Captures.Select(length => int.Parse(length.Value, CultureInfo.InvariantCulture)),
        ];
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (count * size > bytes.Length - dataStart)
            throw new BadFileException($"The file is cut short: it should hold {count} numbers.");

        float[] values = new float[(int)count];
        Span<byte> element = stackalloc byte[size];
        bool isBigEndian = type.Groups["order"].Value == ">";
        for (int i = 0; i < values.Length; i++)
        {
            bytes.AsSpan((int)dataStart + i * size, size).CopyTo(element);
            if (isBigEndian)
                element.Reverse();
            values[i] = decode(element);
        }

        return FortranOrder().IsMatch(header)
            ? new NumericArray([.. shape.Reverse()], values).Transposed()
            : new(shape, values);
    }

    private static Decode? Decoder(string type) =>
        type switch
        {
            "f2" => bytes => (float)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            "f4" => BinaryPrimitives.ReadSingleLittleEndian,
            "f8" => bytes => (float)BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            "b1" or "u1" or "u2" or "u4" or "u8" => bytes =>
                (float)new System.Numerics.BigInteger(bytes, isUnsigned: true),
            "i1" or "i2" or "i4" or "i8" => bytes => (float)new System.Numerics.BigInteger(bytes),
            _ => null,
        };

    [GeneratedRegex(@"'descr'\s*:\s*'(?<order>[<>|=]?)(?<kind>[a-z])(?<size>[0-9])'")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'shape'\s*:\s*\((?:\s*(?<length>[0-9]{1,9})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex ShapeField();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex FortranOrder();
}
