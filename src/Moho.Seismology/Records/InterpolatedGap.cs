namespace Moho.Seismology.Records;

/// <summary>
/// Finds a gap that was bridged with a straight line. Quiet or smooth motion can also be straight to within rounding,
/// but it does not begin and end with a kink.
/// </summary>
internal static class InterpolatedGap
{
    private const double MinLengthS = 0.5;
    private const int MinSamples = 8;

    // A kink exceeds the rounding so many times. Noise can line up for a few samples, so a short line needs more.
    private const int LongSamples = 20;
    private const double KinkOfLongLine = 5;
    private const double KinkOfShortLine = 50;

    /// <summary>A kink is sought in so many samples at each end, as one may lie on the line by chance.</summary>
    private const int KinkSamples = 3;

    /// <summary>Twice the spacing of numbers in single precision, as a share of their size.</summary>
    private const double SinglePrecision = 2.4e-7;

    /// <summary>Null if the trace has no such gap.</summary>
    /// <param name="smallestStep">Between neighbouring samples: about one count, in the trace's unit.</param>
    /// <param name="peak">The largest size of a sample.</param>
    /// <param name="jump">One of the two kinks must exceed this, or the motion there is too weak to matter.</param>
    public static double? LengthS(Trace trace, double smallestStep, double peak, double jump)
    {
        double[] samples = trace.Samples;
        double rounding = smallestStep + SinglePrecision * peak;
        int shortest = (int)Math.Max(MinSamples, MinLengthS * trace.SampleRateHz);

        // Any line that is long enough holds one of these probes.
        int stride = shortest - 2;
        for (int probe = 1; probe < samples.Length - 1; probe += stride)
        {
            if (Bend(samples, probe) > rounding)
                continue;

            int first = probe - 1;
            while (first > 0 && Bend(samples, first) <= rounding)
                first--;
            int last = probe + 1;
            while (last < samples.Length - 1 && Bend(samples, last) <= rounding)
                last++;
            if (last - first + 1 >= shortest && IsBridge(samples, first, last, rounding, jump))
                return (last - first) / trace.SampleRateHz;
            probe = Math.Max(probe, last + 1 - stride);
        }

        return null;
    }

    private static bool IsBridge(double[] samples, int first, int last, double rounding, double jump)
    {
        double kinkIn = LargestBend(samples, first - KinkSamples + 1, first);
        double kinkOut = LargestBend(samples, last, last + KinkSamples - 1);
        double needed = rounding * (last - first + 1 >= LongSamples ? KinkOfLongLine : KinkOfShortLine);
        if (Math.Min(kinkIn, kinkOut) <= needed || Math.Max(kinkIn, kinkOut) <= jump)
            return false;

        // Small bends can add up to a curve.
        for (int i = first; i <= last; i++)
        {
            double onLine = double.Lerp(samples[first], samples[last], (double)(i - first) / (last - first));
            if (Math.Abs(samples[i] - onLine) > 2 * rounding)
                return false;
        }

        return true;
    }

    private static double LargestBend(double[] samples, int from, int to)
    {
        double largest = 0;
        for (int i = Math.Max(from, 1); i <= Math.Min(to, samples.Length - 2); i++)
            largest = Math.Max(largest, Bend(samples, i));
        return largest;
    }

    /// <summary>The size of the second difference.</summary>
    private static double Bend(double[] samples, int i) => Math.Abs(samples[i - 1] - 2 * samples[i] + samples[i + 1]);
}
