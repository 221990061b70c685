using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>
/// A long file of one channel's equal-sized records in order of time, as in an SDS archive. A few records show what it
/// is, and bisection finds a window, so nearly all of it is never read. Only where a window turns out broken is the
/// whole file searched for the missing records.
/// </summary>
/// <param name="Count">What the file would hold without gaps.</param>
internal sealed record DayFile(
    string Path,
    ChannelId Channel,
    Instant Start,
    double SampleRateHz,
    long Count,
    int RecordLength
) : StoredTrace(Path, Channel, Start, SampleRateHz, Count)
{
    private const int MinRecords = 256;
    private const int Probes = 16;
    private const int HeaderLength = 256;

    /// <summary>Null for any other kind of file.</summary>
    public static FileContents? Skim(InputFile file)
    {
        MiniSeedRecord? first = MiniSeedRecord.Parse(file.Head);
        if (first is null || !first.IsReadable)
            return null;
        long records = file.Length / first.Length;
        if (records < MinRecords || file.Length % first.Length != 0)
            return null;

        MiniSeedRecord last = first;
        double estimatedSamples = 0;
        for (int probe = 1; probe <= Probes; probe++)
        {
            long index = (records - 1) * probe / Probes;
            MiniSeedRecord? record = RecordAt(file, index * first.Length);
            if (record is null || !IsLike(record, first) || record.Start <= last.Start)
                return null;
            last = record;
            estimatedSamples += (double)record.Count * records / Probes;
        }

        // Windows around many earthquakes, joined into one file, are mostly gap.
        long count = (long)Math.Round(last.Next.SecondsSince(first.Start) * first.SampleRateHz);
        if (estimatedSamples < count / 2.0)
            return null;
        DayFile trace = new(file.Path, first.Channel, first.Start, first.SampleRateHz, count, first.Length);
        return new($"miniSEED {first.Version}") { Traces = [trace] };
    }

    /// <summary>As far as the first gap.</summary>
    public override Trace Read(Instant from, Instant to)
    {
        using InputFile file = new(Path);
        Bookmark beforeWindow = new(Start, LastRecordBy(file, from) * RecordLength);
        MiniSeedTrace rest = new(Path, Channel, Start, SampleRateHz, Count, [beforeWindow], LastOffset: file.Length);
        return rest.Read(file, from, to);
    }

    public override IEnumerable<Trace> ReadPieces(Instant from, Instant to)
    {
        Trace run = Read(from, to);
        double missingAtStart = run.Start.SecondsSince(from > Start ? from : Start) * SampleRateHz;
        double missingAtEnd = (to < End ? to : End).SecondsSince(run.End) * SampleRateHz;
        if (missingAtStart < 2 && missingAtEnd < 2)
            return [run];

        using InputFile file = new(Path);
        IReadOnlyList<StoredTrace> all = MiniSeedReader.Read(file).Traces;
        var inWindow = all.Where(trace => trace.Channel == Channel && trace.Start <= to && trace.End >= from);
        return [.. inWindow.Select(trace => trace.Read(from, to))];
    }

    private static bool IsLike(MiniSeedRecord record, MiniSeedRecord first) =>
        record.IsReadable
        && record.Channel == first.Channel
        && record.Length == first.Length
        && record.HasRateOf(first);

    private static MiniSeedRecord? RecordAt(InputFile file, long offset) =>
        MiniSeedRecord.Parse(file.Read(offset, HeaderLength));

    /// <summary>The index of the last record that has begun by that time, or else of the first.</summary>
    private long LastRecordBy(InputFile file, Instant time)
    {
        long low = 0;
        long high = file.Length / RecordLength - 1;
        while (low < high)
        {
            long middle = (low + high + 1) / 2;
            if (RecordAt(file, middle * RecordLength)?.Start <= time)
                low = middle;
            else
                high = middle - 1;
        }

        return low;
    }
}
