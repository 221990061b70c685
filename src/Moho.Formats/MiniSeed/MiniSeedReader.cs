using Moho.Formats.Sac;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>
/// miniSEED 2 and 3, and the data records of full SEED. Records that follow on within half a sample make one trace.
/// </summary>
internal static class MiniSeedReader
{
    /// <summary>
    /// A trace remembers the place of every so-manyth record, so that a window of a day file costs little more than
    /// itself.
    /// </summary>
    private const int RecordsPerBookmark = 64;

    /// <summary>Full SEED begins with a volume header, of kind V.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        Version3Header.BeginsAt(head)
        || (Version2Header.BeginsWithKind(head, "DRQMV"u8) && !SacHeader.Recognises(head))
        || MiniSeedRecord.Parse(head) is not null;

    public static FileContents Read(InputFile file)
    {
        RecordScanner scanner = new(file, 0);
        List<Run> runs = [];
        Dictionary<ChannelId, Run> open = [];
        HashSet<string> problems = [];
        int? version = null;
        while (scanner.Next() is { } record)
        {
            version ??= record.Version;
            if (!record.HasSamples)
                continue;
            if (!Enum.IsDefined(record.Encoding))
            {
                problems.Add(
                    $"{record.Channel} has records in encoding {(int)record.Encoding}, which Moho does not read."
                );
            }
            else if (record.Count > SampleDecoder.Capacity(record))
            {
                problems.Add($"{record.Channel} has records too short for their samples.");
            }
            else if (open.TryGetValue(record.Channel, out Run? run) && record.Follows(run.Last))
            {
                run.Add(record, scanner.Offset);
            }
            else
            {
                Run started = new(record);
                started.Add(record, scanner.Offset);
                runs.Add(started);
                open[record.Channel] = started;
            }
        }

        if (version is null)
        {
            throw new BadFileException(
                "The SEED file has no whole data record with a blockette 1000: it is dataless, cut short, "
                    + "or older than miniSEED."
            );
        }
        if (scanner.DamagedBytes > 0)
            problems.Add("Part of the miniSEED file is damaged or cut short. Its whole records were read.");
        return new($"miniSEED {version}")
        {
            Traces = [.. runs.Select(run => run.ToTrace(file.Path))],
            Problems = [.. problems],
        };
    }

    /// <summary>Records of one channel that follow on without a gap.</summary>
    private sealed class Run(MiniSeedRecord first)
    {
        private readonly List<Bookmark> _bookmarks = [];
        private long _records;
        private long _samples;
        private long _lastOffset;

        public MiniSeedRecord Last { get; private set; } = null!;

        public void Add(MiniSeedRecord record, long offset)
        {
            if (_records % RecordsPerBookmark == 0)
                _bookmarks.Add(new(record.Start, offset));
            _records++;
            _samples += record.Count;
            _lastOffset = offset;
            Last = record;
        }

        public MiniSeedTrace ToTrace(string path) =>
            new(path, first.Channel, first.Start, first.SampleRateHz, _samples, [.. _bookmarks], _lastOffset);
    }
}
