using System.Numerics;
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
        to.Write((byte)epoch.Format);
        to.WriteResponse(epoch.Response);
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
            Format = (InventoryFormat)from.ReadByte(),
            Response = from.ReadResponse(),
        };

    public static void WriteSensorFields(this BinaryWriter to, TraceContext context)
    {
        to.WritePosition(context.Station);
        to.WriteNumber(context.ElevationM);
        to.WriteNumber(context.SensorDepthM);
        to.WriteNumber(context.AzimuthDeg);
        to.WriteNumber(context.DipDeg);
        to.WriteNumber(context.Scale);
        to.WriteNumber((int?)context.Motion);
    }

    public static TraceContext ReadSensorFields(this BinaryReader from, TraceContext context) =>
        context with
        {
            Station = from.ReadPosition(),
            ElevationM = from.ReadNumber(),
            SensorDepthM = from.ReadNumber(),
            AzimuthDeg = from.ReadNumber(),
            DipDeg = from.ReadNumber(),
            Scale = from.ReadNumber(),
            Motion = (Motion?)from.ReadNumber(),
        };

    private static void WriteResponse(this BinaryWriter to, InstrumentResponse? response)
    {
        to.WriteText(response?.Unit);
        if (response is null)
            return;
        to.WriteNumber(response.FrequencyHz);
        to.Write(response.Shape is not null);
        if (response.Shape is not { } shape)
            return;
        to.WriteList(shape.Zeros, to.WriteRoot);
        to.WriteList(shape.Poles, to.WriteRoot);
        to.Write(shape.Sign);
    }

    private static InstrumentResponse? ReadResponse(this BinaryReader from)
    {
        if (from.ReadText() is not { } unit)
            return null;
        double? frequencyHz = from.ReadNumber();
        PolesAndZeros? shape = from.ReadBoolean()
            ? new(Zeros: from.ReadList(from.ReadRoot), Poles: from.ReadList(from.ReadRoot), Sign: from.ReadInt32())
            : null;
        return new(unit, frequencyHz, shape);
    }

    private static void WriteRoot(this BinaryWriter to, Complex root)
    {
        to.Write(root.Real);
        to.Write(root.Imaginary);
    }

    private static Complex ReadRoot(this BinaryReader from) => new(from.ReadDouble(), from.ReadDouble());
}
