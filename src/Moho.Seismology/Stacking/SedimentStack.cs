using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// H-κ stacking under sediment (Yu et al., 2015): its ringing is filtered out, and the Moho's phases are read as much
/// later as it delays them. Δt is the two-way time of S in the sediment, and δt the delay of Ps from its base.
/// </summary>
internal static class SedimentStack
{
    public const string Method = "hk-sediment";

    /// <summary>The band-pass filter alone leaves a trough of up to about this depth.</summary>
    private const double MinStrength = 0.25;

    // δt/Δt is (1 − Vs/Vp)/2, so these allow the sediment a Vp/Vs from 1.7 to 6.
    private const double MinDelayShare = 0.2;
    private const double MaxDelayShare = 0.42;
    private const int DelaySteps = 40;

    // The window in which the conversion at the sediment's base is compared with direct P.
    private const double ConversionFromS = 0.1;
    private const double ConversionToS = 3;

    /// <summary>H includes the sediment, and κ does not. Without ringing it is the plain stack.</summary>
    public static CrustEstimate Estimate(
        IReadOnlyList<ReceiverFunction> rfs,
        CrustEstimate plain,
        HkSettings settings,
        double sedimentVpKmS,
        SeededRandom random
    )
    {
        PhaseStacks stacks = PhaseStacks.Of(rfs, settings.VpKmS);
        Waveform psStack = stacks.Means[0];
        var ringing = Reverberation.Measure(psStack);

        // Sediment steepens P, which then shows less on the radial than the conversion just after it. A trough without
        // that sign is noise.
        bool isNoise = stacks.HasDirectP && IsDirectPOnTop(psStack);
        if (ringing.Strength < MinStrength || isNoise)
            return plain with { Method = Method };

        double twoWayS = ringing.TwoWayS;
        double delayS = ConversionDelay(ringing.Remove(psStack), twoWayS);
        MohoDelays inSediment = new(Ps: delayS, PpPs: twoWayS - delayS, PpSs: twoWayS);

        // P crosses the sediment in Δt/2 − δt.
        double sedimentKm = Math.Min((twoWayS / 2 - delayS) * sedimentVpKmS, settings.MinHKm / 2);

        ReceiverFunction[] filtered = [.. rfs.Select(rf => rf with { Radial = ringing.Remove(rf.Radial) })];
        HkSettings belowSediment = settings with
        {
            MinHKm = settings.MinHKm - sedimentKm,
            MaxHKm = settings.MaxHKm - sedimentKm,
        };
        CrustEstimate below = HkAnalysis.Corrected(Method, filtered, _ => inSediment, belowSediment, random);
        return WithSediment(below, sedimentKm);
    }

    private static bool IsDirectPOnTop(Waveform stack) =>
        stack.At(0) >= TensorPrimitives.Max(stack.Between(ConversionFromS, ConversionToS));

    /// <summary>δt: the time of the filtered stack's highest value among those that Δt allows.</summary>
    private static double ConversionDelay(Waveform filtered, double twoWayS)
    {
        double earliestS = MinDelayShare * twoWayS;
        double stepS = (MaxDelayShare - MinDelayShare) * twoWayS / DelaySteps;
        float[] candidates = filtered.Sample(earliestS, stepS, DelaySteps + 1);
        return earliestS + stepS * TensorPrimitives.IndexOfMax<float>(candidates);
    }

    private static CrustEstimate WithSediment(CrustEstimate below, double sedimentKm)
    {
        // The sediment's Vp is a guess, good to perhaps a third.
        double sedimentErrorKm = sedimentKm / 3;
        return below.Flagged(CrustWarning.Sediment) with
        {
            Crust = below.Crust with { ThicknessKm = below.Crust.ThicknessKm + sedimentKm },
            HErrorKm = double.Hypot(below.HErrorKm, sedimentErrorKm),
        };
    }
}
