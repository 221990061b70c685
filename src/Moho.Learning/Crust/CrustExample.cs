using Moho.Seismology.Deconvolution;
using Moho.Seismology.Synthetics;

namespace Moho.Learning.Crust;

/// <summary>A simulated station's RFs, good and bad, and its crust.</summary>
/// <param name="Usable">Which of them <c>moho hk</c> would be given after quality control.</param>
internal sealed record CrustExample(CrustTruth Truth, ReceiverFunction[] Rfs, bool[] Usable)
{
    public ReceiverFunction[] Selected => [.. Rfs.Where((_, i) => Usable[i])];

    /// <summary>
    /// As in <c>moho hk</c>, a station at which quality control keeps nothing falls back on its better half.
    /// </summary>
    public static CrustExample AfterQualityControl(
        CrustTruth truth,
        ReceiverFunction[] rfs,
        bool[] keep,
        double[] quality
    ) => new(truth, rfs, keep.Contains(true) ? keep : BetterHalf(quality));

    private static bool[] BetterHalf(double[] quality)
    {
        bool[] isBetter = new bool[quality.Length];
        var bestFirst = Enumerable.Range(0, quality.Length).OrderByDescending(i => quality[i]);
        foreach (int i in bestFirst.Take((quality.Length + 1) / 2))
            isBetter[i] = true;
        return isBetter;
    }
}
