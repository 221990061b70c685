using System.Runtime.InteropServices;

namespace Moho.Learning.Models;

/// <summary>A tensor outside libtorch: a safetensors element type, a shape and little-endian bytes.</summary>
internal sealed record StoredTensor(string Type, long[] Shape, byte[] Bytes)
{
    public static StoredTensor Of(ReadOnlySpan<float> values, params long[] shape) =>
        new("F32", shape, [.. MemoryMarshal.AsBytes(values)]);

    /// <summary>Zero for a type that Moho does not read.</summary>
    public static int SizeOf(string type) =>
        type switch
        {
            "U8" => 1,
            "F16" or "BF16" => 2,
            "F32" => 4,
            "F64" or "I64" => 8,
            _ => 0,
        };

    public float[] ToFloats() =>
        Type switch
        {
            "F32" => As<float>(),
            "F64" => Array.ConvertAll(As<double>(), value => (float)value),
            "F16" => Array.ConvertAll(As<Half>(), value => (float)value),
            "BF16" => Array.ConvertAll(As<ushort>(), bits => BitConverter.Int32BitsToSingle(bits << 16)),
            "I64" => Array.ConvertAll(As<long>(), value => (float)value),
            _ => Array.ConvertAll(Bytes, value => (float)value),
        };

    private T[] As<T>()
        where T : struct => [.. MemoryMarshal.Cast<byte, T>(Bytes)];
}
