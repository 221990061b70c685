using System.Numerics;
using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// Σ Rₖ Zₖ* / (Σ |Zₖ|² + S), where k runs over Slepian tapers and S is the spectrum of the noise before P (Park and Levin, 2000).
/// Short tapers are repeated with 75 % overlap, so that late arrivals keep their amplitude (Helffrich, 2006; Shibutani et al., 2008).
/// </summary>
internal sealed class MultitaperDeconvolution : SpectralDivision
{
    /// <summary>The least damping, as a fraction of the peak power, so that a noise-free record is stable too.</summary>
    private const double MinDamping = 1e-4;

    private readonly float[][] _tapers;
    private readonly Complex[][] _source;
    private readonly double[] _inverse;

    /// <param name="noise">The vertical before P, at the source's sample rate.</param>
    public MultitaperDeconvolution(Waveform source, ReadOnlySpan<float> noise, DeconvolutionSettings settings)
        : base(source, settings.Gaussian)
    {
        int width = 4 * Math.Max(settings.Tapers, (int)Math.Round(settings.TaperLengthS / source.IntervalS / 4));
        _tapers =
        [
            .. Slepian
                .Tapers(width, settings.TimeBandwidth, settings.Tapers)
                .Select(taper => Repeat(taper, source.Length)),
        ];
        _source = Eigenspectra(source.Samples);

        float[] quiet = [.. noise[Math.Max(0, noise.Length - source.Length)..]];
        Taper.Apply(quiet, quiet.Length / 10, quiet.Length / 10);
        double[] power = Power(_source),
            noisePower = Power(Eigenspectra(quiet));
        double floor = Math.Max(1e-200, MinDamping * power.Max());

        // Damping lowers every amplitude. Dividing by the height of the vertical's own pulse restores the scale.
        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(settings.Gaussian, Length, source.IntervalS);
        _inverse = new double[power.Length];
        double pulse = 0;
        for (int k = 0; k < power.Length; k++)
        {
            _inverse[k] = 1 / (power[k] + noisePower[k] + floor);
            pulse += gaussian[k] * power[k] * _inverse[k];
        }

        TensorPrimitives.Multiply(_inverse, pulse > 0 ? TensorPrimitives.Sum(gaussian) / pulse : 0, _inverse);
    }

    protected override Complex[] Divide(Waveform response, Complex[] spectrum)
    {
        var ratio = new Complex[spectrum.Length];
        foreach (var (numerator, denominator) in Eigenspectra(response.Samples).Zip(_source))
        {
            for (int k = 0; k < ratio.Length; k++)
                ratio[k] += numerator[k] * Complex.Conjugate(denominator[k]) * _inverse[k];
        }

        return ratio;
    }

    /// <summary>Summing the transforms of overlapping windows, with their phase kept, is one transform under the sum of the shifted tapers.</summary>
    private static float[] Repeat(float[] taper, int length)
    {
        float[] sum = new float[length];
        for (int i = 0, hop = taper.Length / 4; i < length; i++)
        {
            for (int j = i % hop; j < taper.Length; j += hop)
                sum[i] += taper[j];
        }

        return sum;
    }

    private static double[] Power(Complex[][] spectra)
    {
        double[] power = new double[spectra[0].Length];
        foreach (Complex[] spectrum in spectra)
        {
            for (int k = 0; k < power.Length; k++)
                power[k] += Fourier.Power(spectrum[k]);
        }

        return power;
    }

    private Complex[][] Eigenspectra(float[] samples) =>
        [
            .. _tapers.Select(taper =>
            {
                float[] tapered = new float[samples.Length];
                TensorPrimitives.Multiply(samples, taper.AsSpan(0, samples.Length), tapered);
                return Fourier.Forward(tapered, Length);
            }),
        ];
}
