using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Settings;

namespace Moho.Reports.Report;

/// <summary>The great circle of a section, from A to A′.</summary>
internal sealed record ProfileLine(Position Start, Position End)
{
    private const double MinLengthKm = 0.05;

    /// <summary>
    /// Of a line about its middle. Two points fix a great circle only if they are less than half of it apart.
    /// </summary>
    private const double MaxReachDeg = 89;

    public double LengthKm => Start.DistanceDegTo(End) * Slowness.KmPerDegree;

    /// <summary>Refuses a line that is none, before any work is done.</summary>
    public static void Check(ReportSettings settings) => Given(settings);

    /// <summary>
    /// The line in the settings, or else the array's long axis, from west to east. Null where all stations are in
    /// one place.
    /// </summary>
    public static ProfileLine? For(ReportSettings settings, IReadOnlyList<Position> stations)
    {
        if (Given(settings) is { } given)
            return given;
        if (stations.Count < 2)
            return null;

        Position middle = MiddleOf(stations);
        double axisDeg = LongAxisDeg(middle, stations);
        double[] alongDeg =
        [
            .. stations.Select(station => Project(middle, axisDeg, station).AlongKm / Slowness.KmPerDegree),
        ];
        ProfileLine line = new(
            middle.Travel(axisDeg, Math.Max(-MaxReachDeg, alongDeg.Min())),
            middle.Travel(axisDeg, Math.Min(MaxReachDeg, alongDeg.Max()))
        );
        return line.LengthKm >= MinLengthKm ? line : null;
    }

    /// <summary>How far along the line from A a point lies, and how far from it.</summary>
    public (double AlongKm, double OffKm) Project(Position point) => Project(Start, Start.AzimuthDegTo(End), point);

    /// <summary>Evenly spaced, from A to A′.</summary>
    public Position[] Points(int count)
    {
        double azimuthDeg = Start.AzimuthDegTo(End);
        double lengthDeg = Start.DistanceDegTo(End);
        return [.. Enumerable.Range(0, count).Select(i => Start.Travel(azimuthDeg, lengthDeg * i / (count - 1)))];
    }

    /// <summary>
    /// The point about which the stations' offsets average to nothing, found by stepping to their mean.
    /// </summary>
    private static Position MiddleOf(IReadOnlyList<Position> stations)
    {
        const int Steps = 5;
        Position middle = stations[0];
        for (int step = 0; step < Steps; step++)
        {
            Offset[] offsets = Offsets(middle, stations);
            double east = offsets.Average(offset => offset.East);
            double north = offsets.Average(offset => offset.North);
            middle = middle.Travel(double.RadiansToDegrees(Math.Atan2(east, north)), double.Hypot(east, north));
        }
        return middle;
    }

    /// <summary>The azimuth of the first principal axis of the stations' offsets.</summary>
    private static double LongAxisDeg(Position middle, IReadOnlyList<Position> stations)
    {
        Offset[] offsets = Offsets(middle, stations);
        double twiceCovariance = offsets.Sum(offset => 2 * offset.East * offset.North);
        double varianceExcess = offsets.Sum(offset => offset.East * offset.East - offset.North * offset.North);
        double fromEastRad = Math.Atan2(twiceCovariance, varianceExcess) / 2;
        return 90 - double.RadiansToDegrees(fromEastRad);
    }

    private static Offset[] Offsets(Position centre, IReadOnlyList<Position> stations)
    {
        Offset OffsetOf(Position station)
        {
            double distanceDeg = centre.DistanceDegTo(station);
            double halfTurns = centre.AzimuthDegTo(station) / 180;
            return new(distanceDeg * double.SinPi(halfTurns), distanceDeg * double.CosPi(halfTurns));
        }

        return [.. stations.Select(OffsetOf)];
    }

    /// <summary>The legs of the right spherical triangle whose hypotenuse runs from the origin to the point.</summary>
    private static (double AlongKm, double OffKm) Project(Position origin, double azimuthDeg, Position point)
    {
        var (sinArc, cosArc) = double.SinCosPi(origin.DistanceDegTo(point) / 180);
        var (sinTurn, cosTurn) = double.SinCosPi((origin.AzimuthDegTo(point) - azimuthDeg) / 180);
        double alongDeg = double.RadiansToDegrees(Math.Atan2(sinArc * cosTurn, cosArc));
        double offDeg = Math.Abs(double.RadiansToDegrees(Math.Asin(sinArc * sinTurn)));
        return (alongDeg * Slowness.KmPerDegree, offDeg * Slowness.KmPerDegree);
    }

    /// <summary>Null where the settings give no line.</summary>
    private static ProfileLine? Given(ReportSettings settings)
    {
        if (settings.Profile is [])
            return null;
        if (settings.Profile is [var startLatitude, var startLongitude, var endLatitude, var endLongitude])
        {
            ProfileLine line = new(new(startLatitude, startLongitude), new(endLatitude, endLongitude));
            if (line.Start.IsValid && line.End.IsValid && line.LengthKm >= MinLengthKm)
                return line;
        }
        throw new UsageException(
            "report.profile must be two different places, as latitude, longitude, latitude, longitude; "
                + "or empty, for the array's long axis."
        );
    }

    /// <summary>A place on an azimuthal equidistant map, in degrees from its centre.</summary>
    private readonly record struct Offset(double East, double North);
}
