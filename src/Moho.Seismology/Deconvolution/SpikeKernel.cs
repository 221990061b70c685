using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// The inner loop of iterative deconvolution. Magnitudes are compared as integers: without its sign, a float's bits
/// order as its magnitude does, and the maximum of integers takes one cycle.
/// </summary>
internal static class SpikeKernel
{
    private const int AllButSign = int.MaxValue;

    /// <summary>
    /// Does <c>values −= height × shape</c> and returns the first index of the largest magnitude that remains.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int SubtractAndFindPeak(Span<float> values, ReadOnlySpan<float> shape, float height)
    {
        int peak = Subtract(values, shape[..values.Length], height);
        return IndexOfMagnitude(values, peak);
    }

    /// <summary>Returns the bits of the largest magnitude that remains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Subtract(Span<float> values, ReadOnlySpan<float> shape, float height)
    {
        ref float value = ref MemoryMarshal.GetReference(values);
        ref float source = ref MemoryMarshal.GetReference(shape);
        nuint width = (nuint)Vector<float>.Count;
        nuint length = (nuint)values.Length;
        Vector<float> factor = new(-height);

        // Two vectors a step, each with its own maximum, so that neither waits for the other.
        Vector<int> evenPeaks = Vector<int>.Zero;
        Vector<int> oddPeaks = Vector<int>.Zero;
        nuint i = 0;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            Vector<float> even = Vector.LoadUnsafe(ref value, i);
            Vector<float> odd = Vector.LoadUnsafe(ref value, i + width);
            even = Vector.FusedMultiplyAdd(Vector.LoadUnsafe(ref source, i), factor, even);
            odd = Vector.FusedMultiplyAdd(Vector.LoadUnsafe(ref source, i + width), factor, odd);
            even.StoreUnsafe(ref value, i);
            odd.StoreUnsafe(ref value, i + width);
            evenPeaks = Vector.Max(evenPeaks, MagnitudeBits(even));
            oddPeaks = Vector.Max(oddPeaks, MagnitudeBits(odd));
        }

        Vector<int> peaks = Vector.Max(evenPeaks, oddPeaks);
        int peak = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
            peak = Math.Max(peak, peaks[lane]);

        for (int j = (int)i; j < values.Length; j++)
        {
            values[j] = MathF.FusedMultiplyAdd(shape[j], -height, values[j]);
            peak = Math.Max(peak, MagnitudeBits(values[j]));
        }

        return peak;
    }

    /// <summary>Skips the vectors that lack the magnitude, and then looks at single values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOfMagnitude(Span<float> values, int bits)
    {
        ref float value = ref MemoryMarshal.GetReference(values);
        nuint width = (nuint)Vector<float>.Count;
        nuint length = (nuint)values.Length;
        Vector<int> wanted = new(bits);
        nuint i = 0;
        while (i + width <= length && !Vector.EqualsAny(MagnitudeBits(Vector.LoadUnsafe(ref value, i)), wanted))
            i += width;

        int index = (int)i;
        while (MagnitudeBits(values[index]) != bits)
            index++;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> MagnitudeBits(Vector<float> values) =>
        Vector.AsVectorInt32(values) & new Vector<int>(AllButSign);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MagnitudeBits(float value) => BitConverter.SingleToInt32Bits(value) & AllButSign;
}
