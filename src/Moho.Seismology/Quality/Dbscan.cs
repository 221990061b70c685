using System.Numerics.Tensors;

namespace Moho.Seismology.Quality;

/// <summary>Ester et al. (1996). Quality control needs only to tell clustered points from noise, so clusters are not numbered.</summary>
internal static class Dbscan
{
    /// <summary>Whether each point is a core point or within <paramref name="radius"/> of one. A point counts as its own neighbour.</summary>
    public static bool[] InAnyCluster(IReadOnlyList<float[]> points, double radius, int minNeighbours)
    {
        bool Near(float[] a, float[] b) => TensorPrimitives.Distance(a, b) <= radius;
        bool[] core =
        [
            .. points.Select(point => points.Where(other => Near(point, other)).Skip(minNeighbours - 1).Any()),
        ];
        return
        [
            .. points.Select((point, i) => core[i] || points.Where((other, j) => core[j] && Near(point, other)).Any()),
        ];
    }
}
