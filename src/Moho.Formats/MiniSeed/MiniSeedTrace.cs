using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>When a record starts, and where in its file it lies.</summary>
internal readonly record struct Bookmark(Instant Time, long Offset);

/// <summary>
/// Records of one channel that follow on without a gap. Other channels' records may lie between them.
/// </summary>
/// <param name="Bookmarks">For some of the records, the first among them.</param>
/// <param name="LastOffset">Where the last record begins.</param>
internal sealed record MiniSeedTrace(
    string Path,
    ChannelId Channel,
    Instant Start,
    double SampleRateHz,
    long Count,
    Bookmark[] Bookmarks,
    long LastOffset
) : StoredTrace(Path, Channel, Start, SampleRateHz, Count)
{
    public override Trace Read(Instant from, Instant to)
    {
        using InputFile file = new(Path);
        return Read(file, from, to);
    }

    /// <summary>
    /// Time comes from the first record in the window, so a clock's slow drift does not add up over a day.
    /// </summary>
    public Trace Read(InputFile file, Instant from, Instant to)
    {
        Bookmark beforeWindow = Bookmarks.LastOrDefault(mark => mark.Time <= from, Bookmarks[0]);
        RecordScanner scanner = new(file, beforeWindow.Offset);
        Instant afterWindow = to.AddSeconds(1 / SampleRateHz);
        List<double> samples = [];
        Instant start = Start;
        MiniSeedRecord? last = null;
        while (last is null || last.Next < afterWindow)
        {
            MiniSeedRecord? record = scanner.Next();
            if (record is null || scanner.Offset > LastOffset)
                break;
            if (record.Channel != Channel || !record.IsReadable)
                continue;

            // To go on at a later record that happens to fit could splice two copies, or hide a step of the clock.
            if (last is not null && !record.Follows(last))
                break;

            last = record;
            if (record.Next <= from)
                continue;
            if (samples.Count == 0)
                start = record.Start;
            Limits.CheckSamples(samples.Count + record.Count);
            samples.AddRange(SampleDecoder.Decode(record, scanner.Bytes));
        }

        return new Trace(Channel, start, SampleRateHz, [.. samples]).Cut(from, to);
    }
}
