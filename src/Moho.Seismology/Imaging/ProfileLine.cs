using Moho.Seismology.Earth;

namespace Moho.Seismology.Imaging;

/// <summary>The great circle of a section. It is stored as JSON, so its members' names are a file format.</summary>
internal sealed record ProfileLine(Position Start, Position End)
{
    /// <summary>Places that are closer than this are one.</summary>
    public const double MinLengthKm = 0.05;

    /// <summary>Each is named by a letter, and one letter is left for the report's own line.</summary>
    private const int MaxLines = 25;

    /// <summary>
    /// Of a line about its middle. Two points fix a great circle only if they are less than half of it apart.
    /// </summary>
    private const double MaxReachDeg = 89;

    public double LengthKm => Start.DistanceKmTo(End);

    private double AzimuthDeg => Start.AzimuthDegTo(End);

    /// <summary>A, B and so on.</summary>
    public static string Letter(int index) => $"{(char)('A' + index)}";

    /// <param name="numbers">For each line the latitude and longitude of its start, and then of its end.</param>
    /// <param name="setting">Where they come from, for the message.</param>
    /// <exception cref="UsageException">They are not lines.</exception>
    public static ProfileLine[] Parse(IReadOnlyList<double> numbers, string setting)
    {
        ProfileLine LineOf(double[] ends)
        {
            if (ends is [var startLatitude, var startLongitude, var endLatitude, var endLongitude])
            {
                ProfileLine line = new(new(startLatitude, startLongitude), new(endLatitude, endLongitude));
                bool isOneArc = line.LengthKm is >= MinLengthKm and <= 180 * Slowness.KmPerDegree - MinLengthKm;
                if (line.Start.IsValid && line.End.IsValid && isOneArc)
                    return line;
            }
            throw new UsageException(
                $"{setting} must be two different places that are not antipodes, as latitude, longitude, latitude, "
                    + "longitude; or empty, to follow the array."
            );
        }

        if (numbers.Count > 4 * MaxLines)
            throw new UsageException($"{setting} can have at most {MaxLines} lines.");
        return [.. numbers.Chunk(4).Select(LineOf)];
    }

    /// <summary>
    /// The stations' long axis from west to east, as far as they reach. Null where all are in one place.
    /// </summary>
    public static ProfileLine? Through(IReadOnlyList<Position> stations)
    {
        if (stations.Count < 2)
            return null;

        LocalMap map = LocalMap.Around(stations);
        double axisDeg = LongAxisDeg([.. stations.Select(map.Place)]);
        double[] alongDeg =
        [
            .. stations.Select(station => Project(map.Centre, axisDeg, station).AlongKm / Slowness.KmPerDegree),
        ];
        ProfileLine line = new(
            map.Centre.Travel(axisDeg, Math.Max(-MaxReachDeg, alongDeg.Min())),
            map.Centre.Travel(axisDeg, Math.Min(MaxReachDeg, alongDeg.Max()))
        );
        return line.LengthKm >= MinLengthKm ? line : null;
    }

    /// <summary>How far along the line from its start a point lies, and how far from it.</summary>
    public (double AlongKm, double OffKm) Project(Position point) => Project(Start, AzimuthDeg, point);

    public Position At(double alongKm) => Start.Travel(AzimuthDeg, alongKm / Slowness.KmPerDegree);

    /// <summary>The way that the line runs, as seen from a point on it or beside it.</summary>
    public double AzimuthDegAt(Position point)
    {
        Position poleOnTheRight = Start.Travel(AzimuthDeg + 90, distanceDeg: 90);
        return point.AzimuthDegTo(poleOnTheRight) - 90;
    }

    /// <summary>Evenly spaced, from end to end.</summary>
    public Position[] Points(int count) => [.. Enumerable.Range(0, count).Select(i => At(LengthKm * i / (count - 1)))];

    /// <summary>The azimuth of the first principal axis of places about their middle.</summary>
    private static double LongAxisDeg(MapPlace[] places)
    {
        double twiceCovariance = places.Sum(place => 2 * place.EastKm * place.NorthKm);
        double varianceExcess = places.Sum(place => place.EastKm * place.EastKm - place.NorthKm * place.NorthKm);
        double fromEastRad = Math.Atan2(twiceCovariance, varianceExcess) / 2;
        return 90 - double.RadiansToDegrees(fromEastRad);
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
}
