using System.Numerics.Tensors;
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
        HkMaxima linear = new(settings);
        HkMaxima weighted = new(settings);
        void TakeRow(int resample, int row, Span<float> stacks)
        {
            int width = stacks.Length / 3;
            Span<float> amplitude = stacks[..width];
            Span<float> cos = stacks.Slice(width, width);
            Span<float> sin = stacks.Slice(2 * width, width);
            linear.Add(resample, row, amplitude);
            weighted.Add(resample, row, WeightByCoherence(amplitude, cos, sin, settings.PhasePower));
        }

        HkBootstrap.Run(rfs, rf => new(AmplitudeAndPhase(rf.Radial), rf.Ray.Slowness), settings, random, TakeRow);

        var leastError = HkNoise.Spread(linear.Surface, rfs, settings);
        return new(
            linear.Surface,
            linear.Estimate(HkStack.Linear, rfs.Count, leastError),
            weighted.Surface,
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
        HkMaxima linear = new(settings);
        HkBootstrap.Run(rfs, rf => new([rf.Radial], rf.Ray.Slowness, late(rf.Ray)), settings, random, linear.Add);
        return linear.Estimate(method, rfs.Count, HkNoise.Spread(linear.Surface, rfs, settings));
    }

    /// <summary>An RF, and the cosine and sine of its instantaneous phase φ.</summary>
    private static Waveform[] AmplitudeAndPhase(Waveform rf)
    {
        var (cos, sin) = Fourier.InstantaneousPhase(rf.Samples);
        return [rf, rf with { Samples = cos }, rf with { Samples = sin }];
    }

    /// <summary>
    /// The stacked amplitude times the coherence, |stack of exp(iφ)|, to this power. The result overwrites
    /// <paramref name="cos"/>.
    /// </summary>
    private static Span<float> WeightByCoherence(Span<float> amplitude, Span<float> cos, Span<float> sin, double power)
    {
        // cos² + sin² is the coherence to the power 2 already.
        Span<float> result = cos;
        TensorPrimitives.Multiply(cos, cos, result);
        TensorPrimitives.MultiplyAdd(sin, sin, result, result);
        if (power != 2)
            TensorPrimitives.Pow(result, (float)power / 2, result);
        TensorPrimitives.Multiply(result, amplitude, result);
        return result;
    }
}
