using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Moho.Seismology.Deconvolution;

/// <summary>The inner loop of iterative deconvolution.</summary>
internal static class SpikeKernel
{
    /// <summary>Does <c>values −= height × shape</c> and returns the first index of the largest magnitude that remains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int SubtractAndFindPeak(Span<float> values, ReadOnlySpan<float> shape, float height)
    {
        shape = shape[..values.Length];
        ref float value = ref MemoryMarshal.GetReference(values);
        ref float offset = ref MemoryMarshal.GetReference(shape);
        nuint width = (nuint)Vector<float>.Count,
            length = (nuint)values.Length,
            i = 0;

        // Magnitudes are compared as integers, which order as floats without their sign do, and have a one-cycle maximum.
        Vector<float> factor = new(-height);
        Vector<int> unsigned = new(int.MaxValue),
            even = Vector<int>.Zero,
            odd = Vector<int>.Zero;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            Vector<float> a = Vector.FusedMultiplyAdd(
                Vector.LoadUnsafe(ref offset, i),
                factor,
                Vector.LoadUnsafe(ref value, i)
            );
            Vector<float> b = Vector.FusedMultiplyAdd(
                Vector.LoadUnsafe(ref offset, i + width),
                factor,
                Vector.LoadUnsafe(ref value, i + width)
            );
            a.StoreUnsafe(ref value, i);
            b.StoreUnsafe(ref value, i + width);
            even = Vector.Max(even, Vector.AsVectorInt32(a) & unsigned);
            odd = Vector.Max(odd, Vector.AsVectorInt32(b) & unsigned);
        }

        even = Vector.Max(even, odd);
        int peak = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
            peak = Math.Max(peak, even[lane]);
        for (int j = (int)i; j < values.Length; j++)
        {
            values[j] = MathF.FusedMultiplyAdd(shape[j], -height, values[j]);
            peak = Math.Max(peak, BitConverter.SingleToInt32Bits(values[j]) & int.MaxValue);
        }

        Vector<int> wanted = new(peak);
        i = 0;
        while (
            i + width <= length
            && !Vector.EqualsAny(Vector.AsVectorInt32(Vector.LoadUnsafe(ref value, i)) & unsigned, wanted)
        )
        {
            i += width;
        }
        int index = (int)i;
        while ((BitConverter.SingleToInt32Bits(values[index]) & int.MaxValue) != peak)
            index++;
        return index;
    }
}
