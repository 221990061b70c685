namespace Moho.Seismology.Records;

/// <summary>One channel's samples without a gap, as recorded. Doubles hold every 32-bit count exactly.</summary>
public sealed record Trace(ChannelId Channel, Instant Start, double SampleRateHz, double[] Samples)
{
    /// <summary>The time of the last sample.</summary>
    public Instant End => Start.AddSeconds((Samples.Length - 1) / SampleRateHz);

    /// <summary>The samples from one time to another, and one more at each end where there is one.</summary>
    internal Trace Cut(Instant from, Instant to)
    {
        var (first, count) = Overlap(Start, SampleRateHz, Samples.Length, from, to);
        return this with { Start = Start.AddSeconds(first / SampleRateHz), Samples = Samples[first..(first + count)] };
    }

    /// <summary>Which of so many samples <see cref="Cut"/> would keep.</summary>
    internal static (int First, int Count) Overlap(
        Instant start,
        double sampleRateHz,
        long count,
        Instant from,
        Instant to
    )
    {
        int first = (int)Math.Clamp(Math.Floor(from.SecondsSince(start) * sampleRateHz), 0, count);
        int end = (int)Math.Clamp(Math.Ceiling(to.SecondsSince(start) * sampleRateHz) + 1, first, count);
        return (first, end - first);
    }
}
