using System.Numerics;
using System.Runtime.CompilerServices;

namespace Moho.Learning.Direct;

/// <summary>
/// The hyperbolic tangent to within 1e-6, as Lambert's continued fraction. The framework's goes through the
/// exponential in double precision, and is several times slower.
/// </summary>
internal static class Tanh
{
    /// <summary>Beyond this the tangent is 1 to that precision.</summary>
    private const float Saturation = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<float> values)
    {
        int done = 0;
        for (; done + Vector<float>.Count <= values.Length; done += Vector<float>.Count)
            Of(new(values[done..])).CopyTo(values[done..]);
        for (; done < values.Length; done++)
            values[done] = Of(new(values[done]))[0];
    }

    /// <summary>The fraction for half the argument, cut off at the denominator 15, and then the rule for doubling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Of(Vector<float> argument)
    {
        Vector<float> x = Vector.ClampNative(argument, new(-Saturation), new(Saturation)) * 0.5f;
        Vector<float> square = x * x;
        Vector<float> Next(Vector<float> sum, float coefficient) =>
            Vector.MultiplyAddEstimate(sum, square, new(coefficient));

        Vector<float> above = x * Next(Next(Next(new(36), 6930), 270270), 2027025);
        Vector<float> below = Next(Next(Next(square + new Vector<float>(630), 51975), 945945), 2027025);
        return 2 * above * below / (above * above + below * below);
    }
}
