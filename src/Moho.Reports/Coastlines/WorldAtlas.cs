using System.IO.Compression;
using System.Text.Json;
using Moho.Seismology.Earth;

namespace Moho.Reports.Coastlines;

/// <summary>
/// Natural Earth's land and borders at 1:50 million, from the TopoJSON file of the package world-atlas. Along a line
/// the longitudes never jump, so they go on beyond 180° where it crosses that.
/// </summary>
internal sealed class WorldAtlas
{
    private static readonly Lazy<WorldAtlas> Loaded = new(Read);

    private WorldAtlas(JsonElement topology)
    {
        JsonElement transform = topology.GetProperty("transform");
        Position[][] arcs = [.. topology.GetProperty("arcs").EnumerateArray().Select(arc => Decode(arc, transform))];
        JsonElement objects = topology.GetProperty("objects");
        Shores = [.. Rings(objects.GetProperty("land")).Select(ring => Join(ring, arcs))];

        // A border is an arc that two countries share.
        Borders =
        [
            .. from arc in Rings(objects.GetProperty("countries")).SelectMany(ring => ring)
            group arc by arc < 0 ? ~arc : arc into uses
            where uses.Count() > 1
            select Join([uses.Key], arcs),
        ];
    }

    public static WorldAtlas Standard => Loaded.Value;

    /// <summary>Closed rings. That of Antarctica ends a whole turn from where it began.</summary>
    public IReadOnlyList<Position[]> Shores { get; }

    public IReadOnlyList<Position[]> Borders { get; }

    private static WorldAtlas Read()
    {
        using GZipStream json = new(new MemoryStream(Assets.Read("countries-50m.json.gz")), CompressionMode.Decompress);
        using JsonDocument document = JsonDocument.Parse(json);
        return new(document.RootElement);
    }

    /// <summary>Each point is a step from the last, in whole units of a grid.</summary>
    private static Position[] Decode(JsonElement arc, JsonElement transform)
    {
        double[] scale = transform.GetProperty("scale").Deserialize<double[]>()!;
        double[] origin = transform.GetProperty("translate").Deserialize<double[]>()!;
        List<Position> points = [];
        int x = 0;
        int y = 0;
        foreach (JsonElement step in arc.EnumerateArray())
        {
            x += step[0].GetInt32();
            y += step[1].GetInt32();
            points.Add(new(origin[1] + y * scale[1], origin[0] + x * scale[0]));
        }
        return [.. points];
    }

    /// <summary>Each as the numbers of its arcs. The complement of a number runs that arc backward.</summary>
    private static IEnumerable<int[]> Rings(JsonElement collection)
    {
        static IEnumerable<int[]> Of(JsonElement shape) =>
            shape.GetProperty("type").GetString() switch
            {
                "Polygon" => shape.GetProperty("arcs").Deserialize<int[][]>()!,
                "MultiPolygon" => shape.GetProperty("arcs").Deserialize<int[][][]>()!.SelectMany(polygon => polygon),
                _ => [],
            };

        return collection.GetProperty("geometries").EnumerateArray().SelectMany(Of);
    }

    private static Position[] Join(int[] numbers, Position[][] arcs)
    {
        Position[] points =
        [
            .. numbers.SelectMany(number => number < 0 ? Enumerable.Reverse(arcs[~number]) : arcs[number]),
        ];
        for (int i = 1; i < points.Length; i++)
            points[i] = points[i] with { Longitude = new LongitudeRange(points[i - 1].Longitude, 0).Unwrap(points[i]) };
        return points;
    }
}
