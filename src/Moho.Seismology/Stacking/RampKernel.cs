using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Moho.Seismology.Stacking;

/// <summary>The inner loop of H-κ stacking. A phase's delay is proportional to H, so a row of the grid reads an RF along a ramp.</summary>
internal static class RampKernel
{
    /// <summary>Does <c>row[i] += weight × samples(first + i × step)</c>, interpolating linearly. Positions outside the samples add nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<float> row, ReadOnlySpan<float> samples, float first, float step, float weight)
    {
        int i = 0;

        // With a step under one sample, a vector's positions fall among as many consecutive samples: a load and a shuffle replace a gather.
        if (first >= 0 && step is >= 0 and <= 0.99f)
        {
            ref float output = ref MemoryMarshal.GetReference(row);
            ref float input = ref MemoryMarshal.GetReference(samples);
            if (Vector256.IsHardwareAccelerated)
            {
                Vector256<float> ramp = Vector256<float>.Indices * step,
                    scale = Vector256.Create(weight);
                for (float start; i + 8 <= row.Length && (start = first + i * step) < samples.Length - 9; i += 8)
                {
                    int offset = float.ConvertToIntegerNative<int>(start);
                    Vector256<float> position = ramp + Vector256.Create(start - offset);
                    Vector256<int> index = Vector256.ConvertToInt32Native(position);
                    Vector256<float> left = Vector256.ShuffleNative(
                        Vector256.LoadUnsafe(ref input, (nuint)offset),
                        index
                    );
                    Vector256<float> right = Vector256.ShuffleNative(
                        Vector256.LoadUnsafe(ref input, (nuint)offset + 1),
                        index
                    );
                    Vector256<float> value = Vector256.MultiplyAddEstimate(
                        right - left,
                        position - Vector256.ConvertToSingle(index),
                        left
                    );
                    Vector256
                        .MultiplyAddEstimate(value, scale, Vector256.LoadUnsafe(ref output, (nuint)i))
                        .StoreUnsafe(ref output, (nuint)i);
                }
            }

            Vector128<float> shortRamp = Vector128<float>.Indices * step;
            for (
                float start;
                Vector128.IsHardwareAccelerated
                    && i + 4 <= row.Length
                    && (start = first + i * step) < samples.Length - 5;
                i += 4
            )
            {
                int offset = (int)start;
                Vector128<float> position = shortRamp + Vector128.Create(start - offset);
                Vector128<int> index = Vector128.ConvertToInt32Native(position);
                Vector128<float> left = Vector128.ShuffleNative(Vector128.LoadUnsafe(ref input, (nuint)offset), index);
                Vector128<float> right = Vector128.ShuffleNative(
                    Vector128.LoadUnsafe(ref input, (nuint)offset + 1),
                    index
                );
                Vector128<float> value = left + (right - left) * (position - Vector128.ConvertToSingle(index));
                (Vector128.LoadUnsafe(ref output, (nuint)i) + value * weight).StoreUnsafe(ref output, (nuint)i);
            }
        }

        for (; i < row.Length; i++)
        {
            float position = first + i * step;
            int index = (int)position;
            if (position >= 0 && index < samples.Length - 1)
                row[i] += weight * (samples[index] + (samples[index + 1] - samples[index]) * (position - index));
        }
    }
}
