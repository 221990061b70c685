using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>q² + Bq + C, whose roots are the normal slownesses of one kind of wave going either way.</summary>
internal readonly record struct Quadratic(double B, double C)
{
    /// <summary>The larger root goes forward; of a complex pair, the one that decays forward.</summary>
    public Complex Root(bool forward)
    {
        double discriminant = B * B / 4 - C,
            root = Math.Sqrt(Math.Abs(discriminant)) * (forward ? 1 : -1);
        return discriminant >= 0 ? new(root - B / 2, 0) : new(-B / 2, -root);
    }

    /// <summary>Bairstow's method for q⁴ + c3 q³ + c2 q² + c1 q + c0. The first factor is the one near the guess; both are NaN if none is found.</summary>
    public static (Quadratic First, Quadratic Second) FactorQuartic(
        double c3,
        double c2,
        double c1,
        double c0,
        Quadratic guess
    )
    {
        var (b, c) = guess;
        for (int i = 0; i < 50; i++)
        {
            double d = c3 - b,
                e = c2 - c - b * d;
            double linear = b * e + c * d - c1,
                constant = c * e - c0;
            double linearByB = e + b * (b - d) - c,
                linearByC = d - b,
                constantByB = c * (b - d),
                constantByC = e - c;
            double determinant = linearByB * constantByC - linearByC * constantByB;
            double stepB = (linear * constantByC - constant * linearByC) / determinant,
                stepC = (constant * linearByB - linear * constantByB) / determinant;
            (b, c) = (b - stepB, c - stepC);
            if (stepB * stepB + Math.Abs(stepC) < 1e-11 * Math.Abs(e - c) && stepB * stepB < 1e-18 * Math.Abs(e - c))
                return (new(b, c), new(c3 - b, c2 - c - b * (c3 - b)));
        }

        return (new(double.NaN, double.NaN), new(double.NaN, double.NaN));
    }
}
