using Moho.Formats;
using Moho.Formats.Events;
using Moho.Formats.Packed;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>A file's headers, or why they could not be read.</summary>
/// <param name="Stamp">Changes when the file does.</param>
internal readonly record struct ScannedFile(string Path, long Stamp, Outcome<FileContents> Contents)
{
    public static ScannedFile Read(string path, long stamp, ReadOptions options = default) =>
        new(path, stamp, InputFiles.Read(path, stamp, options));

    /// <summary>An archive's members, or else the file itself.</summary>
    public IEnumerable<ScannedFile> Unpacked() =>
        Contents.Value is { Members.Count: > 0 } archive ? archive.Members.Select(MemberOf) : [this];

    private ScannedFile MemberOf(ArchiveMember member)
    {
        if (member.Contents is not null)
            return new(member.Path, Stamp, member.Contents);
        Skipped why = member.Fault is null ? InputFiles.UnknownFormat : new(SkipCause.UnreadableFile, member.Fault);
        return new(member.Path, Stamp, why);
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
    public static (IndexBatch Batch, List<ArchivedTrace> Traces) Of(IEnumerable<ScannedFile> files)
    {
        List<Earthquake> events = [];
        List<ChannelEpoch> channels = [];
        List<SkippedInput> skipped = [];
        List<string> assumptions = [];
        List<ArchivedTrace> traces = [];
        foreach (var (path, stamp, outcome) in files.SelectMany(file => file.Unpacked()))
        {
            if (outcome.IsSkipped)
            {
                skipped.Add(new(path, null, null, outcome.Skipped));
                continue;
            }

            FileContents contents = outcome.Value;
            events.AddRange(contents.Events);
            channels.AddRange(contents.Channels);
            foreach (string problem in contents.Problems)
                skipped.Add(new(path, null, null, new(SkipCause.UnreadableFile, problem)));
            assumptions.AddRange(contents.Assumptions.Select(assumption => $"{path}: {assumption}"));
            foreach (StoredTrace trace in contents.Traces)
            {
                Outcome<ChannelId> channel = RfFiles.Refusal(trace) ?? ChannelNames.Complete(trace);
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
            from.ReadList(() => ReadSkipped(from)),
            from.ReadList(from.ReadString)
        );
    }

    public byte[] Encode() => BinaryFields.ToBytes(Write);

    private static SkippedInput ReadSkipped(BinaryReader from)
    {
        string source = from.ReadString();
        Skipped why = new((SkipCause)from.ReadInt32(), from.ReadString());
        return new(source, null, null, why);
    }

    private static void WriteSkipped(BinaryWriter to, SkippedInput row)
    {
        to.Write(row.Source);
        to.Write((int)row.Why.Cause);
        to.Write(row.Why.Reason);
    }

    private void Write(BinaryWriter to)
    {
        to.WriteList(Events, to.Write);
        to.WriteList(Channels, to.Write);
        to.WriteList(Skipped, row => WriteSkipped(to, row));
        to.WriteList(Assumptions, to.Write);
    }
}
