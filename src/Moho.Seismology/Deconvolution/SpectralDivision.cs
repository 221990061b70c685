using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>What the frequency-domain methods share: from a spectral ratio to a waveform and its fit.</summary>
internal abstract class SpectralDivision : IDeconvolution
{
    /// <summary>The P pulse, exp(−a²t²), is taken to begin this many times 1/a before its peak.</summary>
    private const double PulseOnset = 3;

    private readonly double _gaussianWidth;
    private readonly Lags _lags;

    protected SpectralDivision(Waveform source, double gaussianWidth, Lags lags)
    {
        _lags = lags;
        _gaussianWidth = gaussianWidth;

        // The padding keeps one side of time zero from wrapping round to the other.
        TransformLength = Fourier.LengthFor(lags == Lags.Causal ? source.Length * 3 / 2 : source.Length * 2);
        SourceSpectrum = Fourier.Forward(source.Samples, TransformLength);
    }

    protected int TransformLength { get; }
    protected Complex[] SourceSpectrum { get; }

    public Deconvolved Deconvolve(Waveform response)
    {
        Complex[] spectrum = Fourier.Forward(response.Samples, TransformLength);
        Complex[] ratio = Divide(response, spectrum);

        // Dividing by the interval gives the pulses unit area.
        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(_gaussianWidth, TransformLength, response.IntervalS);
        for (int k = 0; k < ratio.Length; k++)
            ratio[k] *= gaussian[k] / response.IntervalS;

        float[] samples = Fourier.Inverse(ratio, first: -response.IndexOf(0), response.Length);
        Waveform rf = response with { Samples = samples };
        return new(rf, FitPercent(rf, spectrum, gaussian));
    }

    /// <summary>The regularised ratio of the response's spectrum to the source's, in a new array.</summary>
    protected abstract Complex[] Divide(Waveform response, Complex[] spectrum);

    /// <summary>
    /// A whole spectral ratio fits any response, noise included. Only the part at the possible lags says anything
    /// about quality.
    /// </summary>
    private double FitPercent(Waveform rf, Complex[] response, ReadOnlySpan<double> gaussian)
    {
        Complex[] transfer = Fourier.Forward(AtLags(rf), TransformLength);
        double energy = 0;
        double misfit = 0;
        for (int k = 0; k < transfer.Length; k++)
        {
            Complex observed = response[k] * gaussian[k];
            Complex predicted = transfer[k] * SourceSpectrum[k] * rf.IntervalS;
            energy += Fourier.Power(observed);
            misfit += Fourier.Power(observed - predicted);
        }

        return energy > 0 ? Math.Max(0, 100 * (1 - misfit / energy)) : 0;
    }

    /// <summary>With P at index zero, so the first half of its pulse wraps round to the end.</summary>
    private float[] AtLags(Waveform rf)
    {
        int indexOfP = rf.IndexOf(0);
        int onset = _lags == Lags.Causal ? Math.Max(0, rf.IndexOf(-PulseOnset / _gaussianWidth)) : 0;
        float[] causal = new float[TransformLength];
        for (int i = onset; i < rf.Length; i++)
            causal[Fourier.Wrap(i - indexOfP, TransformLength)] = rf.Samples[i];
        return causal;
    }
}
