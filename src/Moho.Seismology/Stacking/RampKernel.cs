using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The inner loop of H-κ stacking. A phase's delay is proportional to H, so a row of the grid reads an RF
/// along a ramp.
/// </summary>
internal static class RampKernel
{
    /// <summary>
    /// With a step under one sample, a vector's positions fall among as many consecutive samples: a load and a shuffle
    /// replace a gather.
    /// </summary>
    private const float MaxVectorStep = 0.99f;

    /// <summary>
    /// Does <c>row[i] += weight × samples(first + i × step)</c>, interpolating linearly. Positions outside
    /// the samples add nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<float> row, ReadOnlySpan<float> samples, float first, float step, float weight)
    {
        Ramp ramp = new(first, step, weight);
        int done = 0;
        if (first >= 0 && step is >= 0 and <= MaxVectorStep)
        {
            if (Vector256.IsHardwareAccelerated)
                done = AddEights(row, samples, ramp);
            if (Vector128.IsHardwareAccelerated)
                done = AddFours(row, samples, ramp, done);
        }

        for (int i = done; i < row.Length; i++)
        {
            float position = first + i * step;
            int index = (int)position;
            if (position >= 0 && index < samples.Length - 1)
                row[i] += weight * (samples[index] + (samples[index + 1] - samples[index]) * (position - index));
        }
    }

    /// <summary>Goes on while a whole vector fits in the row and in the samples. Returns the cells done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddEights(Span<float> row, ReadOnlySpan<float> samples, Ramp ramp)
    {
        const int Lanes = 8;
        ref float output = ref MemoryMarshal.GetReference(row);
        ref float input = ref MemoryMarshal.GetReference(samples);
        Vector256<float> laneSteps = Vector256<float>.Indices * ramp.Step;
        Vector256<float> weight = Vector256.Create(ramp.Weight);
        int i = 0;
        for (; i + Lanes <= row.Length; i += Lanes)
        {
            float start = ramp.First + i * ramp.Step;
            if (start >= samples.Length - (Lanes + 1))
                break;

            int offset = float.ConvertToIntegerNative<int>(start);
            Vector256<float> position = laneSteps + Vector256.Create(start - offset);
            Vector256<int> index = Vector256.ConvertToInt32Native(position);
            Vector256<float> fraction = position - Vector256.ConvertToSingle(index);
            Vector256<float> left = Vector256.ShuffleNative(Vector256.LoadUnsafe(ref input, (nuint)offset), index);
            Vector256<float> right = Vector256.ShuffleNative(Vector256.LoadUnsafe(ref input, (nuint)offset + 1), index);
            Vector256<float> value = Vector256.MultiplyAddEstimate(right - left, fraction, left);
            Vector256<float> cells = Vector256.LoadUnsafe(ref output, (nuint)i);
            Vector256.MultiplyAddEstimate(value, weight, cells).StoreUnsafe(ref output, (nuint)i);
        }

        return i;
    }

    /// <summary>As <see cref="AddEights"/>, after the cells that are done already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddFours(Span<float> row, ReadOnlySpan<float> samples, Ramp ramp, int done)
    {
        const int Lanes = 4;
        ref float output = ref MemoryMarshal.GetReference(row);
        ref float input = ref MemoryMarshal.GetReference(samples);
        Vector128<float> laneSteps = Vector128<float>.Indices * ramp.Step;
        int i = done;
        for (; i + Lanes <= row.Length; i += Lanes)
        {
            float start = ramp.First + i * ramp.Step;
            if (start >= samples.Length - (Lanes + 1))
                break;

            int offset = (int)start;
            Vector128<float> position = laneSteps + Vector128.Create(start - offset);
            Vector128<int> index = Vector128.ConvertToInt32Native(position);
            Vector128<float> fraction = position - Vector128.ConvertToSingle(index);
            Vector128<float> left = Vector128.ShuffleNative(Vector128.LoadUnsafe(ref input, (nuint)offset), index);
            Vector128<float> right = Vector128.ShuffleNative(Vector128.LoadUnsafe(ref input, (nuint)offset + 1), index);
            Vector128<float> value = left + (right - left) * fraction;
            Vector128<float> cells = Vector128.LoadUnsafe(ref output, (nuint)i);
            (cells + value * ramp.Weight).StoreUnsafe(ref output, (nuint)i);
        }

        return i;
    }

    /// <summary>Where in the samples a row starts, how far it moves for each cell, and their weight.</summary>
    private readonly record struct Ramp(float First, float Step, float Weight);
}
