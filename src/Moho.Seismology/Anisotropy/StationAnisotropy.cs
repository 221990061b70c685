using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>What a station's report draws, and what else the fit found.</summary>
/// <param name="Crust">Straight below the station, with the dip allowed for.</param>
/// <param name="ExplainedShare">Of the power with which the RFs vary with direction.</param>
/// <param name="InTime">Of the RFs as they are, each counted once.</param>
/// <param name="MovedOut">Of their stacks in sectors, after moveout correction and with a turned sensor turned back.</param>
/// <param name="JointSurface">As <see cref="JointSplitting.Surface"/> gives it.</param>
internal sealed record AnisotropyDetails(
    Crust Crust,
    CoverDelays Cover,
    double ExplainedShare,
    HarmonicDecomposition InTime,
    HarmonicDecomposition MovedOut,
    float[] JointSurface,
    IReadOnlyList<RayBin> Observed,
    IReadOnlyList<RayBin> Predicted
)
{
    /// <summary>Of a conversion at this time after moveout correction, below the station. Null before direct P.</summary>
    public double? DepthKmOf(double timeS)
    {
        double mohoS = MohoDelays.For(Crust, Slowness.Reference).Ps + Cover.PsS;
        double mantleSPerKm = MohoDelays.For(new(ThicknessKm: 1, Vp: 8.04, Kappa: 1.8), Slowness.Reference).Ps;
        if (timeS < -1e-6)
            return null;
        return timeS < mohoS ? Crust.ThicknessKm * timeS / mohoS : Crust.ThicknessKm + (timeS - mohoS) / mantleSPerKm;
    }
}

/// <summary>The anisotropy of a station's crust and the dip of its Moho. <c>docs/anisotropy.md</c> has the method.</summary>
/// <param name="Estimates">The recommendation, and then each method's.</param>
internal sealed record StationAnisotropy(
    AnisotropyVerdict Verdict,
    AnisotropyWarning Warnings,
    Coverage Coverage,
    IReadOnlyList<AnisotropyEstimate> Estimates
)
{
    /// <summary>The row of <c>crust.csv</c> that allows for a dip.</summary>
    public const string DipMethod = "hk-dip";

    /// <summary>The waveform fit splits its sectors at this slowness, since it corrects no moveout.</summary>
    private const double SteepSlowness = 0.06;

    private const double FitSectorDeg = 15;

    /// <summary>A dip can delay PpSs by this much.</summary>
    private const double AfterMultiplesS = 4;

    private const double NotableTurnDeg = 8;

    // What one uniform layer with a level axis adds to the errors, beside a layered crust.
    private const double ModelSplitShare = 0.2;
    private const double ModelDipShare = 0.16;
    private const double ModelAxisDeg = 2;
    private const double ModelDirectionDeg = 3;

    /// <summary>How far clockwise of its stated azimuth the sensor points. Null where that was not measured.</summary>
    public double? SensorTurnDeg { get; init; }

    /// <summary>Null where nothing was fitted.</summary>
    public AnisotropyDetails? Details { get; init; }

    public AnisotropyEstimate Best => Estimates[0];

    /// <summary>
    /// Over a dipping Moho, PpPs is earliest and strongest for earthquakes on the up-dip side. So a method that takes the
    /// Moho as level finds too thin a crust and too high a κ. Where a dip is found, the fit's crust is the better.
    /// </summary>
    /// <returns>Null where no dip was found.</returns>
    public CrustEstimate? WithDip(CrustEstimate level) =>
        Best.DipDeg is null ? null : level with { Method = DipMethod, Crust = Details!.Crust };

    public static StationAnisotropy Unresolved(AnisotropyWarning reason, Coverage coverage) =>
        new(AnisotropyVerdict.Unresolved, reason, coverage, [new(AnisotropyEstimate.Best)]);

    /// <param name="crust">Null where there is no estimate.</param>
    public static StationAnisotropy Of(
        IReadOnlyList<ReceiverFunction> all,
        CrustEstimate? crust,
        AnisotropySettings settings,
        SeededRandom random
    )
    {
        ReceiverFunction[] rfs = [.. all.Where(rf => rf.Transverse is not null)];
        Coverage coverage = Coverage.Of(rfs.Select(rf => rf.Ray.BackAzimuthDeg));
        if (rfs.Length == 0 && all.Count > 0)
            return Unresolved(AnisotropyWarning.NoTransverse, coverage);
        if (coverage.Shortfall != AnisotropyWarning.None)
            return Unresolved(coverage.Shortfall, coverage);
        if (crust is null)
            return Unresolved(AnisotropyWarning.NoMoho, coverage);

        CoverDelays cover = crust.Cover ?? new(0, 0);
        MohoDelays delays = MohoDelays.For(crust.Crust, Slowness.Reference);
        double endS = delays.PpSs + cover.PsS + cover.PpPsS + AfterMultiplesS;
        AzimuthGather movedOut = AzimuthGather.MovedOut(rfs, endS);
        AzimuthGather asRecorded = AzimuthGather.Of(rfs, endS, FitBinOf);

        double? measuredTurnDeg = HarmonicDecomposition.SensorTurnDeg(movedOut.Bins);
        double turnDeg = measuredTurnDeg ?? 0;
        bool isTurned = Math.Abs(turnDeg) >= NotableTurnDeg;
        IReadOnlyList<RayBin> bins = isTurned ? movedOut.Turned(-turnDeg).Bins : movedOut.Bins;
        FittedStructure fit = WaveformFit.Of(asRecorded.Turned(-turnDeg), crust.Crust, cover);

        HarmonicDecomposition harmonics = HarmonicDecomposition.Of(bins);
        ClassicalSplits classical = new(
            bins,
            PsWindow.Near(delays.Ps + cover.PsS, harmonics.Modelled[0]),
            settings.Resamples,
            random
        );
        HarmonicDecomposition inTime = HarmonicDecomposition.Of(AzimuthGather.Of(rfs, endS, binOf: null).Bins);
        double toUnitArea = Gaussian.Peak(movedOut.GaussianWidth);
        var (verdict, warnings) = StructureVerdict.Of(fit, crust);
        AnisotropyEstimate waveform = EstimateOf(fit);
        return new(
            verdict,
            warnings | (isTurned ? AnisotropyWarning.TurnedSensor : 0),
            coverage,
            [Demanded(waveform, verdict), waveform, classical.ByHarmonics(), classical.ByPsDelays(), classical.Joint()]
        )
        {
            SensorTurnDeg = measuredTurnDeg,
            Details = new(
                fit.Crust,
                cover,
                fit.ExplainedShare,
                inTime.Scaled(toUnitArea),
                harmonics.Scaled(toUnitArea),
                classical.JointSurface,
                fit.Observed.Bins,
                fit.Predicted
            ),
        };
    }

    private static int FitBinOf(Ray ray) =>
        2 * AzimuthGather.Sector(ray, FitSectorDeg) + (ray.Slowness.SecondsPerKm < SteepSlowness ? 0 : 1);

    private static AnisotropyEstimate EstimateOf(FittedStructure fit) =>
        new(WaveformFit.Method)
        {
            FastAxisDeg = fit.Split.AzimuthDeg(ModelAxisDeg),
            SplitS = fit.Split.Size(ModelSplitShare),
            DipDeg = fit.Dip.Size(ModelDipShare),
            DipDirectionDeg = fit.Dip.AzimuthDeg(ModelDirectionDeg),
        };

    /// <summary>The recommendation states only what the data demand.</summary>
    private static AnisotropyEstimate Demanded(AnisotropyEstimate fitted, AnisotropyVerdict verdict)
    {
        AnisotropyEstimate best = fitted with { Method = AnisotropyEstimate.Best };
        if (verdict is not (AnisotropyVerdict.Anisotropic or AnisotropyVerdict.Both))
            best = best with { FastAxisDeg = null, SplitS = null };
        if (verdict is not (AnisotropyVerdict.Dipping or AnisotropyVerdict.Both))
            best = best with { DipDeg = null, DipDirectionDeg = null };
        return best;
    }
}
