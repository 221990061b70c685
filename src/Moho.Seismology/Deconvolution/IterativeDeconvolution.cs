using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// Ligorría and Ammon (1999), with spikes at or after P. The residual itself is never formed: a spike of height h at lag k
/// lowers the residual's correlation with the source by h times the source's autocorrelation shifted to k, and its energy by h² times the source's.
/// </summary>
internal sealed class IterativeDeconvolution : IDeconvolution
{
    private readonly DeconvolutionSettings _settings;
    private readonly int _length;
    private readonly int _lags;

    /// <summary>The source's conjugate spectrum with the Gaussian applied twice, over the source's energy.</summary>
    private readonly Complex[] _matchedFilter;

    /// <summary>Room for one spectrum at a time, so threads cannot share an instance.</summary>
    private readonly Complex[] _scratch;
    private readonly float[] _autocorrelation;
    private readonly float[] _pulse;
    private readonly double _sourceEnergy;

    public IterativeDeconvolution(Waveform source, DeconvolutionSettings settings)
    {
        _settings = settings;
        _lags = source.Length - source.IndexOf(0);
        _length = Fourier.LengthFor(source.Length + _lags);
        _pulse = Gaussian.Pulse(settings.Gaussian, source.IntervalS);

        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(settings.Gaussian, _length, source.IntervalS);
        _matchedFilter = Fourier.Forward(source.Samples, _length);
        _sourceEnergy = FilteredEnergy(_matchedFilter, gaussian);
        Complex[] power = _scratch = new Complex[_matchedFilter.Length];
        double normalisation = _sourceEnergy > 0 ? 1 / _sourceEnergy : 0;
        for (int k = 0; k < power.Length; k++)
        {
            double gain = gaussian[k] * gaussian[k] * normalisation;
            power[k] = Fourier.Power(_matchedFilter[k]) * gain;
            _matchedFilter[k] = Complex.Conjugate(_matchedFilter[k]) * gain;
        }

        _autocorrelation = Fourier.Inverse(power, 1 - _lags, 2 * _lags - 1);
    }

    public Deconvolved Deconvolve(Waveform response)
    {
        Complex[] spectrum = Fourier.Forward(response.Samples, _scratch);
        double energy = FilteredEnergy(spectrum, Gaussian.Spectrum(_settings.Gaussian, _length, response.IntervalS));
        for (int k = 0; k < spectrum.Length; k++)
            spectrum[k] *= _matchedFilter[k];

        float[] correlation = Fourier.Inverse(spectrum, 0, _lags),
            spikes = new float[_lags];
        double fit = 0;
        int lag = SpikeKernel.SubtractAndFindPeak(correlation, _autocorrelation, 0);
        for (int count = 0; count < _settings.MaxSpikes && energy > 0; count++)
        {
            float height = correlation[lag];
            spikes[lag] += height;
            double improvement = 100.0 * height * height * _sourceEnergy / energy;
            fit += improvement;
            if (improvement <= _settings.MinImprovementPercent)
                break;
            lag = SpikeKernel.SubtractAndFindPeak(correlation, _autocorrelation.AsSpan(_lags - 1 - lag), height);
        }

        return new(response with { Samples = Smooth(spikes, response.Length) }, Math.Min(100, fit));
    }

    /// <summary>By Parseval's theorem.</summary>
    private static double FilteredEnergy(Complex[] spectrum, ReadOnlySpan<double> gaussian)
    {
        double sum = 0;
        for (int k = 0; k < spectrum.Length; k++)
        {
            sum +=
                (k == 0 || k == spectrum.Length - 1 ? 0.5 : 1) * Fourier.Power(spectrum[k]) * gaussian[k] * gaussian[k];
        }
        return sum / (spectrum.Length - 1);
    }

    private float[] Smooth(float[] spikes, int length)
    {
        float[] samples = new float[length];
        for (int lag = 0; lag < spikes.Length; lag++)
        {
            if (spikes[lag] == 0)
                continue;
            int first = length - _lags + lag - _pulse.Length / 2;
            for (int i = Math.Max(0, -first); i < Math.Min(_pulse.Length, length - first); i++)
                samples[first + i] += spikes[lag] * _pulse[i];
        }

        return samples;
    }
}
