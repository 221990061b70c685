using Moho.Seismology.Deconvolution;

namespace Moho.Seismology.Quality;

/// <summary>The noise in an S RF, which is mostly the coda of P. It differs tenfold from one earthquake to the next.</summary>
internal static class SNoise
{
    /// <summary>The Moho's conversion is over by then.</summary>
    private const double FromS = 12;

    private const double ToS = 50;

    /// <summary>The RMS of a fair RF, as a ratio to the pulse of S.</summary>
    private const double UsualRms = 0.025;

    /// <summary>From 0 to 1, and a half for a fair RF. For noisier ones it is in proportion to 1/variance.</summary>
    public static double Quietness(ReceiverFunction rf)
    {
        double noise = rf.Radial.Rms(FromS, ToS) / Gaussian.Peak(rf.GaussianWidth) / UsualRms;
        return 1 / (1 + noise * noise);
    }
}
