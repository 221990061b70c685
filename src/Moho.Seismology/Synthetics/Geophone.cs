using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// A short-period sensor whose response is left in the record, as in most arrays of nodes. Deconvolution cancels the
/// response, but the long periods have sunk under the sensor's own noise.
/// </summary>
/// <param name="SignalOverSelfNoise">For a magnitude 6.</param>
internal sealed record Geophone(double CornerHz, double SignalOverSelfNoise)
{
    private const double Damping = 0.7;

    /// <summary>Enough for a sensor with a period of a few seconds to come to rest.</summary>
    private const double PaddingS = 10;

    public GroundMotion Record(GroundMotion motion) => motion.Select(Record);

    /// <summary>White, and independent on the three channels.</summary>
    public static GroundMotion SelfNoise(Waveform like, SeededRandom random) =>
        GroundMotion.Of(_ => like with { Samples = Array.ConvertAll(like.Samples, _ => (float)random.Normal()) });

    private Waveform Record(Waveform component)
    {
        // The ends of the record would be steps, which the sensor passes far better than the signal.
        float[] tapered = [.. component.Samples];
        int padding = (int)(PaddingS / component.IntervalS);
        Taper.Apply(tapered, padding / 2, padding / 2);

        FrequencyAxis axis = new(Fourier.LengthFor(tapered.Length + padding), component.IntervalS);
        Complex[] spectrum = Fourier.Forward(tapered, axis.Length);
        for (int k = 0; k < spectrum.Length; k++)
        {
            Complex s = new(0, axis.Hz(k) / CornerHz);
            spectrum[k] *= s * s / (s * s + 2 * Damping * s + 1);
        }

        return component with
        {
            Samples = Fourier.Inverse(spectrum, 0, tapered.Length),
        };
    }
}
