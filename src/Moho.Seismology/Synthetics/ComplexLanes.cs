using System.Numerics;
using System.Runtime.CompilerServices;

namespace Moho.Seismology.Synthetics;

/// <summary>A complex number at each of several neighbouring frequencies, one to a SIMD lane.</summary>
internal readonly record struct ComplexLanes(Vector<double> Real, Vector<double> Imaginary)
{
    public static int Count => Vector<double>.Count;

    public static ComplexLanes Of(Complex value) => new(Vector.Create(value.Real), Vector.Create(value.Imaginary));

    /// <summary>exp(growth + i phase).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Exp(Vector<double> growth, Vector<double> phase)
    {
        var (sin, cos) = Vector.SinCos(phase);
        Vector<double> gain = Vector.Exp(growth);
        return new(gain * cos, gain * sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Reciprocal()
    {
        Vector<double> scale = Vector<double>.One / (Real * Real + Imaginary * Imaginary);
        return new(Real * scale, -Imaginary * scale);
    }

    /// <summary>Keeps the lanes where the mask is set, and is zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Where(Vector<double> mask) => new(Real & mask, Imaginary & mask);

    /// <summary>Adds to the bins from <paramref name="first"/> on, as far as there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Complex[] spectrum, int first)
    {
        for (int lane = 0; lane < Count && first + lane < spectrum.Length; lane++)
            spectrum[first + lane] += new Complex(Real[lane], Imaginary[lane]);
    }

    /// <summary>This plus a real multiple of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Plus(double factor, ComplexLanes other) =>
        new(
            Vector.MultiplyAddEstimate(Vector.Create(factor), other.Real, Real),
            Vector.MultiplyAddEstimate(Vector.Create(factor), other.Imaginary, Imaginary)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);
}
