using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>
/// One term of a series in back-azimuth β: cos kβ or sin kβ, times a Legendre polynomial of slowness.
/// A dipping interface shows chiefly in order 1, and anisotropy with a horizontal axis in order 2.
/// </summary>
/// <param name="Order">k. Order 0 is the constant.</param>
/// <param name="SlownessDegree">Of the polynomial, from 0 to 3. Degree 0 does not depend on slowness.</param>
internal readonly record struct HarmonicTerm(int Order, bool IsSine, int SlownessDegree = 0)
{
    /// <summary>Teleseismic P has 0.04 to 0.08 s/km, which the polynomials see as −1 to 1.</summary>
    private const double MiddleSlowness = 0.06;

    private const double SlownessHalfRange = 0.02;

    /// <summary>The cosine and then the sine of each of these orders. Order 0 has no sine.</summary>
    public static IEnumerable<HarmonicTerm> Series(int fromOrder, int toOrder, int slownessDegree = 0)
    {
        for (int order = fromOrder; order <= toOrder; order++)
        {
            yield return new(order, IsSine: false, slownessDegree);
            if (order > 0)
                yield return new(order, IsSine: true, slownessDegree);
        }
    }

    /// <summary>The factor that depends on back-azimuth.</summary>
    public double At(double backAzimuthDeg)
    {
        double phase = IsSine ? Math.PI / 2 : 0;
        return Math.Cos(Order * double.DegreesToRadians(backAzimuthDeg) - phase);
    }

    public double At(double backAzimuthDeg, Slowness slowness)
    {
        double x = Math.Clamp((slowness.SecondsPerKm - MiddleSlowness) / SlownessHalfRange, -1.5, 1.5);
        return At(backAzimuthDeg) * Legendre(x);
    }

    private double Legendre(double x) =>
        SlownessDegree switch
        {
            0 => 1,
            1 => x,
            2 => (3 * x * x - 1) / 2,
            _ => (5 * x * x - 3) * x / 2,
        };
}
