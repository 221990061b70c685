using Moho.Formats.Text;
using Moho.Seismology;

namespace Moho.Experiments.HKappa;

/// <summary>A real station's crust, as the literature has it.</summary>
/// <param name="Kappa">Null where none is published.</param>
internal sealed record PublishedCrust(double HKm, double? Kappa)
{
    private static readonly string[] ThicknessColumns = ["published_h_km", "h_km"];

    /// <summary>By station. The first row of a station that has a thickness counts.</summary>
    public static Dictionary<string, PublishedCrust> ReadTable(string path)
    {
        if (!File.Exists(path))
            throw new UsageException($"{path}: there is no such file.");
        Table table = Table.Find(TextFile.Read(path), header => header.Has("station") && header.Has(ThicknessColumns))
            ?? throw new UsageException(
                $"{path} is no table of published crusts. "
                    + "It needs the columns station and published_h_km, and may have published_kappa."
            );

        var (rows, problems) = table.Read(row =>
            (row["station"].Code, row[ThicknessColumns].Number(), row["published_kappa", "kappa"].Number())
        );
        if (problems.Count > 0)
            throw new UsageException($"{path}: {problems[0]}");

        Dictionary<string, PublishedCrust> crusts = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (station, hKm, kappa) in rows)
        {
            if (hKm > 0)
                crusts.TryAdd(station, new(hKm.Value, kappa > 0 ? kappa : null));
        }

        return crusts;
    }
}
