using System.Numerics;
using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// Σ Rₖ Zₖ* / (Σ |Zₖ|² + S), where k runs over Slepian tapers and S is the spectrum of the noise before P
/// (Park and Levin, 2000). Short tapers are repeated with 75 % overlap, so that late arrivals keep their
/// amplitude (Helffrich, 2006; Shibutani et al., 2008).
/// </summary>
internal sealed class MultitaperDeconvolution : SpectralDivision
{
    /// <summary>The least damping, as a fraction of the peak power, so that a noise-free record is stable.</summary>
    private const double MinDamping = 1e-4;

    /// <summary>The damping of a silent source, which has no peak power.</summary>
    private const double TinyPower = 1e-200;

    /// <summary>A taper is repeated this many times in its own length, which is an overlap of 75 %.</summary>
    private const int HopsPerTaper = 4;

    private readonly float[][] _tapers;

    /// <summary>Zₖ, for each taper.</summary>
    private readonly Complex[][] _sourceSpectra;

    /// <summary>1 / (Σ |Zₖ|² + S) at each frequency, times the scale that undoes the damping.</summary>
    private readonly double[] _inversePower;

    /// <param name="noise">The source's component before the onset, at the source's sample rate.</param>
    public MultitaperDeconvolution(
        Waveform source,
        ReadOnlySpan<float> noise,
        DeconvolutionSettings settings,
        Lags lags = Lags.Causal
    )
        : base(source, settings.Gaussian, lags)
    {
        _tapers = RepeatedTapers(source, settings);
        _sourceSpectra = Eigenspectra(source.Samples);

        double[] sourcePower = TotalPower(_sourceSpectra);
        double[] noisePower = NoisePower(noise, source.Length);
        double floor = Math.Max(TinyPower, MinDamping * sourcePower.Max());
        _inversePower = new double[sourcePower.Length];
        for (int bin = 0; bin < sourcePower.Length; bin++)
            _inversePower[bin] = 1 / (sourcePower[bin] + noisePower[bin] + floor);

        // Damping lowers every amplitude. Dividing by the height of the vertical's own pulse restores the scale.
        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(settings.Gaussian, TransformLength, source.IntervalS);
        double dampedHeight = 0;
        for (int bin = 0; bin < sourcePower.Length; bin++)
            dampedHeight += gaussian[bin] * sourcePower[bin] * _inversePower[bin];
        double scale = dampedHeight > 0 ? TensorPrimitives.Sum(gaussian) / dampedHeight : 0;
        TensorPrimitives.Multiply(_inversePower, scale, _inversePower);
    }

    protected override Complex[] Divide(Waveform response, Complex[] spectrum)
    {
        var ratio = new Complex[spectrum.Length];
        foreach (var (r, z) in Eigenspectra(response.Samples).Zip(_sourceSpectra))
        {
            for (int bin = 0; bin < ratio.Length; bin++)
                ratio[bin] += r[bin] * Complex.Conjugate(z[bin]) * _inversePower[bin];
        }

        return ratio;
    }

    private static float[][] RepeatedTapers(Waveform source, DeconvolutionSettings settings)
    {
        int hop = Math.Max(settings.Tapers, (int)Math.Round(settings.TaperLengthS / source.IntervalS / HopsPerTaper));
        IReadOnlyList<float[]> tapers = Slepian.Tapers(HopsPerTaper * hop, settings.TimeBandwidth, settings.Tapers);
        return [.. tapers.Select(taper => Repeat(taper, source.Length))];
    }

    /// <summary>
    /// Summing the transforms of overlapping windows, with their phase kept, is one transform under the sum of the
    /// shifted tapers.
    /// </summary>
    private static float[] Repeat(float[] taper, int length)
    {
        int hop = taper.Length / HopsPerTaper;
        float[] sum = new float[length];
        for (int i = 0; i < length; i++)
        {
            for (int j = i % hop; j < taper.Length; j += hop)
                sum[i] += taper[j];
        }

        return sum;
    }

    /// <summary>Σ |Xₖ|² at each frequency.</summary>
    private static double[] TotalPower(Complex[][] spectra)
    {
        double[] power = new double[spectra[0].Length];
        foreach (Complex[] spectrum in spectra)
        {
            for (int bin = 0; bin < power.Length; bin++)
                power[bin] += Fourier.Power(spectrum[bin]);
        }

        return power;
    }

    /// <summary>S, from the last of the noise, tapered over a tenth at each end.</summary>
    private double[] NoisePower(ReadOnlySpan<float> noise, int maxLength)
    {
        float[] window = [.. noise[Math.Max(0, noise.Length - maxLength)..]];
        Taper.Apply(window, head: window.Length / 10, tail: window.Length / 10);
        return TotalPower(Eigenspectra(window));
    }

    /// <summary>The spectrum under each taper.</summary>
    private Complex[][] Eigenspectra(float[] samples)
    {
        var spectra = new Complex[_tapers.Length][];
        float[] tapered = new float[samples.Length];
        for (int k = 0; k < _tapers.Length; k++)
        {
            TensorPrimitives.Multiply(samples, _tapers[k].AsSpan(0, samples.Length), tapered);
            spectra[k] = Fourier.Forward(tapered, TransformLength);
        }

        return spectra;
    }
}
