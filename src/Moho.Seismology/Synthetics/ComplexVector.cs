using System.Numerics;
using System.Runtime.CompilerServices;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// A slowness, displacement or traction.
/// They are complex where a wave is evanescent or has been reflected past a critical angle.
/// </summary>
internal readonly record struct ComplexVector(Complex Up, Complex North, Complex East)
{
    /// <summary>For three numbers that are no vector in space, such as the amplitudes of P, S and T.</summary>
    public Complex this[int index] =>
        index switch
        {
            0 => Up,
            1 => North,
            _ => East,
        };

    public Direction Real => new(Up.Real, North.Real, East.Real);

    public Direction Imaginary => new(Up.Imaginary, North.Imaginary, East.Imaginary);

    /// <summary>The sum of the components' squared magnitudes.</summary>
    public double Power => Fourier.Power(Up) + Fourier.Power(North) + Fourier.Power(East);

    /// <summary>Without conjugation, as reciprocity needs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Dot(in ComplexVector other) => Up * other.Up + North * other.North + East * other.East;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Dot(in Direction other) => Up * other.Up + North * other.North + East * other.East;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexVector Cross(in ComplexVector other) =>
        new(
            North * other.East - East * other.North,
            East * other.Up - Up * other.East,
            Up * other.North - North * other.Up
        );

    /// <summary>Scaled so that its <see cref="Dot(in ComplexVector)"/> with itself is 1.</summary>
    public ComplexVector Unit()
    {
        Complex square = Dot(this);
        bool hasRealRoot = square.Imaginary == 0 && square.Real > 0;
        Complex scale = hasRealRoot ? 1 / Math.Sqrt(square.Real) : 1 / Complex.Sqrt(square);
        return scale * this;
    }

    /// <summary>
    /// The three vectors whose dot products with a, b and c form the identity: the inverse of their matrix.
    /// </summary>
    public static (ComplexVector A, ComplexVector B, ComplexVector C) Reciprocal(
        in ComplexVector a,
        in ComplexVector b,
        in ComplexVector c
    )
    {
        ComplexVector first = b.Cross(c);
        Complex scale = 1 / a.Dot(first);
        return (scale * first, scale * c.Cross(a), scale * a.Cross(b));
    }

    public static implicit operator ComplexVector(Direction real) => new(real.Up, real.North, real.East);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator +(in ComplexVector a, in ComplexVector b) =>
        new(a.Up + b.Up, a.North + b.North, a.East + b.East);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexVector operator *(Complex factor, in ComplexVector a) =>
        new(factor * a.Up, factor * a.North, factor * a.East);
}
