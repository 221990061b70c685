using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Moho.Formats;
using Moho.Seismology;

namespace Moho.Learning.Models;

/// <summary>The safetensors container: the length of a JSON header, the header, then raw numbers. It cannot hold code.</summary>
internal sealed record SafeTensors(
    IReadOnlyDictionary<string, string> Metadata,
    IReadOnlyDictionary<string, StoredTensor> Tensors
)
{
    private const string MetadataKey = "__metadata__";

    /// <param name="source">Names the file in messages.</param>
    public static SafeTensors Parse(byte[] bytes, string source)
    {
        if (bytes.Length < 10 || bytes[8] != '{')
            throw new MohoException($"{source} is not a model: it is not a safetensors file.");
        long headerLength = BinaryPrimitives.ReadInt64LittleEndian(bytes);
        if (headerLength < 2 || headerLength > bytes.Length - 8)
            throw Damaged(source, "it ends inside its header");

        Dictionary<string, string> metadata = [];
        Dictionary<string, StoredTensor> tensors = [];
        try
        {
            using var header = JsonDocument.Parse(bytes.AsMemory(8, (int)headerLength));
            foreach (JsonProperty entry in header.RootElement.EnumerateObject())
            {
                if (entry.Name == MetadataKey)
                {
                    metadata = entry
                        .Value.EnumerateObject()
                        .ToDictionary(item => item.Name, item => item.Value.GetString() ?? "");
                }
                else
                {
                    tensors[entry.Name] = ParseTensor(entry, bytes.AsSpan(8 + (int)headerLength), source);
                }
            }
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or ArgumentException
                        or OverflowException
            )
        {
            throw Damaged(source, "its header cannot be read", e);
        }

        return new(metadata, tensors);
    }

    public static MohoException Damaged(string source, string cause, Exception? inner = null) =>
        new($"{source} is damaged: {cause}. Copy or train it again.", inner);

    public void Write(string path)
    {
        JsonObject header = new() { [MetadataKey] = JsonSerializer.SerializeToNode(Metadata) };
        List<KeyValuePair<string, StoredTensor>> ordered =
        [
            .. Tensors
                .OrderByDescending(t => StoredTensor.SizeOf(t.Value.Type))
                .ThenBy(t => t.Key, StringComparer.Ordinal),
        ];
        long offset = 0;
        foreach (var (name, tensor) in ordered)
        {
            header[name] = JsonSerializer.SerializeToNode(
                new
                {
                    dtype = tensor.Type,
                    shape = tensor.Shape,
                    data_offsets = new[] { offset, offset += tensor.Bytes.Length },
                }
            );
        }

        string json = header.ToJsonString();
        json = json.PadRight((json.Length + 7) / 8 * 8);
        AtomicFile.Write(path, stream =>
        {
            using BinaryWriter writer = new(stream);
            writer.Write((long)json.Length);
            writer.Write(Encoding.ASCII.GetBytes(json));
            ordered.ForEach(entry => writer.Write(entry.Value.Bytes));
        });
    }

    private static StoredTensor ParseTensor(JsonProperty entry, ReadOnlySpan<byte> data, string source)
    {
        long[] Numbers(string key) =>
            [.. entry.Value.GetProperty(key).EnumerateArray().Select(number => number.GetInt64())];
        string type = entry.Value.GetProperty("dtype").GetString() ?? "";
        long[] shape = Numbers("shape");
        if (StoredTensor.SizeOf(type) == 0)
        {
            throw new MohoException(
                $"{source}: tensor {entry.Name} has the element type {type}, which Moho does not read."
            );
        }
        if (
            Numbers("data_offsets") is not [>= 0 and var from, var to]
            || shape.Any(n => n < 0)
            || to - from != shape.Aggregate((long)StoredTensor.SizeOf(type), (a, b) => checked(a * b))
        )
        {
            throw Damaged(source, $"the size of tensor {entry.Name} does not match its shape");
        }
        return to <= data.Length
            ? new(type, shape, [.. data[(int)from..(int)to]])
            : throw Damaged(source, "it is cut short");
    }
}
