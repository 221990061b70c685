using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Joining;

/// <summary>The likelihood that a station shows to its neighbours.</summary>
internal static class StationVoice
{
    /// <summary>No crust is quite ruled out, since the network now and then misreads real RFs.</summary>
    private const float MisreadChance = 0.02f;

    /// <summary>
    /// The prior of H is divided out only down to this share of its peak. What makes the network lean to a rare crust,
    /// such as a basin, does so at every station, and many slight leanings would add up to certainty. For the same reason
    /// the prior of κ stays in: RFs without multiples say nothing of κ, and their leanings alone would decide it.
    /// </summary>
    private const float LeastPriorShare = 0.25f;

    /// <summary>Stations this near see the same basin, and the same waves scattered from each earthquake.</summary>
    private const double SharedErrorKm = 10;

    // How alike the errors of two stations at one place are, with the same earthquakes and with others.
    private const double LikenessOfSame = 0.5;
    private const double LikenessOfOthers = 0.2;

    /// <summary>
    /// The power to which each station's likelihood is raised. Ten stations with the same errors say no more than one,
    /// and so each counts as a tenth.
    /// </summary>
    public static double[] Weights(IReadOnlyList<ArrayStation> stations)
    {
        double[] copies = [.. stations.Select(_ => 1.0)];
        for (int i = 0; i < stations.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double nearness = Math.Exp(-stations[i].KmTo(stations[j]) / SharedErrorKm);
                if (nearness < 0.01)
                    continue;
                double likeness = double.Lerp(LikenessOfOthers, LikenessOfSame, stations[i].OverlapWith(stations[j]));
                copies[i] += nearness * likeness;
                copies[j] += nearness * likeness;
            }
        }

        return Array.ConvertAll(copies, count => 1 / count);
    }

    /// <summary>The station's distribution with its prior of H divided out. Its mean under its prior is one.</summary>
    /// <param name="thinning">Gives it on a grid so many times coarser.</param>
    public static float[] Likelihood(CrustEvidence evidence, (int InH, int InKappa) thinning)
    {
        var (ofH, ofKappa) = evidence.Prior;
        float floor = LeastPriorShare * ofH.Max();
        GridPrior divisor = new([.. ofH.Select(share => Math.Max(share, floor))], [.. ofKappa.Select(_ => 1f)]);
        float[] likelihood = OnGrid(evidence, evidence.Probability.Values, thinning);
        TensorPrimitives.Divide(likelihood, OnGrid(evidence, divisor.Cells(), thinning), likelihood);
        return Normalised(likelihood, evidence, thinning);
    }

    /// <summary>
    /// The likelihood to the power of the station's weight. Its mean under the station's prior is one, so that a field's
    /// evidence is relative to the stations being unrelated.
    /// </summary>
    public static float[] Of(CrustEvidence evidence, double weight, (int InH, int InKappa) thinning)
    {
        float[] voice = Likelihood(evidence, thinning);
        TensorPrimitives.Multiply(voice, 1 - MisreadChance, voice);
        TensorPrimitives.Add(voice, MisreadChance, voice);
        TensorPrimitives.Pow(voice, (float)weight, voice);
        return Normalised(voice, evidence, thinning);
    }

    private static float[] Normalised(float[] likelihood, CrustEvidence evidence, (int InH, int InKappa) thinning)
    {
        float mean = TensorPrimitives.Dot<float>(likelihood, OnGrid(evidence, evidence.Prior.Cells(), thinning));
        TensorPrimitives.Divide(likelihood, mean, likelihood);
        return likelihood;
    }

    private static float[] OnGrid(CrustEvidence evidence, float[] cells, (int InH, int InKappa) thinning) =>
        thinning == (1, 1)
            ? [.. cells]
            : (evidence.Probability with { Values = cells }).Thinned(thinning.InH, thinning.InKappa).Values;
}
