using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <param name="Bookmarks">The start and place of some of the records, the first among them.</param>
/// <param name="LastOffset">Where the last record begins.</param>
internal sealed record MiniSeedTrace(
    string Path,
    ChannelId Channel,
    Instant Start,
    double SampleRateHz,
    long Count,
    (Instant Time, long Offset)[] Bookmarks,
    long LastOffset
) : StoredTrace(Path, Channel, Start, SampleRateHz, Count)
{
    public override Trace Read(Instant from, Instant to)
    {
        using InputFile file = new(Path);
        return Read(file, from, to);
    }

    /// <summary>Time comes from the first record in the window, so a clock's slow drift does not add up over a day.</summary>
    public Trace Read(InputFile file, Instant from, Instant to)
    {
        RecordScanner scanner = new(file, Bookmarks.LastOrDefault(mark => mark.Time <= from, Bookmarks[0]).Offset);
        List<double> samples = [];
        Instant start = Start;
        for (
            MiniSeedRecord? last = null;
            (last is null || last.Next < to.AddSeconds(1 / SampleRateHz))
                && scanner.Next() is { } record
                && scanner.Offset <= LastOffset;

        )
        {
            if (record.Channel != Channel || !record.IsReadable || (last is not null && !record.Follows(last)))
                continue;
            last = record;
            if (record.Next <= from)
                continue;
            start = samples.Count == 0 ? record.Start : start;
            Limits.CheckSamples(samples.Count + record.Count);
            samples.AddRange(SampleDecoder.Decode(record, scanner.Bytes));
        }

        return new Trace(Channel, start, SampleRateHz, [.. samples]).Cut(from, to);
    }
}
