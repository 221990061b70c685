using Moho.Formats.Events;
using Moho.Formats.Hdf5;
using Moho.Formats.MiniSeed;
using Moho.Formats.Packed;
using Moho.Formats.Sac;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>
/// What was read from headers, as bytes, so that a large input's index can lie on disk. Only the build that wrote the
/// bytes reads them. Each writer is followed by its reader, which takes the fields in the same order.
/// </summary>
internal static class HeaderCodec
{
    private enum TraceKind : byte
    {
        Sac,
        DayFile,
        MiniSeed,
        Hdf5,
    }

    public static void Write(this BinaryWriter to, StoredTrace trace)
    {
        var packed = trace as PackedTrace;
        to.WriteText(packed?.Address);
        to.WriteUnpacked(packed?.Inner ?? trace);
    }

    public static StoredTrace ReadTrace(this BinaryReader from)
    {
        string? address = from.ReadText();
        StoredTrace trace = from.ReadUnpacked();
        return address is null ? trace : PackedTrace.Of(trace, address);
    }

    private static void WriteUnpacked(this BinaryWriter to, StoredTrace trace)
    {
        to.Write(trace.Path);
        to.Write(trace.Channel);
        to.Write(trace.Start);
        to.Write(trace.SampleRateHz);
        to.Write(trace.Count);
        switch (trace)
        {
            case SacTrace sac:
                to.Write((byte)TraceKind.Sac);
                to.Write(sac.BigEndian);
                to.Write(sac.Context);
                break;
            case DayFile day:
                to.Write((byte)TraceKind.DayFile);
                to.Write7BitEncodedInt(day.RecordLength);
                break;
            case MiniSeedTrace run:
                to.Write((byte)TraceKind.MiniSeed);
                to.WriteList(run.Bookmarks, to.Write);
                to.Write7BitEncodedInt64(run.LastOffset);
                break;
            case Hdf5Trace stored:
                to.Write((byte)TraceKind.Hdf5);
                to.Write(stored.Dataset);
                to.Write(stored.Context);
                break;
            default:
                throw new NotSupportedException($"{trace.GetType()} cannot be indexed.");
        }
    }

    private static StoredTrace ReadUnpacked(this BinaryReader from)
    {
        string path = from.ReadString();
        ChannelId channel = from.ReadChannel();
        Instant start = from.ReadInstant();
        double rateHz = from.ReadDouble();
        long count = from.ReadInt64();
        switch ((TraceKind)from.ReadByte())
        {
            case TraceKind.Sac:
                bool bigEndian = from.ReadBoolean();
                return new SacTrace(path, channel, start, rateHz, count, bigEndian) { Context = from.ReadContext() };
            case TraceKind.DayFile:
                int recordLength = from.Read7BitEncodedInt();
                return new DayFile(path, channel, start, rateHz, count, recordLength);
            case TraceKind.Hdf5:
                string dataset = from.ReadString();
                return new Hdf5Trace(path, channel, start, rateHz, count, dataset) { Context = from.ReadContext() };
            default:
                Bookmark[] bookmarks = from.ReadList(from.ReadBookmark);
                long lastOffset = from.Read7BitEncodedInt64();
                return new MiniSeedTrace(path, channel, start, rateHz, count, bookmarks, lastOffset);
        }
    }

    public static void Write(this BinaryWriter to, ChannelId channel)
    {
        to.Write(channel.Station.Network);
        to.Write(channel.Station.Code);
        to.Write(channel.Location);
        to.Write(channel.Code);
    }

    public static ChannelId ReadChannel(this BinaryReader from)
    {
        StationId station = new(Network: from.ReadString(), Code: from.ReadString());
        return new(station, Location: from.ReadString(), Code: from.ReadString());
    }

    private static void Write(this BinaryWriter to, Bookmark bookmark)
    {
        to.Write(bookmark.Time);
        to.Write7BitEncodedInt64(bookmark.Offset);
    }

    private static Bookmark ReadBookmark(this BinaryReader from) =>
        new(Time: from.ReadInstant(), Offset: from.Read7BitEncodedInt64());

    private static void Write(this BinaryWriter to, TraceContext context)
    {
        to.WriteEventFields(context);
        to.WriteSensorFields(context);
        to.Write(context.Rf is not null);
        if (context.Rf is not null)
            to.Write(context.Rf);
    }

    private static TraceContext ReadContext(this BinaryReader from)
    {
        TraceContext context = from.ReadSensorFields(from.ReadEventFields());
        return from.ReadBoolean() ? context with { Rf = from.ReadRf() } : context;
    }

    private static void Write(this BinaryWriter to, RfHeader rf)
    {
        to.Write((byte)rf.Dialect);
        to.Write(rf.Component);
        to.Write(rf.P);
        to.Write(rf.Dated);
        to.WriteNumber(rf.Slowness?.SecondsPerKm);
        to.WriteNumber(rf.Gaussian);
        to.WriteNumber(rf.FitPercent);
        to.WriteNumber(rf.Snr);
        to.WriteNumber(rf.BackAzimuthDeg);
        to.WriteNumber(rf.DistanceDeg);
        to.WriteText(rf.Phase);
        to.WriteText(rf.Moveout);
        to.WriteTime(rf.RecordOrigin);
    }

    private static RfHeader ReadRf(this BinaryReader from) =>
        new(
            Dialect: (RfDialect)from.ReadByte(),
            Component: from.ReadChar(),
            P: from.ReadInstant(),
            Dated: from.ReadBoolean(),
            Slowness: from.ReadNumber() is { } secondsPerKm ? new(secondsPerKm) : null,
            Gaussian: from.ReadNumber(),
            FitPercent: from.ReadNumber(),
            Snr: from.ReadNumber(),
            BackAzimuthDeg: from.ReadNumber(),
            DistanceDeg: from.ReadNumber(),
            Phase: from.ReadText(),
            Moveout: from.ReadText()
        )
        {
            RecordOrigin = from.ReadTime(),
        };
}
