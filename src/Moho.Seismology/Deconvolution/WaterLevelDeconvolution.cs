using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>R Z* / max(|Z|², c max|Z|²) (Clayton and Wiggins, 1976; Langston, 1979).</summary>
internal sealed class WaterLevelDeconvolution : SpectralDivision
{
    private readonly double _floor;

    public WaterLevelDeconvolution(Waveform source, DeconvolutionSettings settings)
        : base(source, settings.Gaussian) =>
        _floor = Math.Max(double.Epsilon, settings.WaterLevel * Source.Max(Fourier.Power));

    protected override Complex[] Divide(Waveform response, Complex[] spectrum)
    {
        var ratio = new Complex[spectrum.Length];
        for (int k = 0; k < ratio.Length; k++)
            ratio[k] = spectrum[k] * Complex.Conjugate(Source[k]) / Math.Max(Fourier.Power(Source[k]), _floor);
        return ratio;
    }
}
