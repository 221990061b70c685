using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Formats.Models;

/// <summary>Layers from the surface down, as a table or in Raysum's format. The last is the half-space.</summary>
internal static class LayeredModelFile
{
    /// <summary>The number of rays grows as a power of this.</summary>
    public const int MaxLayers = 200;

    // The names that each column may have.
    private static readonly string[] Thickness = ["thickness_km", "thickness", "thick", "h_km", "h"];
    private static readonly string[] Vp = ["vp_km_s", "vp"];
    private static readonly string[] Vs = ["vs_km_s", "vs"];
    private static readonly string[] Density = ["density_g_cm3", "density", "rho"];
    private static readonly string[] Anisotropy = ["anisotropy_percent", "anisotropy"];
    private static readonly string[] Trend = ["trend_deg", "trend"];
    private static readonly string[] Plunge = ["plunge_deg", "plunge"];
    private static readonly string[] Strike = ["strike_deg", "strike"];
    private static readonly string[] Dip = ["dip_deg", "dip"];

    /// <summary>A built-in model by its name, or else the model in that file.</summary>
    public static LayeredModel Load(string nameOrPath)
    {
        if (BuiltInModels.Named(nameOrPath) is { } builtIn)
            return builtIn;
        if (!File.Exists(nameOrPath))
        {
            throw new UsageException(
                $"The model '{nameOrPath}' is neither a file nor one of {string.Join(", ", BuiltInModels.Names)}."
            );
        }
        try
        {
            return Parse(TextFile.Read(nameOrPath));
        }
        catch (BadFileException exception)
        {
            throw new UsageException($"{nameOrPath}: {exception.Message}", exception);
        }
    }

    public static LayeredModel Parse(string text)
    {
        Table? table = Table.Find(text, table => table.Has(Thickness) && table.Has(Vp) && table.Has(Vs));
        List<LayerRow> rows = table is null ? RaysumModel.Read(text) : ReadTable(table);
        if (rows.Count == 0)
        {
            throw new BadFileException(
                $"There are no layers. A model is a table under the header {LayerColumns.RequiredHeader}, "
                    + "or a Raysum .mod file."
            );
        }
        if (rows.Count > MaxLayers)
            throw new BadFileException($"There are {rows.Count} layers, and at most {MaxLayers} are allowed.");
        foreach (var (i, row) in rows.Index())
        {
            if (row.Layer.Problem(isTop: i == 0, isHalfSpace: i == rows.Count - 1) is { } problem)
                throw new BadFileException($"{row.Place}: {problem}.");
        }

        return new(rows.Select(row => row.Layer));
    }

    public static void Write(TextWriter output, LayeredModel model)
    {
        using CsvWriter csv = new(output, [.. LayerColumns.Names]);
        foreach (Layer layer in model.Layers)
            csv.Row([.. LayerColumns.Of(layer).Select(Cell)]);
    }

    /// <summary>An infinite Q is left blank.</summary>
    private static string Cell(double value) => CsvWriter.Number(double.IsFinite(value) ? value : null, 6);

    private static List<LayerRow> ReadTable(Table table)
    {
        if (!table.Has(Density))
            throw new BadFileException($"There is no column {Density[0]}.");
        RefuseMisspeltColumns(table);

        // A model without one of its layers is another model, so no row may be passed over.
        var (layers, problems) = table.Read(ReadRow);
        if (problems.Count > 0)
            throw new BadFileException(problems[0]);
        return [.. layers.Select((layer, i) => new LayerRow($"Row {i + 1}", layer))];
    }

    /// <summary>Columns of notes are welcome, but a misspelt dip must not give a level model.</summary>
    private static void RefuseMisspeltColumns(Table table)
    {
        string[][] optional = [Anisotropy, Trend, Plunge, Strike, Dip];
        foreach (string[] names in optional.Where(names => !table.Has(names)))
        {
            string start = names[0][..3];
            string? similar = table.Columns.FirstOrDefault(column =>
                column.StartsWith(start, StringComparison.Ordinal)
            );
            if (similar is not null)
                throw new BadFileException($"The column '{similar}' is unknown. Call it {names[0]}, or remove it.");
        }
    }

    private static Layer ReadRow(TableRow row)
    {
        double percent = row[Anisotropy].Number() ?? 0;
        return new(
            row[Thickness].Number() ?? 0,
            row[Vp].RequiredNumber(),
            row[Vs].RequiredNumber(),
            row[Density].RequiredNumber()
        )
        {
            AnisotropyPercent = percent,
            ShearAnisotropyPercent = row["s_anisotropy_percent"].Number() ?? percent,
            TrendDeg = row[Trend].Number() ?? 0,
            PlungeDeg = row[Plunge].Number() ?? 0,
            StrikeDeg = row[Strike].Number() ?? 0,
            DipDeg = row[Dip].Number() ?? 0,
            Qp = row["qp"].Number(canReachThousands: true) ?? double.PositiveInfinity,
            Qs = row["qs"].Number(canReachThousands: true) ?? double.PositiveInfinity,
        };
    }
}
