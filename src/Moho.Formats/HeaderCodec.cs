using Moho.Formats.MiniSeed;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>What was read from headers, as bytes, so that a large input's index can lie on disk. Only the build that wrote the bytes reads them.</summary>
internal static class HeaderCodec
{
    public static void Write(this BinaryWriter to, StoredTrace trace)
    {
        to.Write(trace.Path);
        to.Write(trace.Channel);
        to.Write(trace.Start.UnixNanoseconds);
        to.Write(trace.SampleRateHz);
        to.Write(trace.Count);
        (char kind, long[] layout) = trace switch
        {
            SacTrace sac => ('S', new[] { sac.BigEndian ? 1L : 0 }),
            DayFile day => ('D', [day.RecordLength]),
            MiniSeedTrace run => (
                'M',
                [run.LastOffset, .. run.Bookmarks.SelectMany(mark => new[] { mark.Time.UnixNanoseconds, mark.Offset })]
            ),
            _ => throw new NotSupportedException($"{trace.GetType()} cannot be indexed."),
        };
        to.Write(kind);
        to.WriteList(layout, to.Write7BitEncodedInt64);
        to.WriteOptional(ReferenceEquals(trace.Context, TraceContext.None) ? null : trace.Context, to.Write);
    }

    public static StoredTrace ReadTrace(this BinaryReader from)
    {
        var (path, channel, start, rate, count) = (
            from.ReadString(),
            from.ReadChannel(),
            new Instant(from.ReadInt64()),
            from.ReadDouble(),
            from.ReadInt64()
        );
        var (kind, layout, context) = (
            from.ReadChar(),
            from.ReadList(from.Read7BitEncodedInt64),
            from.ReadBoolean() ? from.ReadContext() : TraceContext.None
        );
        return kind switch
        {
            'S' => new SacTrace(path, channel, start, rate, count, layout[0] == 1) { Context = context },
            'D' => new DayFile(path, channel, start, rate, count, (int)layout[0]),
            _ => new MiniSeedTrace(
                path,
                channel,
                start,
                rate,
                count,
                [.. layout.Skip(1).Chunk(2).Select(mark => (new Instant(mark[0]), mark[1]))],
                layout[0]
            ),
        };
    }

    public static void Write(this BinaryWriter to, Earthquake quake)
    {
        to.Write(quake.Origin.UnixNanoseconds);
        to.WriteNumbers(quake.Epicentre.Latitude, quake.Epicentre.Longitude, quake.DepthKm, quake.Magnitude);
    }

    public static Earthquake ReadEarthquake(this BinaryReader from) =>
        new(new(from.ReadInt64()), from.ReadPosition(), from.ReadDouble(), from.ReadNumber());

    public static void Write(this BinaryWriter to, ChannelEpoch epoch)
    {
        to.Write(epoch.Channel);
        to.WriteTimes(epoch.Start, epoch.End);
        to.WriteNumbers(
            epoch.Position.Latitude,
            epoch.Position.Longitude,
            epoch.AzimuthDeg,
            epoch.DipDeg,
            epoch.Sensitivity,
            epoch.ElevationM,
            epoch.SensorDepthM
        );
    }

    public static ChannelEpoch ReadEpoch(this BinaryReader from) =>
        new(
            from.ReadChannel(),
            new(from.ReadInt64()),
            new(from.ReadInt64()),
            from.ReadPosition(),
            from.ReadNumber(),
            from.ReadNumber(),
            from.ReadNumber()
        )
        {
            ElevationM = from.ReadNumber(),
            SensorDepthM = from.ReadNumber(),
        };

    public static void Write(this BinaryWriter to, ChannelId channel)
    {
        foreach (
            string code in (ReadOnlySpan<string>)
                [channel.Station.Network, channel.Station.Code, channel.Location, channel.Code]
        )
        {
            to.Write(code);
        }
    }

    public static ChannelId ReadChannel(this BinaryReader from) =>
        new(new(from.ReadString(), from.ReadString()), from.ReadString(), from.ReadString());

    public static void WriteList<T>(this BinaryWriter to, IReadOnlyCollection<T> items, Action<T> write)
    {
        to.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
            write(item);
    }

    public static T[] ReadList<T>(this BinaryReader from, Func<T> read)
    {
        var items = new T[from.Read7BitEncodedInt()];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    private static void Write(this BinaryWriter to, TraceContext context)
    {
        to.WriteNumbers(
            context.Station?.Latitude,
            context.Station?.Longitude,
            context.Epicentre?.Latitude,
            context.Epicentre?.Longitude,
            context.AzimuthDeg,
            context.DipDeg,
            context.Depth,
            context.Magnitude,
            context.ElevationM,
            context.SensorDepthM
        );
        to.WriteTimes(context.Origin, context.PickedP, context.Reference);
        to.WriteOptional(context.Rf, to.Write);
    }

    private static TraceContext ReadContext(this BinaryReader from) =>
        new()
        {
            Station = from.ReadPosition() is { IsValid: true } station ? station : null,
            Epicentre = from.ReadPosition() is { IsValid: true } epicentre ? epicentre : null,
            AzimuthDeg = from.ReadNumber(),
            DipDeg = from.ReadNumber(),
            Depth = from.ReadNumber(),
            Magnitude = from.ReadNumber(),
            ElevationM = from.ReadNumber(),
            SensorDepthM = from.ReadNumber(),
            Origin = from.ReadTime(),
            PickedP = from.ReadTime(),
            Reference = from.ReadTime(),
            Rf = from.ReadBoolean() ? from.ReadRf() : null,
        };

    private static void Write(this BinaryWriter to, RfHeader rf)
    {
        to.Write((byte)rf.Dialect);
        to.Write(rf.Component);
        to.WriteTimes(rf.P);
        to.Write(rf.Dated);
        to.WriteNumbers(
            rf.Slowness?.SecondsPerKm,
            rf.Gaussian,
            rf.FitPercent,
            rf.Snr,
            rf.BackAzimuthDeg,
            rf.DistanceDeg
        );
        to.WriteOptional(rf.Phase, to.Write);
        to.WriteOptional(rf.Moveout, to.Write);
    }

    private static RfHeader ReadRf(this BinaryReader from) =>
        new(
            (RfDialect)from.ReadByte(),
            from.ReadChar(),
            new(from.ReadInt64()),
            from.ReadBoolean(),
            from.ReadNumber() is { } slowness ? new(slowness) : null,
            from.ReadNumber(),
            from.ReadNumber(),
            from.ReadNumber(),
            from.ReadNumber(),
            from.ReadNumber(),
            from.ReadBoolean() ? from.ReadString() : null,
            from.ReadBoolean() ? from.ReadString() : null
        );

    private static void WriteOptional<T>(this BinaryWriter to, T? value, Action<T> write)
        where T : class
    {
        to.Write(value is not null);
        if (value is not null)
            write(value);
    }

    private static void WriteNumbers(this BinaryWriter to, params ReadOnlySpan<double?> numbers)
    {
        foreach (double? number in numbers)
            to.Write(number ?? double.NaN);
    }

    private static double? ReadNumber(this BinaryReader from) =>
        from.ReadDouble() is not double.NaN and var number ? number : null;

    private static Position ReadPosition(this BinaryReader from) => new(from.ReadDouble(), from.ReadDouble());

    private static void WriteTimes(this BinaryWriter to, params ReadOnlySpan<Instant?> times)
    {
        foreach (Instant? time in times)
            to.Write(time?.UnixNanoseconds ?? long.MinValue);
    }

    private static Instant? ReadTime(this BinaryReader from) =>
        from.ReadInt64() is not long.MinValue and var time ? new Instant(time) : null;
}
