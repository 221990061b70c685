using System.Runtime.InteropServices;
using static TorchSharp.torch;

namespace Moho.Learning;

/// <summary>Arrays to tensors and back. Call inside a dispose scope.</summary>
internal static class TensorConversion
{
    /// <summary>From the bytes, since TorchSharp's own accessor copies one value at a time.</summary>
    public static float[] ToFloats(this Tensor values)
    {
        Tensor floats = values.detach().cpu().to_type(ScalarType.Float32).contiguous();
        float[] copy = floats.numel() == 0 ? [] : MemoryMarshal.Cast<byte, float>(floats.bytes).ToArray();
        GC.KeepAlive(floats);
        return copy;
    }

    /// <summary>Rows of equal length as a matrix.</summary>
    public static Tensor ToTensor(this IReadOnlyList<float[]> rows, Device device)
    {
        Tensor matrix = empty(rows.Count, rows[0].Length, ScalarType.Float32);
        Span<float> values = MemoryMarshal.Cast<byte, float>(matrix.bytes);
        for (int i = 0; i < rows.Count; i++)
            rows[i].CopyTo(values[(i * rows[0].Length)..]);
        return matrix.to(device);
    }
}
