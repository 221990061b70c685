using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Moho.Formats;
using Moho.Seismology;

namespace Moho.Learning.Models;

/// <summary>
/// The safetensors container: the length of a JSON header, the header, then raw numbers. It cannot hold code.
/// </summary>
internal sealed record SafeTensors(
    IReadOnlyDictionary<string, string> Metadata,
    IReadOnlyDictionary<string, StoredTensor> Tensors
)
{
    private const string MetadataKey = "__metadata__";

    /// <summary>The header follows its own length, a 64-bit integer.</summary>
    private const int HeaderStart = sizeof(long);

    /// <summary>That of an empty JSON object.</summary>
    private const int MinHeaderLength = 2;

    /// <summary>The header is padded with spaces, so that the numbers start at a multiple of this.</summary>
    private const int Alignment = 8;

    /// <param name="source">Names the file in messages.</param>
    public static SafeTensors Parse(byte[] bytes, string source)
    {
        if (bytes.Length < HeaderStart + MinHeaderLength || bytes[HeaderStart] != '{')
            throw new MohoException($"{source} is not a model: it is not a safetensors file.");
        long headerLength = BinaryPrimitives.ReadInt64LittleEndian(bytes);
        if (headerLength < MinHeaderLength || headerLength > bytes.Length - HeaderStart)
            throw Damaged(source, "it ends inside its header");

        try
        {
            using var header = JsonDocument.Parse(bytes.AsMemory(HeaderStart, (int)headerLength));
            return ParseEntries(header.RootElement, bytes.AsSpan(HeaderStart + (int)headerLength), source);
        }
        catch (Exception e) when (IsFromBadHeader(e))
        {
            throw Damaged(source, "its header cannot be read", e);
        }
    }

    public static MohoException Damaged(string source, string cause, Exception? inner = null) =>
        new($"{source} is damaged: {cause}. Copy or train it again.", inner);

    public void Write(string path)
    {
        // The widest elements come first, so that every tensor is aligned.
        var ordered = Tensors
            .OrderByDescending(entry => StoredTensor.SizeOf(entry.Value.Type))
            .ThenBy(entry => entry.Key, StringComparer.Ordinal)
            .ToList();
        string header = Header(ordered);
        AtomicFile.Write(path, stream =>
        {
            using BinaryWriter writer = new(stream);
            writer.Write((long)header.Length);
            writer.Write(Encoding.ASCII.GetBytes(header));
            foreach (var (_, tensor) in ordered)
                writer.Write(tensor.Bytes);
        });
    }

    private static bool IsFromBadHeader(Exception e) =>
        e
            is JsonException
                or InvalidOperationException
                or KeyNotFoundException
                or FormatException
                or ArgumentException
                or OverflowException;

    private static SafeTensors ParseEntries(JsonElement header, ReadOnlySpan<byte> data, string source)
    {
        Dictionary<string, string> metadata = [];
        Dictionary<string, StoredTensor> tensors = [];
        foreach (JsonProperty entry in header.EnumerateObject())
        {
            if (entry.Name == MetadataKey)
                metadata = ParseMetadata(entry.Value);
            else
                tensors[entry.Name] = ParseTensor(entry, data, source);
        }

        return new(metadata, tensors);
    }

    private static Dictionary<string, string> ParseMetadata(JsonElement metadata) =>
        metadata.EnumerateObject().ToDictionary(item => item.Name, item => item.Value.GetString() ?? "");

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

        long[] offsets = Numbers("data_offsets");
        bool isPossible = offsets.Length == 2 && offsets[0] >= 0 && shape.All(length => length >= 0);
        if (!isPossible || offsets[1] - offsets[0] != ByteCount(type, shape))
            throw Damaged(source, $"the size of tensor {entry.Name} does not match its shape");
        if (offsets[1] > data.Length)
            throw Damaged(source, "it is cut short");
        return new(type, shape, [.. data[(int)offsets[0]..(int)offsets[1]]]);
    }

    private static long ByteCount(string type, long[] shape) =>
        shape.Aggregate((long)StoredTensor.SizeOf(type), (product, length) => checked(product * length));

    private string Header(List<KeyValuePair<string, StoredTensor>> ordered)
    {
        JsonObject header = new() { [MetadataKey] = JsonSerializer.SerializeToNode(Metadata) };
        long start = 0;
        foreach (var (name, tensor) in ordered)
        {
            long end = start + tensor.Bytes.Length;
            var entry = new
            {
                dtype = tensor.Type,
                shape = tensor.Shape,
                data_offsets = new[] { start, end },
            };
            header[name] = JsonSerializer.SerializeToNode(entry);
            start = end;
        }

        string json = header.ToJsonString();
        return json.PadRight((json.Length + Alignment - 1) / Alignment * Alignment);
    }
}
