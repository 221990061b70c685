using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Formats.Models;

/// <summary>Layers from the surface down, as a table or in Raysum's format. The last is the half-space.</summary>
internal static class LayeredModelFile
{
    /// <summary>The number of rays grows as a power of this.</summary>
    public const int MaxLayers = 200;

    private static readonly string[] Thickness = ["thickness_km", "thickness", "thick", "h_km", "h"],
        Vp = ["vp_km_s", "vp"],
        Vs = ["vs_km_s", "vs"],
        Density = ["density_g_cm3", "density", "rho"];
    private static readonly string[] Anisotropy = ["anisotropy_percent", "anisotropy"],
        Trend = ["trend_deg", "trend"],
        Plunge = ["plunge_deg", "plunge"],
        Strike = ["strike_deg", "strike"],
        Dip = ["dip_deg", "dip"];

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
        List<(string Place, Layer Layer)> rows = table is null ? RaysumModel.Read(text) : ReadTable(table);
        if (rows.Count == 0)
        {
            throw new BadFileException(
                $"There are no layers. A model is a table under the header {string.Join(',', LayerColumns.Names.Take(4))}, or a Raysum .mod file."
            );
        }
        if (rows.Count > MaxLayers)
            throw new BadFileException($"There are {rows.Count} layers, and at most {MaxLayers} are allowed.");
        foreach (var (i, (place, layer)) in rows.Index())
        {
            if (layer.Problem(i == 0, i == rows.Count - 1) is { } problem)
                throw new BadFileException($"{place}: {problem}.");
        }

        return new(rows.Select(row => row.Layer));
    }

    public static void Write(TextWriter output, LayeredModel model)
    {
        using CsvWriter csv = new(output, [.. LayerColumns.Names]);
        foreach (Layer layer in model.Layers)
        {
            csv.Row([
                .. LayerColumns.Of(layer).Select(value => CsvWriter.Number(double.IsFinite(value) ? value : null, 6)),
            ]);
        }
    }

    private static List<(string, Layer)> ReadTable(Table table)
    {
        if (!table.Has(Density))
            throw new BadFileException($"There is no column {Density[0]}.");

        // Columns of notes are welcome, but a misspelt dip must not give a level model.
        foreach (string[] names in (string[][])[Anisotropy, Trend, Plunge, Strike, Dip])
        {
            if (
                !table.Has(names)
                && table.Columns.FirstOrDefault(column => column.StartsWith(names[0][..3], StringComparison.Ordinal))
                    is { } similar
            )
            {
                throw new BadFileException($"The column '{similar}' is unknown. Call it {names[0]}, or remove it.");
            }
        }

        var (layers, problems) = table.Read(ReadRow);

        // A model without one of its layers is another model, so no row may be passed over.
        return problems is [var first, ..]
            ? throw new BadFileException(first)
            : [.. layers.Select((layer, i) => ($"Row {i + 1}", layer))];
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
