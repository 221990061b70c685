using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Moho.Seismology.Signal;

/// <summary>Discrete prolate spheroidal sequences: the leading eigenvectors of a tridiagonal matrix (Slepian, 1978).</summary>
internal static class Slepian
{
    private static readonly ConcurrentDictionary<(int, double, int), float[][]> Cache = new();

    /// <summary>Each has unit energy and an arbitrary sign. The best concentrated comes first.</summary>
    public static IReadOnlyList<float[]> Tapers(int length, double timeBandwidth, int count) =>
        Cache.GetOrAdd((length, timeBandwidth, count), _ =>
        {
            double cos = Math.Cos(Math.Tau * timeBandwidth / length);
            Matrix<double> vectors = Matrix<double>
                .Build.Dense(length, length, (i, j) => Math.Abs(i - j) switch
                    {
                        0 => Math.Pow((length - 1) / 2.0 - i, 2) * cos,
                        1 => Math.Max(i, j) * (length - Math.Max(i, j)) / 2.0,
                        _ => 0,
                    })
                .Evd(Symmetricity.Symmetric)
                .EigenVectors;
            return
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(k => vectors.Column(length - k).Select(value => (float)value).ToArray()),
            ];
        });
}
