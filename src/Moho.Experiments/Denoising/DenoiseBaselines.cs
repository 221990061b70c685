using Moho.Learning.Denoising;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.Denoising;

/// <summary>The methods without a network, against which a denoiser is scored.</summary>
internal static class DenoiseBaselines
{
    public const string Linear = "linear-stack";
    public const string PhaseWeighted = "phase-weighted-stack";
    public const string Harmonic = "harmonic-fit";
    public const string StationMean = "station-mean";

    /// <summary>Only so that a station with few back-azimuths still has a solution.</summary>
    private const double Damping = 1e-3;

    /// <summary>
    /// The usual harmonic decomposition: at each time, a least-squares fit of a constant and the first two harmonics of
    /// back-azimuth.
    /// </summary>
    public static BinTraces FitHarmonics(BinTraces stacks)
    {
        if (stacks.Traces.Count == 0)
            return stacks;
        Bin[] bins = [.. stacks.Traces.Keys];
        HarmonicTerm[] terms = [.. HarmonicTerm.Series(0, 2)];
        HarmonicFit fit = new(
            HarmonicBasis.At(terms, Array.ConvertAll(bins, bin => bin.BackAzimuthDeg)),
            priorSizes: Array.ConvertAll(terms, _ => 1 / Math.Sqrt(Damping)),
            traces: Array.ConvertAll(bins, bin => stacks.Traces[bin]),
            variances: Array.ConvertAll(bins, _ => 1.0)
        );
        return new(bins.Index().ToDictionary(bin => bin.Item, bin => fit.At(bin.Index)));
    }
}
