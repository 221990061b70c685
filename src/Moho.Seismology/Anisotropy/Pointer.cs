using Moho.Seismology.Earth;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// A size and an azimuth as two components, in which a fit is nearly linear even where the size is zero. A dip points
/// one way, and so is of order 1. A fast axis points both ways, and so its angle counts twice.
/// </summary>
internal readonly record struct Pointer(double Cos, double Sin, int Order)
{
    public double Size => double.Hypot(Cos, Sin);

    public double AzimuthDeg => Azimuth.Wrap(double.RadiansToDegrees(Math.Atan2(Sin, Cos))) / Order;

    public static Pointer Axis(double splitS, double azimuthDeg) =>
        new(splitS * double.CosPi(azimuthDeg / 90), splitS * double.SinPi(azimuthDeg / 90), Order: 2);

    public double DegreesFrom(Pointer other) => Azimuth.Between(Order * AzimuthDeg, Order * other.AzimuthDeg) / Order;

    /// <summary>With the RMS distance of resampled pointers from this one as the errors.</summary>
    public (Measured AzimuthDeg, Measured Size) AmongResamples(IReadOnlyList<Pointer> resamples)
    {
        Pointer own = this;
        double angleError = Math.Sqrt(resamples.Average(other => Math.Pow(own.DegreesFrom(other), 2)));
        double sizeError = Math.Sqrt(resamples.Average(other => Math.Pow(other.Size - own.Size, 2)));
        return (new(AzimuthDeg, angleError), new(Size, sizeError));
    }
}

/// <summary>A fitted <see cref="Pointer"/>, with the covariance of its two components.</summary>
internal sealed record FittedPointer(Pointer Value, double CosVariance, double SinVariance, double Covariance)
{
    /// <summary>Wald's statistic against a size of zero. Noise alone makes it χ² with two degrees of freedom.</summary>
    public double ChiSquared
    {
        get
        {
            var (cos, sin, _) = Value;
            double determinant = CosVariance * SinVariance - Covariance * Covariance;
            return (cos * cos * SinVariance - 2 * cos * sin * Covariance + sin * sin * CosVariance) / determinant;
        }
    }

    /// <summary>A size that is ruled out whichever way it points: two errors beyond the fitted one.</summary>
    public double UpperLimit
    {
        get
        {
            double greatestVariance =
                (CosVariance + SinVariance) / 2 + double.Hypot((CosVariance - SinVariance) / 2, Covariance);
            return Value.Size + 2 * Math.Sqrt(greatestVariance);
        }
    }

    /// <param name="modelShare">The error that the simple model adds, as a share of the size.</param>
    public Measured Size(double modelShare) => new(Value.Size, double.Hypot(Deviation(Angle), modelShare * Value.Size));

    /// <summary>The error is at most that of an azimuth of which nothing is known.</summary>
    public Measured AzimuthDeg(double modelDeg)
    {
        double radians = Math.Min(Deviation(Angle + Math.PI / 2) / Value.Size, Math.PI / Math.Sqrt(3));
        return new(Value.AzimuthDeg, double.Hypot(double.RadiansToDegrees(radians) / Value.Order, modelDeg));
    }

    private double Angle => Math.Atan2(Value.Sin, Value.Cos);

    private double Deviation(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return Math.Sqrt(cos * cos * CosVariance + 2 * cos * sin * Covariance + sin * sin * SinVariance);
    }
}
