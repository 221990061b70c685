using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Moho.Seismology.Stacking;

/// <summary>The inner loop of the bootstrap.</summary>
internal static class ResampleKernel
{
    /// <summary>
    /// So many resamples share each load of a row, which would otherwise take longer than the arithmetic.
    /// </summary>
    public const int AtOnce = 4;

    /// <summary>
    /// Sets <c>sums[b] = Σ counts[b][g] × rows[g]</c> for <see cref="AtOnce"/> resamples. Each argument
    /// holds its rows end to end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<float> rows, ReadOnlySpan<float> counts, Span<float> sums)
    {
        int groups = counts.Length / AtOnce;
        int length = sums.Length / AtOnce;
        int width = Vector<float>.Count;
        ref float input = ref MemoryMarshal.GetReference(rows[..(groups * length)]);
        ref float draws = ref MemoryMarshal.GetReference(counts);
        int i = 0;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            // Two vectors of each of the resamples a to d. As separate variables, they stay in registers.
            Vector<float> a0 = default;
            Vector<float> a1 = default;
            Vector<float> b0 = default;
            Vector<float> b1 = default;
            Vector<float> c0 = default;
            Vector<float> c1 = default;
            Vector<float> d0 = default;
            Vector<float> d1 = default;
            for (int g = 0; g < groups; g++)
            {
                ref float row = ref Unsafe.Add(ref input, g * length + i);
                ref float draw = ref Unsafe.Add(ref draws, g);
                Vector<float> first = Vector.LoadUnsafe(ref row);
                Vector<float> second = Vector.LoadUnsafe(ref row, (nuint)width);

                Vector<float> count = new(draw);
                a0 = Vector.MultiplyAddEstimate(first, count, a0);
                a1 = Vector.MultiplyAddEstimate(second, count, a1);
                count = new(Unsafe.Add(ref draw, groups));
                b0 = Vector.MultiplyAddEstimate(first, count, b0);
                b1 = Vector.MultiplyAddEstimate(second, count, b1);
                count = new(Unsafe.Add(ref draw, 2 * groups));
                c0 = Vector.MultiplyAddEstimate(first, count, c0);
                c1 = Vector.MultiplyAddEstimate(second, count, c1);
                count = new(Unsafe.Add(ref draw, 3 * groups));
                d0 = Vector.MultiplyAddEstimate(first, count, d0);
                d1 = Vector.MultiplyAddEstimate(second, count, d1);
            }

            Store(a0, a1, sums[i..]);
            Store(b0, b1, sums[(length + i)..]);
            Store(c0, c1, sums[(2 * length + i)..]);
            Store(d0, d1, sums[(3 * length + i)..]);
        }

        for (; i < length; i++)
        {
            for (int b = 0; b < AtOnce; b++)
            {
                float total = 0;
                for (int g = 0; g < groups; g++)
                    total += counts[b * groups + g] * rows[g * length + i];
                sums[b * length + i] = total;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<float> first, Vector<float> second, Span<float> to)
    {
        first.CopyTo(to);
        second.CopyTo(to[Vector<float>.Count..]);
    }
}
