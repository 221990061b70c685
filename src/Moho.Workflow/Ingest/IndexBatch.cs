using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>A trace under its channel's full name, which the header alone may not give.</summary>
/// <param name="FileStamp">Changes when the file does.</param>
internal sealed record ArchivedTrace(ChannelId Channel, StoredTrace Stored, long FileStamp)
{
    public static byte[] Encode(IReadOnlyCollection<ArchivedTrace> traces) =>
        IndexBatch.Bytes(to => to.WriteList(traces, trace =>
            {
                to.Write(trace.Channel);
                to.Write(trace.Stored);
                to.Write(trace.FileStamp);
            }));

    public static ArchivedTrace[] Decode(byte[] bytes)
    {
        using BinaryReader from = new(new MemoryStream(bytes));
        return from.ReadList(() => new ArchivedTrace(from.ReadChannel(), from.ReadTrace(), from.ReadInt64()));
    }
}

/// <summary>What some files hold besides their traces.</summary>
internal sealed record IndexBatch(
    IReadOnlyList<Earthquake> Events,
    IReadOnlyList<ChannelEpoch> Channels,
    IReadOnlyList<SkippedInput> Skipped,
    IReadOnlyList<string> Assumptions
)
{
    public static (IndexBatch Batch, List<ArchivedTrace> Traces) Of(
        IEnumerable<(string Path, long Stamp, Outcome<FileContents> Outcome)> files
    )
    {
        List<Earthquake> events = [];
        List<ChannelEpoch> channels = [];
        List<SkippedInput> skipped = [];
        List<string> assumptions = [];
        List<ArchivedTrace> traces = [];
        foreach (var (path, stamp, (contents, why)) in files)
        {
            if (contents is null)
            {
                skipped.Add(new(path, null, null, why!));
                continue;
            }

            events.AddRange(contents.Events);
            channels.AddRange(contents.Channels);
            skipped.AddRange(
                contents.Problems.Select(problem => new SkippedInput(
                    path,
                    null,
                    null,
                    new(SkipCause.UnreadableFile, problem)
                ))
            );
            assumptions.AddRange(contents.Assumptions.Select(assumption => $"{path}: {assumption}"));
            foreach (StoredTrace trace in contents.Traces)
            {
                Outcome<ChannelId> channel = ChannelNames.Complete(trace);
                if (channel.IsSkipped)
                    skipped.Add(new(path, null, null, channel.Skipped));
                else
                    traces.Add(new(channel.Value, trace, stamp));
            }
        }

        return (new(events, channels, skipped, assumptions), traces);
    }

    public static IndexBatch Decode(byte[] bytes)
    {
        using BinaryReader from = new(new MemoryStream(bytes));
        return new(
            from.ReadList(from.ReadEarthquake),
            from.ReadList(from.ReadEpoch),
            from.ReadList(() =>
                new SkippedInput(from.ReadString(), null, null, new((SkipCause)from.ReadInt32(), from.ReadString()))
            ),
            from.ReadList(from.ReadString)
        );
    }

    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        MemoryStream bytes = new();
        using (BinaryWriter writer = new(bytes, System.Text.Encoding.UTF8))
            write(writer);
        return bytes.ToArray();
    }

    public byte[] Encode() =>
        Bytes(to =>
        {
            to.WriteList(Events, to.Write);
            to.WriteList(Channels, to.Write);
            to.WriteList(Skipped, row =>
            {
                to.Write(row.Source);
                to.Write((int)row.Why.Cause);
                to.Write(row.Why.Reason);
            });
            to.WriteList(Assumptions, to.Write);
        });
}
