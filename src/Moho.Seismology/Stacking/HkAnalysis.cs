using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The linear and the phase-weighted H-κ stack of one station, with errors. The phase weight is the coherence of the
/// instantaneous phase over all RFs and all three arrivals (Schimmel and Paulssen, 1997; Crotwell and Owens, 2005).
/// </summary>
internal sealed record HkAnalysis(
    HkSurface LinearSurface,
    CrustEstimate Linear,
    HkSurface PhaseWeightedSurface,
    CrustEstimate PhaseWeighted
)
{
    public static HkAnalysis Of(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, SeededRandom random)
    {
        HkBootstrap.Term TermOf(ReceiverFunction rf) => new(AmplitudeAndPhase(rf.Radial), rf.Ray.Slowness);
        var (linear, weighted) = HkBootstrap.Run(rfs, TermOf, settings, random);
        var leastError = HkNoise.Spread(linear.Surface, rfs, settings);
        return new(
            linear.Surface,
            linear.Estimate(HkStack.Linear, rfs.Count, leastError),
            weighted!.Surface,
            weighted.Estimate(HkStack.PhaseWeighted, rfs.Count, leastError)
        );
    }

    /// <summary>The linear stack, with each RF's phases read later than one flat layer would have them.</summary>
    public static CrustEstimate Corrected(
        string method,
        IReadOnlyList<ReceiverFunction> rfs,
        Func<Ray, MohoDelays> late,
        HkSettings settings,
        SeededRandom random
    )
    {
        var (linear, _) = HkBootstrap.Run(rfs, rf => new([rf.Radial], rf.Ray.Slowness, late(rf.Ray)), settings, random);
        return linear.Estimate(method, rfs.Count, HkNoise.Spread(linear.Surface, rfs, settings));
    }

    /// <summary>An RF, and the cosine and sine of its instantaneous phase φ.</summary>
    private static Waveform[] AmplitudeAndPhase(Waveform rf)
    {
        var (cos, sin) = Fourier.InstantaneousPhase(rf.Samples);
        return [rf, rf with { Samples = cos }, rf with { Samples = sin }];
    }
}
