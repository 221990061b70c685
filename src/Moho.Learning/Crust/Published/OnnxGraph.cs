using System.Runtime.InteropServices;
using System.Text;
using Moho.Learning.Models;

namespace Moho.Learning.Crust.Published;

/// <summary>One step of an <see cref="OnnxGraph"/>, such as a convolution, with the names of its inputs.</summary>
internal sealed record OnnxNode(string Operation, string[] Inputs);

/// <summary>
/// As much of an ONNX file as is needed to take its weights: its steps in order, and its stored tensors of 32-bit
/// floats. The file is one message of Protocol Buffers.
/// </summary>
/// <param name="Producer">The program that wrote it.</param>
internal sealed record OnnxGraph(string Producer, OnnxNode[] Nodes, Dictionary<string, StoredTensor> Tensors)
{
    // The numbers of the fields, as in onnx.proto.
    private const int ModelProducer = 2;
    private const int ModelGraph = 7;
    private const int GraphNode = 1;
    private const int GraphTensor = 5;
    private const int NodeInput = 1;
    private const int NodeOperation = 4;
    private const int TensorDimension = 1;
    private const int TensorFloats = 4;
    private const int TensorName = 8;

    /// <exception cref="InvalidDataException">The bytes are no such message.</exception>
    public static OnnxGraph Parse(byte[] bytes)
    {
        ILookup<int, Field> model = ReadMessage(bytes);
        ILookup<int, Field> graph = ReadMessage(model[ModelGraph].LastOrDefault().Bytes);

        List<OnnxNode> nodes = [];
        foreach (ILookup<int, Field> node in graph[GraphNode].Select(field => ReadMessage(field.Bytes)))
            nodes.Add(new(node[NodeOperation].LastOrDefault().Text, [.. node[NodeInput].Select(input => input.Text)]));

        Dictionary<string, StoredTensor> tensors = [];
        foreach (ILookup<int, Field> tensor in graph[GraphTensor].Select(field => ReadMessage(field.Bytes)))
        {
            long[] shape = [.. tensor[TensorDimension].Select(dimension => dimension.Number)];
            float[] values = [.. MemoryMarshal.Cast<byte, float>(tensor[TensorFloats].LastOrDefault().Bytes.Span)];
            if (values.Length == shape.Aggregate(1.0, (count, length) => count * length))
                tensors[tensor[TensorName].LastOrDefault().Text] = StoredTensor.Of(values, shape);
        }

        return new(model[ModelProducer].LastOrDefault().Text, [.. nodes], tensors);
    }

    /// <summary>A message's fields, by their numbers.</summary>
    private static ILookup<int, Field> ReadMessage(ReadOnlyMemory<byte> rest)
    {
        List<(int Id, Field Field)> fields = [];
        while (!rest.IsEmpty)
        {
            // The low three bits of a key say how its value is written.
            long key = ReadVarint(ref rest);
            Field field = (key & 7) switch
            {
                0 => new(ReadVarint(ref rest), default),
                1 => new(0, Take(8, ref rest)),
                2 => new(0, Take(ReadVarint(ref rest), ref rest)),
                5 => new(0, Take(4, ref rest)),
                _ => throw new InvalidDataException("it is not an ONNX file"),
            };
            fields.Add(((int)(key >> 3), field));
        }

        return fields.ToLookup(entry => entry.Id, entry => entry.Field);
    }

    /// <summary>Seven bits a byte, the lowest first. The eighth bit says that more follow.</summary>
    private static long ReadVarint(ref ReadOnlyMemory<byte> rest)
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = Take(1, ref rest).Span[0];
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }
    }

    private static ReadOnlyMemory<byte> Take(long count, ref ReadOnlyMemory<byte> rest)
    {
        if (count < 0 || count > rest.Length)
            throw new InvalidDataException("it ends too early");
        ReadOnlyMemory<byte> taken = rest[..(int)count];
        rest = rest[(int)count..];
        return taken;
    }

    /// <summary>A field's value, which is either an integer or bytes.</summary>
    private readonly record struct Field(long Number, ReadOnlyMemory<byte> Bytes)
    {
        public string Text => Encoding.UTF8.GetString(Bytes.Span);
    }
}
