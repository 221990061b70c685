using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>Where an RF may have pulses.</summary>
internal enum Lags
{
    /// <summary>Nothing arrives before P.</summary>
    Causal,

    /// <summary>S has its conversions before it, and its reverberations after it.</summary>
    BothSides,
}

/// <summary>Removes one source signal from any number of responses on the same time axis.</summary>
internal interface IDeconvolution
{
    Deconvolved Deconvolve(Waveform response);
}

/// <summary>One component of a receiver function, and how well it predicts the response that it came from.</summary>
/// <param name="FitPercent">
/// The share of the Gaussian-filtered response's energy that the result explains at its <see cref="Lags"/>.
/// </param>
internal sealed record Deconvolved(Waveform Waveform, double FitPercent);
