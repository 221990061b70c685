using MathNet.Numerics.Statistics;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Imaging;

/// <summary>A line of stations.</summary>
/// <param name="HalfWidthKm">How far the farthest of them stands from it.</param>
internal sealed record StationLine(ProfileLine Line, double HalfWidthKm)
{
    /// <summary>Its length over its width.</summary>
    public double Elongation => Line.LengthKm / (2 * HalfWidthKm);
}

/// <summary>How an array's stations stand: how far apart, and whether in lines.</summary>
internal sealed class ArrayShape
{
    private const int MaxLines = 8;
    private const int MinStationsInLine = 6;

    /// <summary>An array is one line if it is this many times as long as it is wide.</summary>
    private const double MinElongation = 5;

    // A line that winds, as a road does, is one too. The way from station to station is not much longer than it.
    private const double MinWindingElongation = 2.5;
    private const double MaxWinding = 1.4;

    /// <summary>An array is several lines if they hold this share of its stations.</summary>
    private const double MinShareInLines = 0.85;

    /// <summary>In a line, and not in a grid, this many nearest neighbours of a station are in its own row.</summary>
    private const int Neighbours = 4;

    /// <summary>The share of stations of which that must be true. It is not where lines cross.</summary>
    private const double MinShareAmongOwn = 0.6;

    // In spacings: how wide a line may be, and how long a gap in it.
    private const double CorridorSpacings = 2.5;
    private const double GapSpacings = 10;

    private readonly Position[] _sites;
    private readonly MapPlace[] _places;

    /// <summary>Each site's nearest others, the nearest first.</summary>
    private readonly int[][] _nearest;

    public ArrayShape(IReadOnlyList<Position> stations)
    {
        LocalMap map = LocalMap.Around(stations);
        _sites = [.. DistinctSites(stations, map)];
        _places = [.. _sites.Select(map.Place)];
        _nearest = [.. Enumerable.Range(0, _sites.Length).Select(NearestTo)];
    }

    /// <summary>Null where all stations are in one place.</summary>
    public ProfileLine? LongAxis => ProfileLine.Through(_sites);

    /// <summary>
    /// The usual distance to a station's second neighbour, which unlike that to the first is not small where stations
    /// stand in pairs or at random.
    /// </summary>
    public double SpacingKm =>
        _sites.Length < 2
            ? 0
            : _nearest.Select((near, site) => DistanceKm(site, near[near.Length > 2 ? 1 : 0])).Median();

    /// <summary>The fullest first. Empty where the stations are scattered, or all in one place.</summary>
    public List<StationLine> FindLines()
    {
        if (LongAxis is null)
            return [];
        StationLine whole = LineThrough([.. Enumerable.Range(0, _sites.Length)]);
        if (whole.Elongation >= MinWindingElongation && PathKm(whole.Line) <= MaxWinding * whole.Line.LengthKm)
            return [whole];
        List<int[]> rows = Rows();
        if (AreLines(rows))
            return rows.ConvertAll(LineThrough);
        return whole.Elongation >= MinElongation ? [whole] : [];
    }

    /// <summary>The long axis, as far as there are stations within this distance of it.</summary>
    public ProfileLine? LongAxisWithin(double halfWidthKm)
    {
        if (LongAxis is not { } axis)
            return null;
        double[] alongKm =
        [
            .. _sites.Select(axis.Project).Where(site => site.OffKm <= halfWidthKm).Select(site => site.AlongKm),
        ];
        bool isLong = alongKm.Length > 1 && alongKm.Max() - alongKm.Min() > halfWidthKm;
        return isLong ? new(axis.At(alongKm.Min()), axis.At(alongKm.Max())) : axis;
    }

    private static List<Position> DistinctSites(IReadOnlyList<Position> stations, LocalMap map)
    {
        List<(Position Position, MapPlace Place)> sites = [];
        foreach (Position station in stations)
        {
            MapPlace place = map.Place(station);
            if (!sites.Exists(site => site.Place.DistanceKmTo(place) < 2 * ProfileLine.MinLengthKm))
                sites.Add((station, place));
        }
        return sites.ConvertAll(site => site.Position);
    }

    private double DistanceKm(int site, int other) => _places[site].DistanceKmTo(_places[other]);

    private int[] NearestTo(int site) =>
        [.. Enumerable.Range(0, _sites.Length).OrderBy(other => DistanceKm(site, other)).Skip(1).Take(Neighbours)];

    private StationLine LineThrough(int[] row)
    {
        Position[] sites = Array.ConvertAll(row, site => _sites[site]);
        ProfileLine line = ProfileLine.Through(sites) ?? new(sites[0], sites[^1]);
        return new(line, sites.Max(site => line.Project(site).OffKm));
    }

    /// <summary>The way through all sites, in their order along the line.</summary>
    private double PathKm(ProfileLine line)
    {
        int[] inOrder = [.. Enumerable.Range(0, _sites.Length).OrderBy(site => line.Project(_sites[site]).AlongKm)];
        return inOrder.Zip(inOrder.Skip(1), DistanceKm).Sum();
    }

    private bool AreLines(List<int[]> rows)
    {
        int inRows = rows.Sum(row => row.Length);
        int amongOwn = rows.Sum(row => row.Count(site => _nearest[site].All(row.Contains)));
        bool areThin = rows.Select(LineThrough).All(row => row.Elongation >= MinElongation);
        return inRows >= MinShareInLines * _sites.Length && amongOwn >= MinShareAmongOwn * inRows && areThin;
    }

    /// <summary>Takes away the fullest straight row of sites, again and again.</summary>
    private List<int[]> Rows()
    {
        double spacingKm = SpacingKm;
        List<int[]> rows = [];
        int[] left = [.. Enumerable.Range(0, _sites.Length)];
        while (rows.Count < MaxLines && left.Length >= MinStationsInLine)
        {
            IEnumerable<int> azimuthsDeg = Enumerable.Range(0, 180);
            int[] row = azimuthsDeg.Select(azimuth => FullestRow(left, azimuth, spacingKm)).MaxBy(each => each.Length)!;
            if (row.Length < MinStationsInLine)
                break;
            rows.Add(WithoutStrays(row, spacingKm));
            left = [.. left.Except(rows[^1])];
        }
        return rows;
    }

    /// <summary>A corridor also takes in a few sites of any line that crosses it.</summary>
    private int[] WithoutStrays(int[] row, double spacingKm)
    {
        const double MaxOverUsual = 4;
        ProfileLine line = LineThrough(row).Line;
        double OffKm(int site) => line.Project(_sites[site]).OffKm;

        double limitKm = Math.Max(spacingKm / 2, MaxOverUsual * row.Select(OffKm).Median());
        return Array.FindAll(row, site => OffKm(site) <= limitKm);
    }

    /// <summary>The longest unbroken run of sites in the corridor of this azimuth that holds the most.</summary>
    private int[] FullestRow(int[] sites, double azimuthDeg, double spacingKm)
    {
        var (sin, cos) = double.SinCosPi(azimuthDeg / 180);
        double AcrossKm(int site) => _places[site].EastKm * cos - _places[site].NorthKm * sin;
        double AlongKm(int site) => _places[site].EastKm * sin + _places[site].NorthKm * cos;

        int[] across = [.. sites.OrderBy(AcrossKm)];
        int[] corridor = LongestRun(across, (first, last) =>
            AcrossKm(across[last]) - AcrossKm(across[first]) <= CorridorSpacings * spacingKm ? first : first + 1
        );
        int[] along = [.. corridor.OrderBy(AlongKm)];
        return LongestRun(along, (first, last) =>
            last > 0 && AlongKm(along[last]) - AlongKm(along[last - 1]) > GapSpacings * spacingKm ? last : first
        );
    }

    /// <param name="startOf">Given where the run began and the item that joins it, where it begins now.</param>
    private static int[] LongestRun(int[] items, Func<int, int, int> startOf)
    {
        var longest = (First: 0, Count: 0);
        int first = 0;
        for (int last = 0; last < items.Length; last++)
        {
            first = startOf(first, last);
            if (last - first + 1 > longest.Count)
                longest = (first, last - first + 1);
        }
        return items[longest.First..(longest.First + longest.Count)];
    }
}
