namespace Moho.Seismology.Earth;

/// <summary>Horizontal slowness at the surface: the ray parameter.</summary>
public readonly record struct Slowness(double SecondsPerKm)
{
    internal const double KmPerDegree = EarthModel.MeanRadiusKm * Math.PI / 180;

    /// <summary>6.4 s/deg, P at about 67°: the customary reference for moveout.</summary>
    internal static readonly Slowness Reference = FromSecondsPerDegree(6.4);

    /// <summary>In s/deg.</summary>
    public double SecondsPerDegree => SecondsPerKm * KmPerDegree;

    /// <summary>From s/deg.</summary>
    public static Slowness FromSecondsPerDegree(double value) => new(value / KmPerDegree);

    /// <summary>Vertical slowness in s/km of a wave of this speed; zero where it is evanescent.</summary>
    internal double Vertical(double speedKmS) =>
        Math.Sqrt(Math.Max(0, 1 / (speedKmS * speedKmS) - SecondsPerKm * SecondsPerKm));
}
