using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>The part of <see cref="HeaderCodec"/> for earthquakes and times.</summary>
internal static class EventCodec
{
    public static void Write(this BinaryWriter to, Earthquake quake)
    {
        to.Write(quake.Origin);
        to.WritePosition(quake.Epicentre);
        to.Write(quake.DepthKm);
        to.WriteNumber(quake.Magnitude);
        to.Write(quake.DepthIsAssumed);
        to.Write(quake.IsSecondHand);
    }

    public static Earthquake ReadEarthquake(this BinaryReader from) =>
        new(
            Origin: from.ReadInstant(),
            Epicentre: from.ReadPosition() ?? Position.Unknown,
            DepthKm: from.ReadDouble(),
            Magnitude: from.ReadNumber()
        )
        {
            DepthIsAssumed = from.ReadBoolean(),
            IsSecondHand = from.ReadBoolean(),
        };

    public static void WriteEventFields(this BinaryWriter to, TraceContext context)
    {
        to.WritePosition(context.Epicentre);
        to.WriteNumber(context.Depth);
        to.WriteNumber(context.Magnitude);
        to.WriteTime(context.Origin);
        to.WriteTime(context.PickedP);
        to.WriteTime(context.PickedS);
        to.WriteTime(context.Reference);
    }

    public static TraceContext ReadEventFields(this BinaryReader from) =>
        new()
        {
            Epicentre = from.ReadPosition(),
            Depth = from.ReadNumber(),
            Magnitude = from.ReadNumber(),
            Origin = from.ReadTime(),
            PickedP = from.ReadTime(),
            PickedS = from.ReadTime(),
            Reference = from.ReadTime(),
        };
}
