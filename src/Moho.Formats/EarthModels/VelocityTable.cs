using Moho.Formats.Text;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;

namespace Moho.Formats.EarthModels;

/// <summary>
/// Speeds for an image, as a table of <c>depth_km</c>, <c>vp_km_s</c> and <c>vs_km_s</c>. With a column
/// <c>station</c> it has a profile for each station, with <c>latitude</c> and <c>longitude</c> a grid, and otherwise
/// one profile. The <c>crust.csv</c> of a P survey gives a profile for each station too. Exactly one of the three is not null.
/// </summary>
internal sealed record VelocityTable
{
    // Beyond these, a table is in other units.
    private const double MaxDepthKm = 7000;
    private const double MaxHeightKm = 10;

    private static readonly string[] DepthNames = ["depth_km", "depth"];
    private static readonly string[] VpNames = ["vp_km_s", "vp"];
    private static readonly string[] VsNames = ["vs_km_s", "vs"];
    private static readonly string[] LatitudeNames = ["latitude", "latitude_deg", "lat"];
    private static readonly string[] LongitudeNames = ["longitude", "longitude_deg", "lon"];

    public VelocityProfile? Profile { get; init; }

    /// <summary>By NET.STA or STA, with depths below the sensor.</summary>
    public Dictionary<string, VelocityProfile>? Stations { get; init; }

    public VelocityGrid? Grid { get; init; }

    /// <summary>Null if the text has no such table.</summary>
    /// <exception cref="BadFileException">A row is wrong, or a grid has a hole.</exception>
    public static VelocityTable? Parse(string text)
    {
        Table? table = Table.Find(text, under => under.Has(DepthNames) && under.Has(VpNames) && under.Has(VsNames));
        if (table is null)
            return OfCrusts(text);
        if (table.Has("station"))
        {
            var stations = Rows(table, row => row["station"].Code)
                .GroupBy(row => row.Key, StringComparer.OrdinalIgnoreCase);
            return new()
            {
                Stations = stations.ToDictionary(rows => rows.Key, ProfileOf, StringComparer.OrdinalIgnoreCase),
            };
        }

        if (table.Has(LatitudeNames) || table.Has(LongitudeNames))
            return new() { Grid = GridOf(Rows(table, row => Field.Position(row[LatitudeNames], row[LongitudeNames]))) };
        return new() { Profile = ProfileOf(Rows(table, _ => 0)) };
    }

    /// <summary>A station's first row is its best estimate. Null if the text has no such table.</summary>
    private static VelocityTable? OfCrusts(string text)
    {
        Table? table = Table.Find(text, under =>
            under.Has("station") && under.Has("h_km") && under.Has("kappa") && under.Has(VpNames)
        );
        if (table is null)
            return null;

        static (string Station, ModelNode Moho) Read(TableRow row)
        {
            double vp = row[VpNames].RequiredNumber();
            ModelNode moho = new(row["h_km"].RequiredNumber(), vp, vp / row["kappa"].RequiredNumber());
            return (row["station"].Code, EarthModelFile.WithPossibleSpeeds(moho));
        }

        var (rows, problems) = table.Read(Read);
        if (problems.Count > 0)
            throw new BadFileException(problems[0]);
        return new()
        {
            Stations = rows.DistinctBy(row => row.Station, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(row => row.Station, row => ProfileOf([row]), StringComparer.OrdinalIgnoreCase),
        };
    }

    private static List<(T Key, ModelNode Node)> Rows<T>(Table table, Func<TableRow, T> keyOf)
    {
        var (rows, problems) = table.Read(row => (keyOf(row), NodeOf(row)));
        if (problems.Count > 0)
            throw new BadFileException(problems[0]);
        return rows.Count > 0 ? rows : throw new BadFileException("The table of speeds has no rows.");
    }

    private static ModelNode NodeOf(TableRow row)
    {
        ModelNode node = new(
            row[DepthNames].RequiredNumber(),
            row[VpNames].RequiredNumber(),
            row[VsNames].RequiredNumber()
        );
        if (node.DepthKm is < -MaxHeightKm or > MaxDepthKm)
            throw new BadFileException($"depth {node.DepthKm} is not in the Earth. Depths are in km, positive down.");
        return EarthModelFile.WithPossibleSpeeds(node);
    }

    /// <summary>Two rows at one depth are a discontinuity, and keep their order.</summary>
    private static VelocityProfile ProfileOf<T>(IEnumerable<(T Key, ModelNode Node)> rows)
    {
        ModelNode[] nodes = [.. rows.Select(row => row.Node).OrderBy(node => node.DepthKm)];
        if (!Array.Exists(nodes, node => node.Vs > 0))
            throw new BadFileException("A profile has no row with a Vs above 0.");
        return new VelocityProfile(nodes).OnMantle();
    }

    private static VelocityGrid GridOf(List<(Position Key, ModelNode Node)> rows)
    {
        LongitudeRange range = LongitudeRange.Of(rows.Select(row => row.Key.Longitude).Distinct());
        double LongitudeOf(Position place) => Math.Round(range.Unwrap(place), 6);

        var columns = rows.ToLookup(row => (row.Key.Latitude, Longitude: LongitudeOf(row.Key)));
        double[] latitudes = [.. columns.Select(column => column.Key.Latitude).Distinct().Order()];
        double[] longitudes = [.. columns.Select(column => column.Key.Longitude).Distinct().Order()];
        if (columns.Count < (long)latitudes.Length * longitudes.Length)
        {
            throw new BadFileException(
                $"The grid has {latitudes.Length} latitudes and {longitudes.Length} longitudes, but speeds at only "
                    + $"{columns.Count} places. It needs them at every latitude of every longitude."
            );
        }

        var profiles = new VelocityProfile[latitudes.Length, longitudes.Length];
        foreach (var (row, latitude) in latitudes.Index())
        {
            foreach (var (column, longitude) in longitudes.Index())
                profiles[row, column] = ProfileOf(columns[(latitude, longitude)]);
        }
        return new(latitudes, longitudes, profiles);
    }
}
