using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;

namespace Moho.Seismology.Stacking;

/// <summary>H-κ-c (Li et al., 2019): the stack after each phase's variation with back-azimuth, from dip and anisotropy, has been fitted and taken out.</summary>
internal static class HarmonicStack
{
    public const string Method = "hk-c";

    private const double BinDeg = 5,
        LeewayS = 1;

    /// <summary>A phase has five unknowns. With fewer bins than this, or a wider gap, they would fit anything.</summary>
    private const int MinBins = 8;

    private const double MaxGapDeg = 180,
        TrustedGapDeg = 90;

    /// <summary>The largest swings of the first and second harmonic of each phase. The multiples cross the crust three times.</summary>
    private static readonly (double FirstS, double SecondS)[] Swings = [(0.6, 0.6), (1.6, 0.6), (1.6, 0.8)];

    /// <param name="plain">The uncorrected stack, near whose delays the phases are sought. It is the answer where the back-azimuths are too few.</param>
    public static CrustEstimate Estimate(
        IReadOnlyList<ReceiverFunction> rfs,
        CrustEstimate plain,
        HkSettings settings,
        SeededRandom random
    )
    {
        static double Azimuth(ReceiverFunction rf) => (rf.Ray.BackAzimuthDeg % 360 + 360) % 360;
        var bins = rfs.GroupBy(
                rf => (int)(Azimuth(rf) / BinDeg),
                (_, members) => (Deg: members.Average(Azimuth), Rfs: members.ToArray())
            )
            .OrderBy(bin => bin.Deg)
            .ToArray();
        double gapDeg = bins.Select((bin, i) => (i + 1 < bins.Length ? bins[i + 1].Deg : bins[0].Deg + 360) - bin.Deg)
            .Max();
        if (bins.Length < MinBins || gapDeg > MaxGapDeg)
            return (plain with { Method = Method }).Flagged(CrustWarning.BackAzimuthGap);

        Harmonics[] fits =
        [
            .. Swings.Select(
                (swing, phase) =>
                {
                    int half = (int)Math.Ceiling((LeewayS + swing.FirstS + swing.SecondS) / Harmonics.IntervalS) + 1;
                    float[] Mean(ReceiverFunction[] members)
                    {
                        // Centring each RF on its own predicted delay does the moveout.
                        float[] mean = new float[2 * half + 1];
                        foreach (ReceiverFunction rf in members)
                        {
                            double delayS = MohoDelays.Phases[phase](MohoDelays.For(plain.Crust, rf.Ray.Slowness));
                            TensorPrimitives.MultiplyAdd(
                                rf.Radial.Sample(delayS - half * Harmonics.IntervalS, Harmonics.IntervalS, mean.Length),
                                (phase == 2 ? -1f : 1f) / members.Length,
                                mean,
                                mean
                            );
                        }

                        return mean;
                    }

                    return Harmonics.Fit(
                        [.. bins.Select(bin => (bin.Deg, Mean(bin.Rfs)))],
                        LeewayS,
                        swing.FirstS,
                        swing.SecondS
                    );
                }
            ),
        ];

        // The fit aligns noise as well as signal, so the bootstrap after it is too sure.
        return HkAnalysis
            .Corrected(
                Method,
                rfs,
                ray =>
                    new(fits[0].At(ray.BackAzimuthDeg), fits[1].At(ray.BackAzimuthDeg), fits[2].At(ray.BackAzimuthDeg)),
                settings,
                random
            )
            .NoSurerThan(plain)
            .Flagged(CrustWarning.BackAzimuthGap, gapDeg > TrustedGapDeg);
    }
}
