using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Moho.Workflow.Storage;

/// <summary>A result as it is stored: JSON, with its arrays of samples set apart as raw 32-bit floats.</summary>
internal sealed record StoredValue(string Json, byte[] Samples)
{
    public string Digest()
    {
        XxHash128 hash = new();
        hash.Append(Encoding.UTF8.GetBytes(Json));
        hash.Append(Samples);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}

/// <summary>The JSON in a survey's files. Names are in snake case, and enumerations are words.</summary>
internal static class StoredJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new SampleConverter() },
    };

    // The serialiser hands its converters no state, so the samples of the value in hand travel with the thread.
    [ThreadStatic]
    private static MemoryStream? _samplesWritten;

    [ThreadStatic]
    private static byte[]? _samplesRead;

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static StoredValue Encode(object? value)
    {
        using MemoryStream samples = new();
        _samplesWritten = samples;
        try
        {
            return new(Write(value), samples.ToArray());
        }
        finally
        {
            _samplesWritten = null;
        }
    }

    /// <summary>If the value was read without its samples, its arrays are empty.</summary>
    public static T? Decode<T>(StoredValue value)
    {
        _samplesRead = value.Samples;
        try
        {
            return Read<T?>(value.Json);
        }
        finally
        {
            _samplesRead = null;
        }
    }

    /// <summary>In the JSON, an array of samples is its place among the raw bytes: <c>[offset, length]</c>.</summary>
    private sealed class SampleConverter : JsonConverter<float[]>
    {
        public override void Write(Utf8JsonWriter writer, float[] value, JsonSerializerOptions options)
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(value.AsSpan());
            writer.WriteStartArray();
            writer.WriteNumberValue(_samplesWritten!.Length);
            writer.WriteNumberValue(bytes.Length);
            writer.WriteEndArray();
            _samplesWritten.Write(bytes);
        }

        public override float[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            reader.Read();
            int offset = reader.GetInt32();
            reader.Read();
            int length = reader.GetInt32();
            reader.Read();
            if (_samplesRead!.Length == 0)
                return [];
            if (offset < 0 || length < 0 || offset > _samplesRead.Length - length)
                throw new JsonException("An array lies outside the stored samples.");
            return MemoryMarshal.Cast<byte, float>(_samplesRead.AsSpan(offset, length)).ToArray();
        }
    }
}
