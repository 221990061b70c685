using System.Numerics.Tensors;

namespace Moho.Seismology.Signal;

/// <summary>How alike two signals are in shape, whatever their offset and size.</summary>
internal static class Similarity
{
    /// <summary>Pearson's coefficient; zero if either signal is constant.</summary>
    public static double Correlation(ReadOnlySpan<float> a, ReadOnlySpan<float> b) =>
        TensorPrimitives.Dot<float>(Standardise(a), Standardise(b));

    /// <summary>Zero mean and unit length, so that a dot product of two is their correlation.</summary>
    public static float[] Standardise(ReadOnlySpan<float> samples)
    {
        float[] result = new float[samples.Length];
        TensorPrimitives.Subtract(samples, TensorPrimitives.Sum(samples) / samples.Length, result);
        float norm = TensorPrimitives.Norm(result);
        TensorPrimitives.Multiply(result, norm > 0 ? 1 / norm : 0, result);
        return result;
    }
}
