using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>What the frequency-domain methods share: from a spectral ratio to a waveform and its fit.</summary>
internal abstract class SpectralDivision : IDeconvolution
{
    private readonly double _gaussian;

    protected SpectralDivision(Waveform source, double gaussian)
    {
        _gaussian = gaussian;
        Length = Fourier.LengthFor(source.Length * 3 / 2);
        Source = Fourier.Forward(source.Samples, Length);
    }

    protected int Length { get; }
    protected Complex[] Source { get; }

    public Deconvolved Deconvolve(Waveform response)
    {
        Complex[] spectrum = Fourier.Forward(response.Samples, Length),
            ratio = Divide(response, spectrum);
        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(_gaussian, Length, response.IntervalS);
        for (int k = 0; k < ratio.Length; k++)
            ratio[k] *= gaussian[k] / response.IntervalS;
        Waveform result = response with { Samples = Fourier.Inverse(ratio, -response.IndexOf(0), response.Length) };
        return new(result, Fit(result, spectrum, gaussian));
    }

    /// <summary>The regularised ratio of the response's spectrum to the source's, in a new array.</summary>
    protected abstract Complex[] Divide(Waveform response, Complex[] spectrum);

    /// <summary>A whole spectral ratio fits any response, noise included. Only the part from the P pulse on says anything about quality.</summary>
    private double Fit(Waveform result, Complex[] response, ReadOnlySpan<double> gaussian)
    {
        float[] causal = new float[Length];
        for (int i = Math.Max(0, result.IndexOf(-3 / _gaussian)), zero = result.IndexOf(0); i < result.Length; i++)
            causal[(i - zero) & (Length - 1)] = result.Samples[i];

        Complex[] transfer = Fourier.Forward(causal, Length);
        double energy = 0,
            misfit = 0;
        for (int k = 0; k < transfer.Length; k++)
        {
            energy += Fourier.Power(response[k] * gaussian[k]);
            misfit += Fourier.Power(response[k] * gaussian[k] - transfer[k] * Source[k] * result.IntervalS);
        }

        return energy > 0 ? Math.Max(0, 100 * (1 - misfit / energy)) : 0;
    }
}
