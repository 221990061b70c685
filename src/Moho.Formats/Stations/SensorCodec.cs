using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>The part of <see cref="HeaderCodec"/> for stations and sensors.</summary>
internal static class SensorCodec
{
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

    public static void WriteSensorFields(this BinaryWriter to, TraceContext context)
    {
        to.WritePosition(context.Station);
        to.WriteNumber(context.ElevationM);
        to.WriteNumber(context.SensorDepthM);
        to.WriteNumber(context.AzimuthDeg);
        to.WriteNumber(context.DipDeg);
    }

    public static TraceContext ReadSensorFields(this BinaryReader from, TraceContext context) =>
        context with
        {
            Station = from.ReadPosition(),
            ElevationM = from.ReadNumber(),
            SensorDepthM = from.ReadNumber(),
            AzimuthDeg = from.ReadNumber(),
            DipDeg = from.ReadNumber(),
        };
}
