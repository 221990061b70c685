using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>
/// A long file of one channel's equal-sized records in order of time, as in an SDS archive. A few records show what it is, and bisection
/// finds a window, so nearly all of it is never read. Only where a window turns out broken is the whole file searched for the missing records.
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
    private const int MinRecords = 256,
        Probes = 16,
        HeaderLength = 256;

    /// <summary>Null for any other kind of file.</summary>
    public static FileContents? Skim(InputFile file)
    {
        if (
            MiniSeedRecord.Parse(file.Head) is not { IsReadable: true } first
            || file.Length % first.Length != 0
            || file.Length / first.Length is not (>= MinRecords and var records)
        )
        {
            return null;
        }
        MiniSeedRecord last = first;
        double samples = 0;
        for (int probe = 1; probe <= Probes; probe++)
        {
            if (
                RecordAt(file, (records - 1) * probe / Probes * first.Length) is not { IsReadable: true } record
                || (record.Channel, record.Length) != (first.Channel, first.Length)
                || Math.Abs(record.SampleRateHz / first.SampleRateHz - 1) > 1e-4
                || record.Start <= last.Start
            )
            {
                return null;
            }

            (last, samples) = (record, samples + (double)record.Count * records / Probes);
        }

        // Windows around many earthquakes, joined into one file, are mostly gap.
        long span = (long)Math.Round(last.Next.SecondsSince(first.Start) * first.SampleRateHz);
        return samples < span / 2.0
            ? null
            : new($"miniSEED {first.Version}")
            {
                Traces = [new DayFile(file.Path, first.Channel, first.Start, first.SampleRateHz, span, first.Length)],
            };
    }

    /// <summary>As far as the first gap.</summary>
    public override Trace Read(Instant from, Instant to)
    {
        using InputFile file = new(Path);
        long low = 0,
            high = file.Length / RecordLength - 1;
        while (low < high)
        {
            long middle = (low + high + 1) / 2;
            (low, high) = RecordAt(file, middle * RecordLength)?.Start <= from ? (middle, high) : (low, middle - 1);
        }

        return new MiniSeedTrace(
            Path,
            Channel,
            Start,
            SampleRateHz,
            Count,
            [(Start, low * RecordLength)],
            file.Length
        ).Read(file, from, to);
    }

    public override IEnumerable<Trace> ReadPieces(Instant from, Instant to)
    {
        Trace run = Read(from, to);
        Instant first = from > Start ? from : Start,
            last = to < End ? to : End;
        if (run.Start.SecondsSince(first) * SampleRateHz < 2 && last.SecondsSince(run.End) * SampleRateHz < 2)
            return [run];
        using InputFile file = new(Path);
        return
        [
            .. MiniSeedReader
                .Read(file)
                .Traces.Where(trace => trace.Channel == Channel && trace.Start <= to && trace.End >= from)
                .Select(trace => trace.Read(from, to)),
        ];
    }

    private static MiniSeedRecord? RecordAt(InputFile file, long offset) =>
        MiniSeedRecord.Parse(file.Read(offset, HeaderLength));
}
