using Moho.Formats.Stations;
using Moho.Seismology.Records;

namespace Moho.Formats.Sac;

/// <summary>What a SAC header says of the station and its sensor.</summary>
internal static class SacSensor
{
    public static ChannelId ChannelOf(SacHeader header)
    {
        StationId station = new(header[SacText.KNetwk] ?? "", header[SacText.KStNm] ?? "");
        string location = header[SacText.KHole] ?? "";
        return new(station, location == "--" ? "" : location, header[SacText.KCmpNm] ?? "");
    }

    public static TraceContext AddTo(TraceContext context, SacHeader header) =>
        context with
        {
            Station = SacReader.PositionOf(header, SacFloat.StLa, SacFloat.StLo),
            ElevationM = StationHeights.ElevationM(header.Decimal(SacFloat.StEl)),
            SensorDepthM = StationHeights.SensorDepthM(header.Decimal(SacFloat.StDp)),
            AzimuthDeg = header[SacFloat.CmpAz],
            DipDeg = header[SacFloat.CmpInc] - 90,
            Scale = header[SacFloat.Scale] is { } scale and not 0 ? scale : null,
            Motion = MotionOf(header),
        };

    /// <summary>The values of <c>idep</c> that SAC calls IDISP, IVEL and IACC.</summary>
    private static Motion? MotionOf(SacHeader header) =>
        header[SacInt.IDep] switch
        {
            6 => Motion.Displacement,
            7 => Motion.Velocity,
            8 => Motion.Acceleration,
            _ => null,
        };
}
