using System.Numerics.Tensors;

namespace Moho.Seismology.Quality;

/// <summary>
/// Density-based clustering (Ester et al., 1996). Quality control needs only to tell clustered points from noise, so
/// clusters are not numbered.
/// </summary>
internal static class Dbscan
{
    /// <summary>
    /// Whether each point is a core point or within <paramref name="radius"/> of one. A core point has at least
    /// <paramref name="minNeighbours"/> within that radius, itself among them.
    /// </summary>
    public static bool[] InAnyCluster(IReadOnlyList<float[]> points, double radius, int minNeighbours)
    {
        bool AreNear(float[] a, float[] b) => TensorPrimitives.Distance(a, b) <= radius;

        bool IsCore(float[] point)
        {
            IEnumerable<float[]> neighbours = points.Where(other => AreNear(point, other));
            return neighbours.Take(minNeighbours).Count() == minNeighbours;
        }

        bool[] isCore = [.. points.Select(IsCore)];
        float[][] cores = [.. points.Where((_, i) => isCore[i])];
        return [.. points.Select((point, i) => isCore[i] || cores.Any(core => AreNear(point, core)))];
    }
}
