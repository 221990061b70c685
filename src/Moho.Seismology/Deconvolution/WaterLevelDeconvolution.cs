using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>R Z* / max(|Z|², c max|Z|²) (Clayton and Wiggins, 1976; Langston, 1979).</summary>
internal sealed class WaterLevelDeconvolution : SpectralDivision
{
    /// <summary>c max|Z|², and above zero even for a silent source.</summary>
    private readonly double _waterLevel;

    public WaterLevelDeconvolution(Waveform source, DeconvolutionSettings settings, Lags lags = Lags.Causal)
        : base(source, settings.Gaussian, lags)
    {
        double peakPower = SourceSpectrum.Max(Fourier.Power);
        _waterLevel = Math.Max(double.Epsilon, settings.WaterLevel * peakPower);
    }

    protected override Complex[] Divide(Waveform response, Complex[] spectrum)
    {
        var ratio = new Complex[spectrum.Length];
        for (int k = 0; k < ratio.Length; k++)
        {
            Complex z = SourceSpectrum[k];
            ratio[k] = spectrum[k] * Complex.Conjugate(z) / Math.Max(Fourier.Power(z), _waterLevel);
        }

        return ratio;
    }
}
