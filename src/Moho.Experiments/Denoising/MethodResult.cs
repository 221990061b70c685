using Moho.Learning.Denoising;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.Denoising;

/// <summary>What one method makes of one component at one simulated station, beside the noise-free RFs.</summary>
internal sealed record MethodResult(
    string Crust,
    RfComponent Component,
    string Method,
    string Station,
    BinTraces Estimate,
    BinTraces Truth
)
{
    /// <summary>After the station's mean is taken from both.</summary>
    public BinTraces Error { get; } = Estimate.Less(Truth).Variation();
}
