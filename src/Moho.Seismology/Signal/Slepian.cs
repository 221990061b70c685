using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Moho.Seismology.Signal;

/// <summary>
/// Discrete prolate spheroidal sequences: the leading eigenvectors of a tridiagonal matrix (Slepian, 1978).
/// </summary>
internal static class Slepian
{
    private static readonly ConcurrentDictionary<(int Length, double TimeBandwidth, int Count), float[][]> Cache =
        new();

    /// <summary>Each has unit energy and an arbitrary sign. The best concentrated comes first.</summary>
    public static IReadOnlyList<float[]> Tapers(int length, double timeBandwidth, int count) =>
        Cache.GetOrAdd((length, timeBandwidth, count), key => Compute(key.Length, key.TimeBandwidth, key.Count));

    private static float[][] Compute(int length, double timeBandwidth, int count)
    {
        Matrix<double> vectors = Tridiagonal(length, timeBandwidth).Evd(Symmetricity.Symmetric).EigenVectors;

        // The eigenvalues rise from the first column to the last.
        float[][] tapers = new float[count][];
        for (int k = 0; k < count; k++)
            tapers[k] = [.. vectors.Column(length - 1 - k).Select(value => (float)value)];
        return tapers;
    }

    /// <summary>((N − 1)/2 − i)² cos 2πW on the diagonal, and i (N − i)/2 beside it.</summary>
    private static Matrix<double> Tridiagonal(int length, double timeBandwidth)
    {
        double cos = Math.Cos(Math.Tau * timeBandwidth / length);
        Matrix<double> matrix = Matrix<double>.Build.Dense(length, length);
        for (int i = 0; i < length; i++)
            matrix[i, i] = Math.Pow((length - 1) / 2.0 - i, 2) * cos;
        for (int i = 1; i < length; i++)
        {
            double beside = i * (length - i) / 2.0;
            matrix[i, i - 1] = beside;
            matrix[i - 1, i] = beside;
        }

        return matrix;
    }
}
