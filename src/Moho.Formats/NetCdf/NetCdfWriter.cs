using System.Buffers.Binary;
using System.Text;

namespace Moho.Formats.NetCdf;

/// <summary>An array in a NetCDF file. One that is named for its only dimension holds that dimension's values.</summary>
/// <param name="Dimensions">The last one runs fastest.</param>
/// <param name="Values">Of <see cref="float"/> or of <see cref="double"/>.</param>
/// <param name="Attributes">Each a text, or an array like the values.</param>
internal sealed record NetCdfVariable(
    string Name,
    string[] Dimensions,
    Array Values,
    IReadOnlyList<(string Name, object Value)> Attributes
);

/// <summary>
/// The classic NetCDF-3 format: a header, and then each variable's values, big-endian. Every dimension must have a
/// variable of its name, which gives its length.
/// </summary>
internal sealed class NetCdfWriter
{
    // The tags of the header's lists.
    private const int DimensionList = 10;
    private const int VariableList = 11;
    private const int AttributeList = 12;

    // The codes of types.
    private const int Characters = 2;
    private const int Floats = 5;
    private const int Doubles = 6;

    private readonly Stream _output;

    private NetCdfWriter(Stream output) => _output = output;

    public static void Write(
        Stream output,
        IReadOnlyList<(string Name, object Value)> attributes,
        IReadOnlyList<NetCdfVariable> variables
    )
    {
        // The header says where the values begin, so it is written once to learn its length.
        using MemoryStream draft = new();
        new NetCdfWriter(draft).WriteHeader(attributes, variables, headerLength: 0);

        NetCdfWriter writer = new(output);
        writer.WriteHeader(attributes, variables, (int)draft.Length);
        foreach (NetCdfVariable variable in variables)
            writer.WriteNumbers(variable.Values);
    }

    private static int TypeOf(Array numbers) => numbers is float[] ? Floats : Doubles;

    private void WriteHeader(
        IReadOnlyList<(string Name, object Value)> attributes,
        IReadOnlyList<NetCdfVariable> variables,
        int headerLength
    )
    {
        List<NetCdfVariable> axes = [.. variables.Where(each => each.Dimensions is [var only] && only == each.Name)];
        _output.Write("CDF\x01"u8);
        WriteInteger(0); // No dimension is unlimited, so there are no records.

        WriteListHead(DimensionList, axes.Count);
        foreach (NetCdfVariable axis in axes)
        {
            WriteText(axis.Name);
            WriteInteger(axis.Values.Length);
        }

        WriteAttributes(attributes);

        WriteListHead(VariableList, variables.Count);
        int offset = headerLength;
        foreach (NetCdfVariable variable in variables)
        {
            WriteText(variable.Name);
            WriteInteger(variable.Dimensions.Length);
            foreach (string dimension in variable.Dimensions)
                WriteInteger(axes.FindIndex(axis => axis.Name == dimension));
            WriteAttributes(variable.Attributes);
            WriteInteger(TypeOf(variable.Values));
            WriteInteger(Buffer.ByteLength(variable.Values));
            WriteInteger(offset);
            offset = checked(offset + Buffer.ByteLength(variable.Values));
        }
    }

    private void WriteAttributes(IReadOnlyList<(string Name, object Value)> attributes)
    {
        WriteListHead(AttributeList, attributes.Count);
        foreach (var (name, value) in attributes)
        {
            WriteText(name);
            if (value is Array numbers)
            {
                WriteInteger(TypeOf(numbers));
                WriteInteger(numbers.Length);
                WriteNumbers(numbers);
            }
            else
            {
                WriteInteger(Characters);
                WriteText((string)value);
            }
        }
    }

    /// <summary>An empty list has no tag.</summary>
    private void WriteListHead(int tag, int count)
    {
        WriteInteger(count > 0 ? tag : 0);
        WriteInteger(count);
    }

    /// <summary>Its length, and its bytes padded to a multiple of four.</summary>
    private void WriteText(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        WriteInteger(bytes.Length);
        _output.Write(bytes);
        _output.Write(new byte[-bytes.Length & 3]);
    }

    private void WriteInteger(int value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        _output.Write(bytes);
    }

    private void WriteNumbers(Array numbers)
    {
        byte[] bytes = new byte[Buffer.ByteLength(numbers)];
        if (numbers is float[] floats)
        {
            for (int i = 0; i < floats.Length; i++)
                BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(i * sizeof(float)), floats[i]);
        }
        else
        {
            foreach (var (i, number) in ((double[])numbers).Index())
                BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(i * sizeof(double)), number);
        }
        _output.Write(bytes);
    }
}
