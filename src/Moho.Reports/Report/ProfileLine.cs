using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Settings;

namespace Moho.Reports.Report;

/// <summary>The great circle of a section, from A to A′.</summary>
internal sealed record ProfileLine(Position Start, Position End)
{
    private const double MinLengthKm = 0.05;

    public double LengthKm => Start.DistanceDegTo(End) * Slowness.KmPerDegree;

    /// <summary>Refuses a line that is none, before any work is done.</summary>
    public static void Check(ReportSettings settings) => Given(settings);

    /// <summary>The line in the settings, or else the array's long axis, from west to east. Null where all stations are in one place.</summary>
    public static ProfileLine? For(ReportSettings settings, IReadOnlyList<Position> stations)
    {
        if (Given(settings) is { } given)
            return given;
        if (stations.Count < 2)
            return null;

        // The first principal axis, on an azimuthal equidistant map about the array's middle.
        static (double East, double North) Offset(Position from, Position to) =>
            (
                from.DistanceDegTo(to) * double.SinPi(from.AzimuthDegTo(to) / 180),
                from.DistanceDegTo(to) * double.CosPi(from.AzimuthDegTo(to) / 180)
            );
        Position middle = stations[0];
        for (int step = 0; step < 5; step++)
        {
            var (east, north) = (
                stations.Average(station => Offset(middle, station).East),
                stations.Average(station => Offset(middle, station).North)
            );
            middle = middle.Travel(double.RadiansToDegrees(Math.Atan2(east, north)), double.Hypot(east, north));
        }

        var offsets = stations.Select(station => Offset(middle, station)).ToList();
        double axisDeg =
            90
            - double.RadiansToDegrees(
                Math.Atan2(
                    offsets.Sum(p => 2 * p.East * p.North),
                    offsets.Sum(p => p.East * p.East - p.North * p.North)
                ) / 2
            );
        double[] alongDeg =
        [
            .. stations.Select(station => Project(middle, axisDeg, station).AlongKm / Slowness.KmPerDegree),
        ];

        // Two points fix a great circle only if they are less than half of it apart.
        ProfileLine line = new(
            middle.Travel(axisDeg, Math.Max(-89, alongDeg.Min())),
            middle.Travel(axisDeg, Math.Min(89, alongDeg.Max()))
        );
        return line.LengthKm >= MinLengthKm ? line : null;
    }

    /// <summary>How far along the line from A a point lies, and how far from it.</summary>
    public (double AlongKm, double OffKm) Project(Position point) => Project(Start, Start.AzimuthDegTo(End), point);

    public Position[] Points(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Start.Travel(Start.AzimuthDegTo(End), Start.DistanceDegTo(End) * i / (count - 1))),
        ];

    private static (double AlongKm, double OffKm) Project(Position origin, double azimuthDeg, Position point)
    {
        var (sinArc, cosArc) = double.SinCosPi(origin.DistanceDegTo(point) / 180);
        var (sinTurn, cosTurn) = double.SinCosPi((origin.AzimuthDegTo(point) - azimuthDeg) / 180);
        return (
            double.RadiansToDegrees(Math.Atan2(sinArc * cosTurn, cosArc)) * Slowness.KmPerDegree,
            Math.Abs(double.RadiansToDegrees(Math.Asin(sinArc * sinTurn))) * Slowness.KmPerDegree
        );
    }

    private static ProfileLine? Given(ReportSettings settings) =>
        settings.Profile switch
        {
            [] => null,
            [var a, var b, var c, var d]
                when new ProfileLine(new(a, b), new(c, d))
                    is { Start.IsValid: true, End.IsValid: true, LengthKm: >= MinLengthKm } line => line,
            _ => throw new UsageException(
                "report.profile must be two different places, as latitude, longitude, latitude, longitude; or empty, for the array's long axis."
            ),
        };
}
