using System.Buffers.Binary;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Sac;

/// <summary>Little-endian SAC of version 6, which every program reads.</summary>
internal static class SacWriter
{
    /// <summary>
    /// The reference time is the context's, else the origin, else the first sample. Write depth in kilometres.
    /// </summary>
    /// <param name="amend">Sets further header fields.</param>
    public static void Write(string path, Trace trace, TraceContext context, Action<SacHeader>? amend = null)
    {
        SacHeader header = HeaderOf(trace, context);
        amend?.Invoke(header);

        byte[] bytes = new byte[SacHeader.Length + 4 * trace.Samples.Length];
        header.Bytes.CopyTo(bytes);
        for (int i = 0; i < trace.Samples.Length; i++)
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(SacHeader.Length + 4 * i), (float)trace.Samples[i]);
        File.WriteAllBytes(path, bytes);
    }

    private static SacHeader HeaderOf(Trace trace, TraceContext context)
    {
        Instant reference = (context.Reference ?? context.Origin ?? trace.Start).RoundedTo(1_000_000);
        DateTime date = reference.ToDateTime();
        SacHeader header = new()
        {
            [SacInt.NzYear] = date.Year,
            [SacInt.NzJDay] = date.DayOfYear,
            [SacInt.NzHour] = date.Hour,
            [SacInt.NzMin] = date.Minute,
            [SacInt.NzSec] = date.Second,
            [SacInt.NzMSec] = date.Millisecond,
            [SacInt.NPts] = trace.Samples.Length,
            [SacInt.IfType] = SacHeader.TimeSeries,
            [SacInt.LEven] = 1,
            [SacInt.LPsPol] = 1,
            [SacInt.LOvrOk] = 1,
            [SacFloat.Delta] = 1 / trace.SampleRateHz,
            [SacFloat.B] = trace.Start.SecondsSince(reference),
            [SacFloat.E] = trace.End.SecondsSince(reference),
            [SacFloat.O] = context.Origin?.SecondsSince(reference),
            [SacFloat.A] = context.PickedP?.SecondsSince(reference),
            [SacFloat.DepMin] = trace.Samples.Min(),
            [SacFloat.DepMax] = trace.Samples.Max(),
            [SacFloat.DepMen] = trace.Samples.Average(),
            [SacFloat.StLa] = context.Station?.Latitude,
            [SacFloat.StLo] = context.Station?.Longitude,
            [SacFloat.StEl] = context.ElevationM,
            [SacFloat.StDp] = context.SensorDepthM,
            [SacFloat.EvLa] = context.Epicentre?.Latitude,
            [SacFloat.EvLo] = context.Epicentre?.Longitude,
            [SacFloat.EvDp] = context.Depth,
            [SacFloat.Mag] = context.Magnitude,
            [SacFloat.CmpAz] = context.AzimuthDeg,
            [SacFloat.CmpInc] = context.DipDeg + 90,
        };
        header[SacText.KA] = context.PickedP is null ? null : "P";
        header[SacText.KNetwk] = trace.Channel.Station.Network;
        header[SacText.KStNm] = trace.Channel.Station.Code;
        header[SacText.KHole] = trace.Channel.Location;
        header[SacText.KCmpNm] = trace.Channel.Code;
        if (context is { Station: { } station, Epicentre: { } epicentre })
        {
            header[SacFloat.GcArc] = station.DistanceDegTo(epicentre);
            header[SacFloat.Dist] = station.DistanceKmTo(epicentre);
            header[SacFloat.Az] = epicentre.AzimuthDegTo(station);
            header[SacFloat.Baz] = station.AzimuthDegTo(epicentre);
        }

        return header;
    }
}
