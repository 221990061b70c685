using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace Moho.Seismology.Inversion;

/// <summary>A complex spectrum at sixteen frequencies, in single precision.</summary>
internal readonly record struct SpectrumLanes(Lanes Real, Lanes Imaginary)
{
    public const int Count = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpectrumLanes operator +(SpectrumLanes a, SpectrumLanes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpectrumLanes operator -(SpectrumLanes a, SpectrumLanes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpectrumLanes operator *(SpectrumLanes a, SpectrumLanes b) =>
        new(
            Vector512.MultiplyAddEstimate(a.Real, b.Real, -(a.Imaginary * b.Imaginary)),
            Vector512.MultiplyAddEstimate(a.Real, b.Imaginary, a.Imaginary * b.Real)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpectrumLanes operator /(SpectrumLanes a, SpectrumLanes b)
    {
        Lanes perPower = Lanes.One / (b.Real * b.Real + b.Imaginary * b.Imaginary);
        return a * new SpectrumLanes(b.Real * perPower, -b.Imaginary * perPower);
    }

    public static SpectrumLanes Of(double real) => new(Vector512.Create((float)real), Lanes.Zero);

    /// <summary>x a + y b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpectrumLanes Mix(float x, SpectrumLanes a, float y, SpectrumLanes b) =>
        new(
            Vector512.MultiplyAddEstimate(Vector512.Create(x), a.Real, y * b.Real),
            Vector512.MultiplyAddEstimate(Vector512.Create(x), a.Imaginary, y * b.Imaginary)
        );

    /// <summary>exp(−decay − i phase), to about 1e-5. The decay is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpectrumLanes Delay(Lanes decay, Lanes phase)
    {
        // Taylor series of a quarter of the angle and a sixteenth of the decay, which squaring then restores.
        Lanes x = 0.25f * (phase - MathF.Tau * Vector512.Round(phase * (1 / MathF.Tau)));
        Lanes x2 = x * x;
        Lanes cos = Next(Next(Next(Next(Vector512.Create(1 / 40320f), x2, -1 / 720f), x2, 1 / 24f), x2, -0.5f), x2, 1);
        Lanes sin = x * Next(Next(Next(Vector512.Create(-1 / 5040f), x2, 1 / 120f), x2, -1 / 6f), x2, 1);
        Lanes halfCos = cos * cos - sin * sin;
        Lanes halfSin = 2 * sin * cos;

        Lanes y = Vector512.MinNative(decay, Vector512.Create(16f)) * (-1 / 16f);
        Lanes size = Next(Next(Next(Next(Vector512.Create(1 / 24f), y, 1 / 6f), y, 0.5f), y, 1), y, 1);
        size *= size;
        size *= size;
        size *= size;
        size *= size;
        return new(size * (halfCos * halfCos - halfSin * halfSin), -2 * size * halfSin * halfCos);
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Next(Lanes sum, Lanes x, float coefficient) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));
}
