using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>q² + Bq + C, whose roots are the normal slownesses of one kind of wave going either way.</summary>
internal readonly record struct Quadratic(double B, double C)
{
    private const int MaxIterations = 50;

    /// <summary>The larger root goes forward; of a complex pair, the one that decays forward.</summary>
    public Complex Root(bool forward)
    {
        double discriminant = B * B / 4 - C;
        double root = Math.Sqrt(Math.Abs(discriminant)) * (forward ? 1 : -1);
        return discriminant >= 0 ? new(root - B / 2, 0) : new(-B / 2, -root);
    }

    /// <summary>
    /// Bairstow's method for q⁴ + c3 q³ + c2 q² + c1 q + c0.
    /// The first factor is the one near the guess. Both are NaN if none is found.
    /// </summary>
    public static (Quadratic First, Quadratic Second) FactorQuartic(
        double c3,
        double c2,
        double c1,
        double c0,
        Quadratic guess
    )
    {
        var (b, c) = guess;
        for (int i = 0; i < MaxIterations; i++)
        {
            // The product (q² + bq + c)(q² + dq + e) matches the quartic but for its linear and constant terms.
            double d = c3 - b;
            double e = c2 - c - b * d;
            double linear = b * e + c * d - c1;
            double constant = c * e - c0;

            // Newton's step takes both misfits toward zero, from their derivatives by b and by c.
            double linearByB = e + b * (b - d) - c;
            double linearByC = d - b;
            double constantByB = c * (b - d);
            double constantByC = e - c;
            double determinant = linearByB * constantByC - linearByC * constantByB;
            double stepB = (linear * constantByC - constant * linearByC) / determinant;
            double stepC = (constant * linearByB - linear * constantByB) / determinant;
            b -= stepB;
            c -= stepC;

            // The steps are measured against how far apart the two factors are.
            double gap = Math.Abs(e - c);
            bool hasConverged = stepB * stepB + Math.Abs(stepC) < 1e-11 * gap && stepB * stepB < 1e-18 * gap;
            if (hasConverged)
                return (new(b, c), new(c3 - b, c2 - c - b * (c3 - b)));
        }

        return (new(double.NaN, double.NaN), new(double.NaN, double.NaN));
    }
}
