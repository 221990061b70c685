namespace Moho.Seismology.Stacking;

/// <summary>
/// What a station's elevation says of H. Crust floats on the mantle, so it is about 6.5 km thicker for each km of
/// height (Airy's isostasy), and thins under the sea until it is oceanic. Heat and slabs upset this by 10 km and more,
/// so the prior is mild: it chooses between readings that the RFs leave open.
/// </summary>
internal sealed record ElevationPrior(double ElevationKm)
{
    private const double AtSeaLevelKm = 34;
    private const double RootPerHeight = 6.5;
    private const double OceanicKm = 7.5;
    private const double ContinentalKm = 28;

    /// <summary>About the share of stations that stand on the sea floor.</summary>
    private const double OceanicShare = 0.02;

    /// <summary>Headers hold zero where nobody filled them in, and a few where somebody wrote kilometres.</summary>
    private const double LeastTrustedM = 6;

    /// <summary>Nearer the poles, high ground is mostly ice, which needs little root.</summary>
    private const double IceLatitude = 62;

    private bool IsAtSea => ElevationKm < -0.2;

    /// <summary>Null where the elevation says nothing.</summary>
    public static ElevationPrior? For(double? elevationM, double latitude)
    {
        if (elevationM is not { } metres || Math.Abs(metres) < LeastTrustedM || metres is < -11_000 or > 9000)
            return null;
        return metres > 0 && Math.Abs(latitude) > IceLatitude ? null : new(metres / 1000);
    }

    /// <summary>
    /// Without an elevation, the factor on a network's own prior. It learns from many thin crusts, but few stations stand
    /// on one, and the base of a deep basin looks much like a thin crust's Moho.
    /// </summary>
    public static double ShareOnLand(double hKm) =>
        Math.Pow(OceanicShare, Math.Clamp((ContinentalKm - hKm) / (ContinentalKm - OceanicKm), 0, 1));

    /// <summary>Per km.</summary>
    public double Density(double hKm)
    {
        double expectedKm = Math.Max(OceanicKm, AtSeaLevelKm + RootPerHeight * ElevationKm);
        double spreadKm = Math.Max(2.5, 7 + 1.3 * ElevationKm);

        // Now and then isostasy fails. Even then no land is oceanic, and no sea floor is a plateau.
        var (exceptionChance, exception) = IsAtSea ? (0.1, Normal(hKm, 18, 12)) : (0.25, LogNormal(hKm, 38, 0.5));
        return double.Lerp(Normal(hKm, expectedKm, spreadKm), exception, exceptionChance);
    }

    private static double Normal(double x, double mean, double deviation) =>
        MathNet.Numerics.Distributions.Normal.PDF(mean, deviation, x);

    private static double LogNormal(double x, double median, double logDeviation) =>
        MathNet.Numerics.Distributions.LogNormal.PDF(Math.Log(median), logDeviation, x);
}
