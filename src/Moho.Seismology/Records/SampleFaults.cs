using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Moho.Seismology.Records;

/// <summary>Finds samples that are not ground motion: NaN, a dead channel, clipping, or a filled gap.</summary>
internal static class SampleFaults
{
    // A flat stretch is a filled gap if it is at least this long by both measures.
    private const double MinGapS = 2;
    private const int MinGapSamples = 10;

    private const int MinClippedSamples = 6;

    // A step is a jump if it exceeds both so many of the trace's smallest step and this share of its range.
    private const double JumpInSmallestSteps = 5;
    private const double JumpShareOfRange = 1e-3;

    /// <summary>Null for a sound trace.</summary>
    public static Skipped? Find(Trace trace, string name)
    {
        double[] samples = trace.Samples;
        double low = TensorPrimitives.Min<double>(samples);
        double high = TensorPrimitives.Max<double>(samples);
        if (!double.IsFinite(high - low))
            return new(SkipCause.NotANumber, $"{name} has samples that are NaN or infinite.");
        if (low == high)
            return new(SkipCause.DeadChannel, $"{name} is dead: every sample is {low:G6}.");

        double smallestStep = SmallestStep(samples);
        double jump = Math.Max(JumpInSmallestSteps * smallestStep, JumpShareOfRange * (high - low));
        int clipped = 0;
        int end = 0;
        while (end < samples.Length)
        {
            int start = end;
            end = EndOfFlat(samples, start);
            int length = end - start;
            if (length < 2 || !IsAbrupt(samples, start, end, jump))
                continue;

            double value = samples[start];
            bool isAtLimit = value != 0 && (value == low || value == high);
            if (isAtLimit)
            {
                clipped += length;
            }
            else if (length >= Math.Max(MinGapSamples, MinGapS * trace.SampleRateHz))
            {
                double gapS = length / trace.SampleRateHz;
                return new(SkipCause.Gap, $"{name} has a gap of {gapS:0.#} s filled with {value:G6}.");
            }
        }

        if (clipped >= MinClippedSamples)
            return new(SkipCause.Clipped, $"{name} is clipped: {clipped} samples sit at its extreme value.");

        double peak = Math.Max(Math.Abs(low), Math.Abs(high));
        if (InterpolatedGap.LengthS(trace, smallestStep, peak, jump) is { } lineS)
            return new(SkipCause.Gap, $"{name} has a gap of {lineS:0.#} s filled with a straight line.");
        return null;
    }

    private static double SmallestStep(double[] samples)
    {
        double smallest = double.PositiveInfinity;
        for (int i = 1; i < samples.Length; i++)
        {
            double step = Math.Abs(samples[i] - samples[i - 1]);
            if (step > 0 && step < smallest)
                smallest = step;
        }

        return smallest;
    }

    /// <summary>The index of the next sample with another value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfFlat(double[] samples, int start)
    {
        int end = start + 1;
        while (end < samples.Length && samples[end] == samples[start])
            end++;
        return end;
    }

    /// <summary>
    /// Whether a flat stretch begins or ends with a jump, as a clipped or filled one does. Equal samples are normal in
    /// quiet, coarsely digitised data and in noise-free synthetics, but there the signal eases onto the flat.
    /// </summary>
    private static bool IsAbrupt(double[] samples, int start, int end, double jump)
    {
        bool jumpsIn = start > 0 && Math.Abs(samples[start - 1] - samples[start]) > jump;
        bool jumpsOut = end < samples.Length && Math.Abs(samples[end] - samples[start]) > jump;
        return jumpsIn || jumpsOut;
    }
}
