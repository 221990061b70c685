using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// A site's ground noise. Levels are spectral amplitudes relative to the peak of the secondary microseism.
/// </summary>
/// <param name="MicroseismHz">The secondary microseism; the primary is at a little under half of it.</param>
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
    /// <summary>The level that is left between the peaks.</summary>
    private const double Floor = 0.01;

    /// <summary>A Rayleigh wave's horizontal motion over its vertical.</summary>
    private const double RayleighEllipticity = 0.8;

    private const double TiltReferenceHz = 0.05;

    /// <summary>Tilt grows as 1/f² down to this frequency, and then levels off.</summary>
    private const double TiltCornerHz = 0.015;

    public static GeneratedNoise Draw(SeededRandom random) =>
        new(
            MicroseismHz: random.LogUniform(0.13, 0.3),
            Tilt: random.LogNormal(0.15, 1.2),
            Cultural: random.LogNormal(0.06, 1.1),
            CulturalHz: random.LogUniform(1, 5),
            HorizontalGain: random.LogNormal(1, 0.35)
        );

    /// <summary>A stretch on the time axis of <paramref name="like"/>, in the weather of a random day.</summary>
    public GroundMotion Sample(Waveform like, SeededRandom random)
    {
        FrequencyAxis axis = new(Fourier.LengthFor(like.Length), like.IntervalS);
        double peakHz = random.LogNormal(MicroseismHz, 0.15);
        double primary = random.LogNormal(0.08, 0.6);
        double tilt = random.LogNormal(Tilt, 0.7);
        double cultural = random.LogNormal(Cultural, 0.6);
        var (stormEast, stormNorth) = Math.SinCos(random.Uniform(0, Math.Tau));
        var (tiltEast, tiltNorth) = Math.SinCos(random.Uniform(0, Math.Tau));

        // The microseism is part a Rayleigh wave from one storm, and part a diffuse field. Their powers add up to 1.
        double directed = random.Uniform(0.2, 0.8);
        double diffuse = Math.Sqrt(1 - directed * directed);

        Response spectra = Response.Zero(axis);
        for (int k = 1; k < axis.Bins - 1; k++)
        {
            double hz = axis.Hz(k);
            double microseism = Peak(hz / peakHz, sharpness: 2) + primary * Peak(2.3 * hz / peakHz, sharpness: 3);
            double local = Floor + cultural * Math.Sqrt(Peak(hz / CulturalHz, sharpness: 1));
            double background = double.Hypot(diffuse * microseism, local);
            double tiltLevel = tilt * TiltReferenceHz * TiltReferenceHz / (hz * hz + TiltCornerHz * TiltCornerHz);

            // A Rayleigh wave's horizontal motion is a quarter cycle from its vertical.
            Complex rayleighUp = directed * microseism * RandomSignal.Phasor(random);
            Complex rayleighAlong = RayleighEllipticity * Complex.ImaginaryOne * rayleighUp;
            Complex tilting = tiltLevel * RandomSignal.Phasor(random);
            Complex up = rayleighUp + background * RandomSignal.Phasor(random);
            Complex north = stormNorth * rayleighAlong + background * RandomSignal.Phasor(random);
            Complex east = stormEast * rayleighAlong + background * RandomSignal.Phasor(random);

            spectra.Up[k] = up;
            spectra.North[k] = HorizontalGain * north + tiltNorth * tilting;
            spectra.East[k] = HorizontalGain * east + tiltEast * tilting;
        }

        return GroundMotion.Of(i => like with { Samples = Fourier.Inverse(spectra[i], 0, like.Length) });
    }

    /// <summary>1 where <paramref name="x"/> is 1, falling as x² and 1/x² on either side.</summary>
    private static double Peak(double x, double sharpness) =>
        1 / (1 + sharpness * sharpness * (x - 1 / x) * (x - 1 / x));
}
