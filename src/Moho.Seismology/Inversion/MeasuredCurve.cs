using Moho.Seismology.Dispersion;

namespace Moho.Seismology.Inversion;

/// <summary>One kind of dispersion as it is fitted: in order of period, and with an error on every point.</summary>
internal sealed record MeasuredCurve(DispersionKind Kind, double[] PeriodsS, double[] VelocitiesKmS, double[] SigmasKmS)
{
    /// <summary>A curve with more points is averaged in as many bands of period. They would tell no more.</summary>
    private const int MaxPoints = 32;

    /// <summary>The error of a velocity that comes without one, as a share of it.</summary>
    private const double UnstatedError = 0.01;

    /// <summary>
    /// Added to every error, as a share of the velocity, for what level, isotropic layers cannot fit.
    /// </summary>
    private const double UnfittedError = 0.002;

    public static MeasuredCurve[] Of(IEnumerable<DispersionPoint> points) =>
        [.. points.GroupBy(point => point.Kind).OrderBy(kind => kind.Key).Select(kind => Of(kind.Key, [.. kind]))];

    private static MeasuredCurve Of(DispersionKind kind, DispersionPoint[] points)
    {
        double shortestS = points.Min(point => point.PeriodS);
        double logRange = Math.Log(points.Max(point => point.PeriodS) / shortestS);
        bool isDense = points.DistinctBy(point => point.PeriodS).Count() > MaxPoints;
        double BandOf(DispersionPoint point) =>
            isDense ? Math.Round((MaxPoints - 1) * Math.Log(point.PeriodS / shortestS) / logRange) : point.PeriodS;

        var merged = points.GroupBy(BandOf).OrderBy(band => band.Key).Select(band => Mean([.. band])).ToArray();
        return new(
            kind,
            [.. merged.Select(point => point.PeriodS)],
            [.. merged.Select(point => point.VelocityKmS)],
            [.. merged.Select(point => point.SigmaKmS)]
        );
    }

    /// <summary>
    /// Its error is that which the points state, or that which their scatter shows if that is greater.
    /// </summary>
    private static (double PeriodS, double VelocityKmS, double SigmaKmS) Mean(DispersionPoint[] points)
    {
        static double Weight(DispersionPoint point)
        {
            double sigma = point.SigmaKmS ?? UnstatedError * point.VelocityKmS;
            return 1 / (sigma * sigma + Math.Pow(UnfittedError * point.VelocityKmS, 2));
        }

        double weight = points.Sum(Weight);
        double periodS = points.Sum(point => Weight(point) * point.PeriodS) / weight;
        double velocity = points.Sum(point => Weight(point) * point.VelocityKmS) / weight;
        double chiSquared = points.Sum(point => Weight(point) * Math.Pow(point.VelocityKmS - velocity, 2));
        double variance = Math.Max(1, chiSquared / Math.Max(1, points.Length - 1)) / weight;
        return (periodS, velocity, Math.Max(Math.Sqrt(variance), UnfittedError * velocity));
    }
}
