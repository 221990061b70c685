using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Sets noise against signal as <see cref="Seismogram.Snr"/> does with the default filter:
/// on the vertical, with the signal from 1 to 25 s after P.
/// </summary>
internal static class SignalToNoise
{
    private const double SignalFromS = 1;
    private const double SignalToS = 25;
    private const double NoiseFromS = -45;
    private const double NoiseToS = -2;
    private const double TaperS = 2;

    private static readonly RecordSettings Band = new();

    public static double Of(Waveform vertical)
    {
        Waveform filtered = Filtered(vertical);
        return filtered.Rms(SignalFromS, SignalToS) / Math.Max(filtered.Rms(NoiseFromS, NoiseToS), double.Epsilon);
    }

    /// <summary>As <see cref="Mix"/> takes it: with all of the noise.</summary>
    public static double Of(Waveform vertical, Waveform noise) =>
        SignalRms(vertical) / Filtered(noise).Rms(noise.StartS, noise.EndS);

    public static double SignalRms(Waveform vertical) => Filtered(vertical).Rms(SignalFromS, SignalToS);

    /// <summary>
    /// The record, simulated or real, with noise of its length added. The noisy record's own SNR is about √(1 + snr²).
    /// </summary>
    public static GroundMotion Mix(GroundMotion signal, GroundMotion noise, double snr)
    {
        double noiseRms = Filtered(noise.Up).Rms(noise.Up.StartS, noise.Up.EndS);
        return noiseRms > 0 ? signal.Plus(noise, SignalRms(signal.Up) / (noiseRms * snr)) : signal;
    }

    private static Waveform Filtered(Waveform waveform)
    {
        float[] samples = [.. waveform.Samples];
        int taper = (int)(TaperS / waveform.IntervalS);
        Taper.Apply(samples, taper, taper);
        Butterworth.BandPass(Band.LowHz, Band.HighHz, 1 / waveform.IntervalS, Band.Corners).ApplyZeroPhase(samples);
        return waveform with { Samples = samples };
    }
}
