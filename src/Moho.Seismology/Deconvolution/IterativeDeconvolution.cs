using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// Ligorría and Ammon (1999). Each spike goes where the residual correlates best with the
/// source. The residual itself is never formed: a spike of height h at lag k lowers that correlation by h times the
/// source's autocorrelation shifted to k, and the residual's energy by h² times the source's.
/// </summary>
internal sealed class IterativeDeconvolution : IDeconvolution
{
    private readonly DeconvolutionSettings _settings;
    private readonly int _transformLength;

    /// <summary>The number of samples, up to the last, at each of which a spike may stand.</summary>
    private readonly int _lags;

    /// <summary>The first of them, in samples after time zero.</summary>
    private readonly int _firstLag;

    /// <summary>The source's conjugate spectrum with the Gaussian applied twice, over the source's energy.</summary>
    private readonly Complex[] _matchedFilter;

    /// <summary>Room for one spectrum at a time, so threads cannot share an instance.</summary>
    private readonly Complex[] _scratch;

    /// <summary>Of the filtered source. Lag zero, where it is 1, is in the middle.</summary>
    private readonly float[] _autocorrelation;

    private readonly float[] _pulse;
    private readonly double _sourceEnergy;

    public IterativeDeconvolution(Waveform source, DeconvolutionSettings settings, Lags lags = Lags.Causal)
    {
        _settings = settings;
        _firstLag = lags == Lags.Causal ? 0 : -source.IndexOf(0);
        _lags = source.Length - source.IndexOf(0) - _firstLag;
        _transformLength = Fourier.LengthFor(source.Length + _lags);
        _pulse = Gaussian.Pulse(settings.Gaussian, source.IntervalS);

        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(settings.Gaussian, _transformLength, source.IntervalS);
        Complex[] spectrum = Fourier.Forward(source.Samples, _transformLength);
        _sourceEnergy = FilteredEnergy(spectrum, gaussian);

        var power = new Complex[spectrum.Length];
        double normalisation = _sourceEnergy > 0 ? 1 / _sourceEnergy : 0;
        for (int k = 0; k < power.Length; k++)
        {
            double gain = gaussian[k] * gaussian[k] * normalisation;
            power[k] = Fourier.Power(spectrum[k]) * gain;
            spectrum[k] = Complex.Conjugate(spectrum[k]) * gain;
        }

        _matchedFilter = spectrum;
        _autocorrelation = Fourier.Inverse(power, first: 1 - _lags, count: 2 * _lags - 1);
        _scratch = power;
    }

    public Deconvolved Deconvolve(Waveform response)
    {
        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(_settings.Gaussian, _transformLength, response.IntervalS);
        Complex[] spectrum = Fourier.Forward(response.Samples, _scratch);
        double energy = FilteredEnergy(spectrum, gaussian);
        float[] correlation = CorrelateWithSource(spectrum);

        float[] spikes = new float[_lags];
        double fitPercent = 0;
        int lag = SpikeKernel.SubtractAndFindPeak(correlation, _autocorrelation, height: 0);
        for (int count = 0; count < _settings.MaxSpikes && energy > 0; count++)
        {
            float height = correlation[lag];
            spikes[lag] += height;

            double improvementPercent = 100.0 * height * height * _sourceEnergy / energy;
            fitPercent += improvementPercent;
            if (improvementPercent <= _settings.MinImprovementPercent)
                break;

            ReadOnlySpan<float> shiftedToLag = _autocorrelation.AsSpan(_lags - 1 - lag);
            lag = SpikeKernel.SubtractAndFindPeak(correlation, shiftedToLag, height);
        }

        Waveform rf = response with { Samples = ConvolveWithPulse(spikes, response.Length) };
        return new(rf, Math.Min(100, fitPercent));
    }

    /// <summary>By Parseval's theorem.</summary>
    private static double FilteredEnergy(Complex[] spectrum, ReadOnlySpan<double> gaussian)
    {
        int nyquist = spectrum.Length - 1;
        double sum = 0;
        for (int k = 0; k < spectrum.Length; k++)
        {
            // The other bins stand for their negative frequencies too.
            double weight = k == 0 || k == nyquist ? 0.5 : 1;
            sum += weight * Fourier.Power(spectrum[k]) * gaussian[k] * gaussian[k];
        }

        return sum / nyquist;
    }

    /// <summary>The height of the spike that would fit best at each lag. Destroys the spectrum.</summary>
    private float[] CorrelateWithSource(Complex[] spectrum)
    {
        for (int k = 0; k < spectrum.Length; k++)
            spectrum[k] *= _matchedFilter[k];
        return Fourier.Inverse(spectrum, first: _firstLag, count: _lags);
    }

    private float[] ConvolveWithPulse(float[] spikes, int length)
    {
        float[] samples = new float[length];
        int firstSpike = length - _lags;
        for (int lag = 0; lag < spikes.Length; lag++)
        {
            if (spikes[lag] == 0)
                continue;
            int pulseStart = firstSpike + lag - _pulse.Length / 2;
            int end = Math.Min(_pulse.Length, length - pulseStart);
            for (int i = Math.Max(0, -pulseStart); i < end; i++)
                samples[pulseStart + i] += spikes[lag] * _pulse[i];
        }

        return samples;
    }
}
