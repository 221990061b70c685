using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>
/// H-κ-c (Li et al., 2019): the stack after each phase's variation with back-azimuth, from dip and anisotropy, has been
/// fitted and taken out.
/// </summary>
internal static class HarmonicStack
{
    public const string Method = "hk-c";

    private const double SectorDeg = 5;

    /// <summary>How far a phase's mean delay may lie from that of the uncorrected stack.</summary>
    private const double LeewayS = 1;

    /// <summary>A phase has five unknowns. With fewer sectors, or a wider gap, they would fit anything.</summary>
    private const int MinSectors = 8;

    private const double MaxGapDeg = 180;

    /// <summary>With a wider gap in back-azimuth, the result is flagged.</summary>
    private const double TrustedGapDeg = 90;

    // The multiples cross the crust three times, and so swing further.
    private static readonly Phase Ps = new(delays => delays.Ps, Polarity: 1, MaxFirstS: 0.6, MaxSecondS: 0.6);
    private static readonly Phase PpPs = new(delays => delays.PpPs, Polarity: 1, MaxFirstS: 1.6, MaxSecondS: 0.6);
    private static readonly Phase PpSs = new(delays => delays.PpSs, Polarity: -1, MaxFirstS: 1.6, MaxSecondS: 0.8);

    /// <param name="plain">
    /// The uncorrected stack, near whose delays the phases are sought. It is the answer where the back-azimuths are too
    /// few.
    /// </param>
    public static CrustEstimate Estimate(
        IReadOnlyList<ReceiverFunction> rfs,
        CrustEstimate plain,
        HkSettings settings,
        SeededRandom random
    )
    {
        Sector[] sectors = Sectors(rfs);
        double gapDeg = WidestGapDeg(sectors);
        if (sectors.Length < MinSectors || gapDeg > MaxGapDeg)
            return (plain with { Method = Method }).Flagged(CrustWarning.BackAzimuthGap);

        Harmonics ps = Fit(Ps, sectors, plain.Crust);
        Harmonics ppPs = Fit(PpPs, sectors, plain.Crust);
        Harmonics ppSs = Fit(PpSs, sectors, plain.Crust);
        MohoDelays Correction(Ray ray) =>
            new(ps.At(ray.BackAzimuthDeg), ppPs.At(ray.BackAzimuthDeg), ppSs.At(ray.BackAzimuthDeg));

        // The fit aligns noise as well as signal, so the bootstrap after it is too sure.
        return HkAnalysis
            .Corrected(Method, rfs, Correction, settings, random)
            .NoSurerThan(plain)
            .Flagged(CrustWarning.BackAzimuthGap, gapDeg > TrustedGapDeg);
    }

    /// <summary>Those that have RFs, clockwise from north.</summary>
    private static Sector[] Sectors(IReadOnlyList<ReceiverFunction> rfs)
    {
        static double BackAzimuthDeg(ReceiverFunction rf) => Azimuth.Wrap(rf.Ray.BackAzimuthDeg);
        return
        [
            .. rfs.GroupBy(rf => (int)(BackAzimuthDeg(rf) / SectorDeg))
                .Select(members => new Sector(members.Average(BackAzimuthDeg), [.. members]))
                .OrderBy(sector => sector.BackAzimuthDeg),
        ];
    }

    private static double WidestGapDeg(Sector[] sectors)
    {
        double widestDeg = sectors[0].BackAzimuthDeg + 360 - sectors[^1].BackAzimuthDeg;
        for (int i = 1; i < sectors.Length; i++)
            widestDeg = Math.Max(widestDeg, sectors[i].BackAzimuthDeg - sectors[i - 1].BackAzimuthDeg);
        return widestDeg;
    }

    private static Harmonics Fit(Phase phase, Sector[] sectors, Crust crust)
    {
        var traces = Array.ConvertAll(sectors, sector => (sector.BackAzimuthDeg, MeanAround(phase, sector.Rfs, crust)));
        return Harmonics.Fit(traces, LeewayS, phase.MaxFirstS, phase.MaxSecondS);
    }

    /// <summary>Each RF is centred on its own predicted delay, which does the moveout.</summary>
    private static float[] MeanAround(Phase phase, ReceiverFunction[] rfs, Crust crust)
    {
        int half = (int)Math.Ceiling((LeewayS + phase.MaxFirstS + phase.MaxSecondS) / Harmonics.IntervalS) + 1;
        float[] mean = new float[2 * half + 1];
        foreach (ReceiverFunction rf in rfs)
        {
            double delayS = phase.Delay(MohoDelays.For(crust, rf.Ray.Slowness));
            float[] window = rf.Radial.Sample(delayS - half * Harmonics.IntervalS, Harmonics.IntervalS, mean.Length);
            TensorPrimitives.MultiplyAdd(window, phase.Polarity / rfs.Length, mean, mean);
        }

        return mean;
    }

    /// <summary>A converted phase, and the largest swings that its first and second harmonics may have.</summary>
    private sealed record Phase(Func<MohoDelays, double> Delay, float Polarity, double MaxFirstS, double MaxSecondS);

    /// <summary>The RFs from a narrow range of back-azimuth, and their mean back-azimuth.</summary>
    private sealed record Sector(double BackAzimuthDeg, ReceiverFunction[] Rfs);
}
