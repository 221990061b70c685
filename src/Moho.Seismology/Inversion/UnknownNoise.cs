namespace Moho.Seismology.Inversion;

/// <summary>
/// Log-likelihoods of whitened residuals whose variance is the expected one times an unknown factor. So the size of the
/// noise is inferred, as in Bodin et al. (2012), without being sampled. Each is zero for a perfect fit, and less
/// otherwise.
/// </summary>
internal static class UnknownNoise
{
    /// <summary>The expected variance counts for as much as this many residuals.</summary>
    private const double PriorCount = 4;

    /// <summary>
    /// The factor has an inverse-gamma prior about one, and is integrated out, which leaves Student's t.
    /// </summary>
    public static double AboutExpected(double chiSquared, int count) =>
        -(count + PriorCount) / 2 * Math.Log(1 + chiSquared / PriorCount);

    /// <summary>
    /// The factor takes its likeliest value that is not below one. Where the noise was measured, a closer fit than it
    /// allows is a fit to the noise, and must not make the noise seem smaller.
    /// </summary>
    public static double AtLeastExpected(double chiSquared, int count)
    {
        double factor = chiSquared / count;
        return -0.5 * count * (factor < 1 ? factor : 1 + Math.Log(factor));
    }
}
