using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Learning.Quality;

/// <summary>What the station's other RFs say that one should look like.</summary>
/// <param name="Expected">A weighted mean of the others, each scaled to unit RMS from −2 to 30 s.</param>
/// <param name="Correlation">Of the RF with that mean, over the same times.</param>
/// <param name="Coherence">The RMS of that mean: 1 if the others are all alike, and near 0 if they have nothing in common.</param>
/// <param name="EffectiveCount">How many equally weighted RFs the mean is worth.</param>
internal sealed record StationAgreement(float[] Expected, double Correlation, double Coherence, double EffectiveCount)
{
    /// <summary>Keeps the cost linear in the size of a large station.</summary>
    private const int MaxPeers = 128;

    /// <summary>Null for an RF with no other beside it. Others count for more if they resemble the station's mean and come from a similar direction.</summary>
    /// <param name="radials">Of unit RMS within <paramref name="compared"/>, or all zero.</param>
    public static StationAgreement?[] Of(IReadOnlyList<ReceiverFunction> station, float[][] radials, Range compared)
    {
        int[] live = [.. Enumerable.Range(0, radials.Length).Where(i => radials[i].AsSpan().ContainsAnyExcept(0))];
        if (live.Length < 2)
            return new StationAgreement?[radials.Length];
        float[] sum = new float[radials[0].Length],
            others = new float[sum.Length];
        foreach (int i in live)
            TensorPrimitives.Add(sum, radials[i], sum);
        double Typicality(int i)
        {
            TensorPrimitives.Subtract(sum, radials[i], others);
            return Similarity.Correlation(radials[i].AsSpan(compared), others.AsSpan(compared));
        }

        (int Index, double Weight)[] peers =
        [
            .. live.Select(i => (i, Weight: Math.Exp(5 * Typicality(i))))
                .OrderByDescending(peer => peer.Weight)
                .Take(MaxPeers),
        ];
        return
        [
            .. radials.Select(
                (radial, i) =>
                {
                    float[] mean = new float[radial.Length];
                    double total = 0,
                        squares = 0;
                    foreach (var (j, typicality) in peers.Where(peer => peer.Index != i))
                    {
                        double weight = typicality * Nearness(station[i], station[j]);
                        TensorPrimitives.MultiplyAdd(radials[j], (float)weight, mean, mean);
                        (total, squares) = (total + weight, squares + weight * weight);
                    }

                    TensorPrimitives.Divide(mean, (float)total, mean);
                    ReadOnlySpan<float> window = mean.AsSpan(compared);
                    return new StationAgreement(
                        mean,
                        Similarity.Correlation(radial.AsSpan(compared), window),
                        Math.Sqrt(TensorPrimitives.SumOfSquares(window) / window.Length),
                        total * total / squares
                    );
                }
            ),
        ];
    }

    /// <summary>Falls over about 25° of back-azimuth and 0.015 s/km of slowness, to a floor that lets a lone direction lean on the rest.</summary>
    private static double Nearness(ReceiverFunction a, ReceiverFunction b)
    {
        double turn = Math.IEEERemainder(a.Ray.BackAzimuthDeg - b.Ray.BackAzimuthDeg, 360) / 25,
            slower = (a.Ray.Slowness.SecondsPerKm - b.Ray.Slowness.SecondsPerKm) / 0.015;
        return 0.2 + (double.IsFinite(turn + slower) ? Math.Exp(-(turn * turn + slower * slower) / 2) : 0);
    }
}
