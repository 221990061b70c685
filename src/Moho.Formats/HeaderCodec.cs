using Moho.Formats.MiniSeed;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;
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
    }

    public static void Write(this BinaryWriter to, StoredTrace trace)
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
            default:
                throw new NotSupportedException($"{trace.GetType()} cannot be indexed.");
        }
    }

    public static StoredTrace ReadTrace(this BinaryReader from)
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
            default:
                Bookmark[] bookmarks = from.ReadList(from.ReadBookmark);
                long lastOffset = from.Read7BitEncodedInt64();
                return new MiniSeedTrace(path, channel, start, rateHz, count, bookmarks, lastOffset);
        }
    }

    public static void Write(this BinaryWriter to, Earthquake quake)
    {
        to.Write(quake.Origin);
        to.WritePosition(quake.Epicentre);
        to.Write(quake.DepthKm);
        to.WriteNumber(quake.Magnitude);
    }

    public static Earthquake ReadEarthquake(this BinaryReader from) =>
        new(
            Origin: from.ReadInstant(),
            Epicentre: from.ReadPosition() ?? Position.Unknown,
            DepthKm: from.ReadDouble(),
            Magnitude: from.ReadNumber()
        );

    public static void Write(this BinaryWriter to, ChannelEpoch epoch)
    {
        to.Write(epoch.Channel);
        to.Write(epoch.Start);
        to.Write(epoch.End);
        to.WritePosition(epoch.Position);
        to.WriteNumber(epoch.AzimuthDeg);
        to.WriteNumber(epoch.DipDeg);
        to.WriteNumber(epoch.Sensitivity);
        to.WriteNumber(epoch.ElevationM);
        to.WriteNumber(epoch.SensorDepthM);
    }

    public static ChannelEpoch ReadEpoch(this BinaryReader from) =>
        new(
            Channel: from.ReadChannel(),
            Start: from.ReadInstant(),
            End: from.ReadInstant(),
            Position: from.ReadPosition() ?? Position.Unknown
        )
        {
            AzimuthDeg = from.ReadNumber(),
            DipDeg = from.ReadNumber(),
            Sensitivity = from.ReadNumber(),
            ElevationM = from.ReadNumber(),
            SensorDepthM = from.ReadNumber(),
        };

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
        to.WritePosition(context.Station);
        to.WriteNumber(context.ElevationM);
        to.WriteNumber(context.SensorDepthM);
        to.WriteNumber(context.AzimuthDeg);
        to.WriteNumber(context.DipDeg);
        to.WritePosition(context.Epicentre);
        to.WriteNumber(context.Depth);
        to.WriteNumber(context.Magnitude);
        to.WriteTime(context.Origin);
        to.WriteTime(context.PickedP);
        to.WriteTime(context.Reference);
        to.Write(context.Rf is not null);
        if (context.Rf is not null)
            to.Write(context.Rf);
    }

    private static TraceContext ReadContext(this BinaryReader from) =>
        new()
        {
            Station = from.ReadPosition(),
            ElevationM = from.ReadNumber(),
            SensorDepthM = from.ReadNumber(),
            AzimuthDeg = from.ReadNumber(),
            DipDeg = from.ReadNumber(),
            Epicentre = from.ReadPosition(),
            Depth = from.ReadNumber(),
            Magnitude = from.ReadNumber(),
            Origin = from.ReadTime(),
            PickedP = from.ReadTime(),
            Reference = from.ReadTime(),
            Rf = from.ReadBoolean() ? from.ReadRf() : null,
        };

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
        );
}
