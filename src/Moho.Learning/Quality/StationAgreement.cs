using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Learning.Quality;

/// <summary>What the station's other RFs say that one should look like.</summary>
/// <param name="Expected">A weighted mean of the others, each scaled to unit RMS from −2 to 30 s.</param>
/// <param name="Correlation">Of the RF with that mean, over the same times.</param>
/// <param name="Coherence">
/// The RMS of that mean: 1 if the others are all alike, and near 0 if they have nothing in common.
/// </param>
/// <param name="EffectiveCount">How many equally weighted RFs the mean is worth.</param>
internal sealed record StationAgreement(float[] Expected, double Correlation, double Coherence, double EffectiveCount)
{
    /// <summary>Keeps the cost linear in the size of a large station.</summary>
    private const int MaxPeers = 128;

    /// <summary>An RF's weight is exp(this × its correlation with the sum of the others).</summary>
    private const double TypicalitySharpness = 5;

    // Nearness falls over about this much back-azimuth and slowness, to a floor that lets a lone direction lean on the
    // rest.
    private const double NearBackAzimuthDeg = 25;
    private const double NearSlownessSPerKm = 0.015;
    private const double NearnessFloor = 0.2;

    /// <summary>
    /// Null for an RF with no other beside it. Others count for more if they resemble the station's mean and come from
    /// a similar direction.
    /// </summary>
    /// <param name="radials">Of unit RMS within <paramref name="compared"/>, or all zero.</param>
    public static StationAgreement?[] Of(IReadOnlyList<ReceiverFunction> station, float[][] radials, Range compared)
    {
        var agreements = new StationAgreement?[radials.Length];
        int[] live = [.. Enumerable.Range(0, radials.Length).Where(i => radials[i].AsSpan().ContainsAnyExcept(0))];
        if (live.Length < 2)
            return agreements;

        Peer[] peers = MostTypical(live, radials, compared);
        for (int i = 0; i < radials.Length; i++)
        {
            float[] mean = new float[radials[i].Length];
            double weightSum = 0;
            double squaredWeightSum = 0;
            foreach (Peer peer in peers)
            {
                if (peer.Index == i)
                    continue;
                double weight = peer.Typicality * Nearness(station[i].Ray, station[peer.Index].Ray);
                TensorPrimitives.MultiplyAdd(radials[peer.Index], (float)weight, mean, mean);
                weightSum += weight;
                squaredWeightSum += weight * weight;
            }

            TensorPrimitives.Divide(mean, (float)weightSum, mean);
            ReadOnlySpan<float> window = mean.AsSpan(compared);
            agreements[i] = new(
                Expected: mean,
                Correlation: Similarity.Correlation(radials[i].AsSpan(compared), window),
                Coherence: Math.Sqrt(TensorPrimitives.SumOfSquares(window) / window.Length),
                EffectiveCount: weightSum * weightSum / squaredWeightSum
            );
        }

        return agreements;
    }

    /// <param name="live">The indices of the radials that are not flat.</param>
    private static Peer[] MostTypical(int[] live, float[][] radials, Range compared)
    {
        float[] sum = new float[radials[0].Length];
        foreach (int i in live)
            TensorPrimitives.Add(sum, radials[i], sum);

        List<Peer> peers = new(live.Length);
        float[] others = new float[sum.Length];
        foreach (int i in live)
        {
            TensorPrimitives.Subtract(sum, radials[i], others);
            double correlation = Similarity.Correlation(radials[i].AsSpan(compared), others.AsSpan(compared));
            peers.Add(new(i, Math.Exp(TypicalitySharpness * correlation)));
        }

        return [.. peers.OrderByDescending(peer => peer.Typicality).Take(MaxPeers)];
    }

    /// <summary>A Gaussian in back-azimuth and slowness. A ray of unknown direction is near to none.</summary>
    private static double Nearness(Ray a, Ray b)
    {
        double turn = Math.IEEERemainder(a.BackAzimuthDeg - b.BackAzimuthDeg, 360) / NearBackAzimuthDeg;
        double slower = (a.Slowness.SecondsPerKm - b.Slowness.SecondsPerKm) / NearSlownessSPerKm;
        if (!double.IsFinite(turn + slower))
            return NearnessFloor;
        return NearnessFloor + Math.Exp(-(turn * turn + slower * slower) / 2);
    }

    /// <summary>An RF that the others are compared with.</summary>
    private readonly record struct Peer(int Index, double Typicality);
}
