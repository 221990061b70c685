using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>S waves trapped in a slow surface layer.</summary>
/// <param name="TwoWayS">Δt, the time of S down and up again.</param>
/// <param name="Strength">r₀, the size of an echo relative to the one before, whose sign it reverses.</param>
internal sealed record Reverberation(double TwoWayS, double Strength)
{
    private const double IntervalS = 0.05,
        MaxTwoWayS = 8;

    /// <summary>The deepest trough of the autocorrelation of the RFs' stack.</summary>
    public static Reverberation Measure(Waveform stack)
    {
        float[] correlation = PredictionFilter.Autocorrelation(
            stack.Sample(-2, IntervalS, (int)(32 / IntervalS)),
            (int)(MaxTwoWayS / IntervalS)
        );
        int trough = TensorPrimitives.IndexOfMin<float>(correlation);
        return new(trough * IntervalS, Math.Max(0, -correlation[trough]));
    }

    /// <summary>The resonance-removal filter, 1 + r₀ exp(−iωΔt).</summary>
    public Waveform Remove(Waveform rf)
    {
        float[] samples = rf.Sample(rf.StartS - TwoWayS, rf.IntervalS, rf.Length);
        TensorPrimitives.MultiplyAdd(samples, (float)Strength, rf.Samples, samples);
        return rf with { Samples = samples };
    }
}

/// <summary>H-κ stacking under sediment (Yu et al., 2015): its ringing is filtered out, and the Moho's phases are read as much later as it delays them.</summary>
internal static class SedimentStack
{
    public const string Method = "hk-sediment";

    /// <summary>The band-pass filter alone leaves a trough of up to about this depth.</summary>
    private const double MinStrength = 0.25;

    /// <summary>δt/Δt is (1 − Vs/Vp)/2, so these allow the sediment a Vp/Vs from 1.7 to 6.</summary>
    private const double MinDelayShare = 0.2,
        MaxDelayShare = 0.42;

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
        var ringing = Reverberation.Measure(stacks.Means[0]);
        if (ringing.Strength < MinStrength || HasDirectPOnTop(stacks))
            return plain with { Method = Method };

        // δt, the delay of the conversion at the sediment's base. P crosses the sediment in Δt/2 − δt.
        double twoWayS = ringing.TwoWayS,
            stepS = (MaxDelayShare - MinDelayShare) * twoWayS / 40;
        double delayS =
            MinDelayShare * twoWayS
            + stepS
                * TensorPrimitives.IndexOfMax<float>(
                    ringing.Remove(stacks.Means[0]).Sample(MinDelayShare * twoWayS, stepS, 41)
                );
        double sedimentKm = Math.Min((twoWayS / 2 - delayS) * sedimentVpKmS, settings.MinHKm / 2);

        CrustEstimate below = HkAnalysis.Corrected(
            Method,
            [.. rfs.Select(rf => rf with { Radial = ringing.Remove(rf.Radial) })],
            _ => new(delayS, twoWayS - delayS, twoWayS),
            settings with
            {
                MinHKm = settings.MinHKm - sedimentKm,
                MaxHKm = settings.MaxHKm - sedimentKm,
            },
            random
        );

        // The sediment's Vp is a guess, good to perhaps a third.
        return (
            below with
            {
                Crust = below.Crust with { ThicknessKm = below.Crust.ThicknessKm + sedimentKm },
                HErrorKm = double.Hypot(below.HErrorKm, sedimentKm / 3),
            }
        ).Flagged(CrustWarning.Sediment);
    }

    /// <summary>Sediment steepens P, which then shows less on the radial than the conversion just after it. A trough without that sign is noise.</summary>
    private static bool HasDirectPOnTop(PhaseStacks stacks) =>
        stacks.HasDirectP && stacks.Means[0].At(0) >= TensorPrimitives.Max(stacks.Means[0].Between(0.1, 3));
}
