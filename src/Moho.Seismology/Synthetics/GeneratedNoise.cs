using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>A site's ground noise. Levels are spectral amplitudes relative to the peak of the secondary microseism.</summary>
/// <param name="MicroseismHz">The secondary microseism; the primary is at half of it.</param>
/// <param name="Tilt">On the horizontals at 0.05 Hz, rising toward long periods.</param>
/// <param name="Cultural">Wind and human activity, around <paramref name="CulturalHz"/>.</param>
/// <param name="HorizontalGain">Horizontal over vertical amplitude, which soft ground raises.</param>
internal sealed record GeneratedNoise(
    double MicroseismHz,
    double Tilt,
    double Cultural,
    double CulturalHz,
    double HorizontalGain
)
{
    public static GeneratedNoise Draw(SeededRandom random) =>
        new(
            random.LogUniform(0.13, 0.3),
            random.LogNormal(0.15, 1.2),
            random.LogNormal(0.06, 1.1),
            random.LogUniform(1, 5),
            random.LogNormal(1, 0.35)
        );

    /// <summary>A stretch on the time axis of <paramref name="like"/>, in the weather of a random day.</summary>
    public GroundMotion Sample(Waveform like, SeededRandom random)
    {
        FrequencyAxis axis = new(Fourier.LengthFor(like.Length), like.IntervalS);
        double peakHz = random.LogNormal(MicroseismHz, 0.15),
            primary = random.LogNormal(0.08, 0.6),
            tilt = random.LogNormal(Tilt, 0.7),
            cultural = random.LogNormal(Cultural, 0.6);
        var (stormEast, stormNorth) = Math.SinCos(random.Uniform(0, Math.Tau));
        var (tiltEast, tiltNorth) = Math.SinCos(random.Uniform(0, Math.Tau));
        double directed = random.Uniform(0.2, 0.8),
            diffuse = Math.Sqrt(1 - directed * directed);

        Response spectra = Response.Silent(axis);
        for (int k = 1; k < axis.Bins - 1; k++)
        {
            double hz = axis.Hz(k),
                microseism = Peak(hz / peakHz, 2) + primary * Peak(2.3 * hz / peakHz, 3);
            double background = double.Hypot(
                diffuse * microseism,
                0.01 + cultural * Math.Sqrt(Peak(hz / CulturalHz, 1))
            );

            // Part of the microseism is a Rayleigh wave from one storm: its horizontal motion is a quarter cycle from its vertical.
            Complex rayleigh = directed * microseism * RandomSignal.Phasor(random),
                along = 0.8 * Complex.ImaginaryOne * rayleigh;
            Complex tilting = tilt * 0.05 * 0.05 / (hz * hz + 0.015 * 0.015) * RandomSignal.Phasor(random);
            spectra.Up[k] = rayleigh + background * RandomSignal.Phasor(random);
            spectra.North[k] =
                HorizontalGain * (stormNorth * along + background * RandomSignal.Phasor(random)) + tiltNorth * tilting;
            spectra.East[k] =
                HorizontalGain * (stormEast * along + background * RandomSignal.Phasor(random)) + tiltEast * tilting;
        }

        return GroundMotion.Of(i => like with { Samples = Fourier.Inverse(spectra[i], 0, like.Length) });
    }

    /// <summary>1 where <paramref name="x"/> is 1, falling as x² and 1/x² on either side.</summary>
    private static double Peak(double x, double sharpness) =>
        1 / (1 + sharpness * sharpness * (x - 1 / x) * (x - 1 / x));
}
