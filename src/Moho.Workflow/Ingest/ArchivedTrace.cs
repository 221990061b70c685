using Moho.Formats;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>A trace under its channel's full name, which the header alone may not give.</summary>
/// <param name="FileStamp">Changes when the file does.</param>
internal sealed record ArchivedTrace(ChannelId Channel, StoredTrace Stored, long FileStamp)
{
    public static byte[] Encode(IReadOnlyCollection<ArchivedTrace> traces) =>
        BinaryFields.ToBytes(to => to.WriteList(traces, trace => trace.Write(to)));

    public static ArchivedTrace[] Decode(byte[] bytes)
    {
        using BinaryReader from = new(new MemoryStream(bytes));
        return from.ReadList(() => Read(from));
    }

    /// <summary>The same trace, under this name for its station.</summary>
    public ArchivedTrace At(StationId station) =>
        Channel.Station == station ? this : new(Channel with { Station = station }, Stored, FileStamp);

    private static ArchivedTrace Read(BinaryReader from) => new(from.ReadChannel(), from.ReadTrace(), from.ReadInt64());

    private void Write(BinaryWriter to)
    {
        to.Write(Channel);
        to.Write(Stored);
        to.Write(FileStamp);
    }
}
