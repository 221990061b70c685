using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>Fits real noise to a record of any length and sample rate.</summary>
internal static class RecordedNoise
{
    private const int Windows = 3;

    /// <summary>
    /// Noise on the time axis of <paramref name="like"/>, turned to a random azimuth: a stretch of the recording if that is long enough,
    /// and otherwise Gaussian noise with its spectra and cross-spectra. Repeating it would plant echoes for the deconvolution to find.
    /// </summary>
    public static GroundMotion Sample(GroundMotion recording, Waveform like, SeededRandom random)
    {
        GroundMotion noise = recording
            .Select(component => AtInterval(component, like.IntervalS))
            .Turned(random.Uniform(0, 360));
        if (noise.Up.Length >= like.Length)
        {
            int first = random.Below(noise.Up.Length - like.Length + 1);
            return noise.Select(component => like with { Samples = component.Samples[first..(first + like.Length)] });
        }

        // One window would make each component a filtered copy of the others. Three, with phases of their own, do not.
        FrequencyAxis axis = new(Fourier.LengthFor(like.Length), like.IntervalS);
        Response sum = Response.Silent(axis);
        int length = 2 * noise.Up.Length / (Windows + 1);
        var phases = new Complex[axis.Bins];
        for (int window = 0; window < Windows; window++)
        {
            for (int k = 1; k < axis.Bins - 1; k++)
                phases[k] = RandomSignal.Phasor(random);
            for (int i = 0; i < 3; i++)
            {
                float[] samples = noise.Components[i].Samples.AsSpan(window * (length / 2), length).ToArray();
                Taper.Apply(samples, length / 2, length / 2);
                Complex[] spectrum = Fourier.Forward(samples, axis.Length),
                    total = sum[i];
                for (int k = 0; k < total.Length; k++)
                    total[k] += spectrum[k] * phases[k];
            }
        }

        return GroundMotion.Of(i => like with { Samples = Fourier.Inverse(sum[i], 0, like.Length) });
    }

    public static Waveform AtInterval(Waveform waveform, double intervalS) =>
        Math.Abs(waveform.IntervalS / intervalS - 1) < 1e-6
            ? waveform
            : Resampler.Resample(
                waveform,
                Math.Ceiling(waveform.StartS / intervalS) * intervalS,
                intervalS,
                (int)((waveform.EndS - waveform.StartS) / intervalS),
                0.5 / Math.Max(intervalS, waveform.IntervalS)
            );
}
