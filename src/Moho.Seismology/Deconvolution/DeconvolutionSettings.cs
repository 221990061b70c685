using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>How the vertical is removed from the horizontals.</summary>
public enum DeconvolutionMethod
{
    /// <summary>Spike by spike in the time domain (Ligorría and Ammon, 1999).</summary>
    Iterative,

    /// <summary>Spectral division with a floor under the divisor.</summary>
    WaterLevel,

    /// <summary>Spectral division over Slepian tapers, damped by the noise before P.</summary>
    Multitaper,
}

/// <summary>
/// The section <c>[deconvolution]</c> of <c>moho.toml</c>, whose reference describes each property.
/// </summary>
public sealed record DeconvolutionSettings
{
    /// <summary>The defaults for S receiver functions.</summary>
    public static DeconvolutionSettings ForS { get; } = new() { Gaussian = 1, MaxSpikes = 200 };

    [Setting("How the incident wave is removed from the other components.")]
    public DeconvolutionMethod Method { get; init; } = DeconvolutionMethod.Iterative;

    [Setting("Width a, in 1/s, of the Gaussian low-pass exp(-w^2/4a^2).", 0.1, 30)]
    public double Gaussian { get; init; } = 2.5;

    [Setting("Iterative: the most spikes.", 1, 10000)]
    public int MaxSpikes { get; init; } = 400;

    [Setting("Iterative: stop when a spike improves the fit by this many percentage points or less.", 0, 10)]
    public double MinImprovementPercent { get; init; } = 0.001;

    [Setting("Water level, as a fraction of the vertical's peak power.", 1e-8, 1)]
    public double WaterLevel { get; init; } = 0.01;

    [Setting("Multitaper: number of Slepian tapers.", 1, 9)]
    public int Tapers { get; init; } = 3;

    [Setting("Multitaper: their time-bandwidth product.", 1, 10)]
    public double TimeBandwidth { get; init; } = 4;

    [Setting("Multitaper: their length in seconds.", 5, 100)]
    public double TaperLengthS { get; init; } = 10;

    /// <param name="noise">The source's component before the onset.</param>
    internal IDeconvolution For(Waveform source, ReadOnlySpan<float> noise, Lags lags) =>
        Method switch
        {
            DeconvolutionMethod.WaterLevel => new WaterLevelDeconvolution(source, this, lags),
            DeconvolutionMethod.Multitaper => new MultitaperDeconvolution(source, noise, this, lags),
            _ => new IterativeDeconvolution(source, this, lags),
        };
}
