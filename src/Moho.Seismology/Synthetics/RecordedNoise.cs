using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>Fits real noise to a record of any length and sample rate.</summary>
internal static class RecordedNoise
{
    private const int Windows = 3;

    /// <summary>
    /// Noise on the time axis of <paramref name="like"/>, turned to a random azimuth. It is a stretch of the recording
    /// if that is long enough, and otherwise Gaussian noise with its spectra and cross-spectra.
    /// Repeating the recording would plant echoes for the deconvolution to find.
    /// </summary>
    /// <param name="turnDeg">In place of the random azimuth, for noise that comes from the earthquake's side.</param>
    public static GroundMotion Sample(
        GroundMotion recording,
        Waveform like,
        SeededRandom random,
        double? turnDeg = null
    )
    {
        GroundMotion noise = recording
            .Select(component => AtInterval(component, like.IntervalS))
            .Turned(turnDeg ?? random.Uniform(0, 360));
        if (noise.Up.Length < like.Length)
            return WithRandomPhases(noise, like, random);

        int first = random.Below(noise.Up.Length - like.Length + 1);
        return noise.Select(component => like with { Samples = component.Samples[first..(first + like.Length)] });
    }

    /// <summary>The waveform resampled, unless it already has this interval.</summary>
    public static Waveform AtInterval(Waveform waveform, double intervalS)
    {
        if (Math.Abs(waveform.IntervalS / intervalS - 1) < 1e-6)
            return waveform;

        double startS = Math.Ceiling(waveform.StartS / intervalS) * intervalS;
        int count = (int)((waveform.EndS - waveform.StartS) / intervalS);
        double nyquistHz = 0.5 / Math.Max(intervalS, waveform.IntervalS);
        return Resampler.Resample(waveform, startS, intervalS, count, nyquistHz);
    }

    /// <summary>
    /// The sum of half-overlapping windows, each with random phases that its three components share.
    /// One window would make each component a filtered copy of the others. Three, with phases of their own, do not.
    /// </summary>
    private static GroundMotion WithRandomPhases(GroundMotion noise, Waveform like, SeededRandom random)
    {
        FrequencyAxis axis = new(Fourier.LengthFor(like.Length), like.IntervalS);
        Response sum = Response.Zero(axis);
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
                Complex[] spectrum = Fourier.Forward(samples, axis.Length);
                Complex[] total = sum[i];
                for (int k = 0; k < total.Length; k++)
                    total[k] += spectrum[k] * phases[k];
            }
        }

        return GroundMotion.Of(i => like with { Samples = Fourier.Inverse(sum[i], 0, like.Length) });
    }
}
