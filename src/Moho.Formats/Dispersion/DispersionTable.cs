using Moho.Formats.Text;
using Moho.Seismology.Dispersion;

namespace Moho.Formats.Dispersion;

/// <summary>A row for each period, with a column for each kind of velocity that was measured.</summary>
internal static class DispersionTable
{
    private static readonly string[] PeriodNames = ["period_s", "period", "period_sec"];
    private static readonly string[] SigmaNames =
    [
        "sigma_km_s",
        "sigma",
        "error_km_s",
        "error",
        "std_km_s",
        "std",
        "uncertainty_km_s",
        "uncertainty",
    ];
    private static readonly string[] StationNames = ["station", "sta", "station_code"];

    /// <summary>Null if the text has no such table.</summary>
    public static DispersionFile? Parse(string text)
    {
        static bool IsHeader(Table under) =>
            under.Has(PeriodNames) && DispersionKinds.All.Any(kind => under.Has(NamesOf(kind)));

        if (Table.Find(text, IsHeader) is not { } table)
            return null;
        var (rows, problems) = table.Read(row => row["mode"].Number() is null or 0 ? PointsOf(row) : null);
        if (problems.Count > 0)
            throw new BadFileException(problems[0]);
        return DispersionFile.Of(rows.SelectMany(row => row ?? [])) with { LeftOut = rows.Count(row => row is null) };
    }

    private static string[] NamesOf(DispersionKind kind) => [kind.Column(), kind.Title(), $"{kind.Title()} velocity"];

    private static List<(string Station, DispersionPoint Point)> PointsOf(TableRow row)
    {
        var (network, code) = (row["network"], row[StationNames]);
        string station = code.IsBlank ? "" : code.Code;
        if (station != "" && !network.IsBlank && !station.Contains('.'))
            station = $"{network.Code}.{station}";

        List<(string, DispersionPoint)> points = [];
        foreach (DispersionKind kind in DispersionKinds.All.Where(kind => !row[NamesOf(kind)].IsBlank))
        {
            Field ownSigma = row[kind.Column().Replace("_km_s", "_sigma_km_s")];
            Field sigma = ownSigma.IsBlank ? row[SigmaNames] : ownSigma;
            points.Add((station, DispersionFile.PointOf(kind, row[PeriodNames], row[NamesOf(kind)], sigma)));
        }

        return points;
    }
}
