using Moho.Reports.Figures;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using ScottPlot;

namespace Moho.Reports.Report;

/// <summary>The report's first page.</summary>
internal sealed class OverviewPage(
    Survey survey,
    IReadOnlyList<StationSummary> stations,
    SkippedTable skipped,
    MohoSettings settings,
    PageFigures plates
)
{
    private readonly CrustEstimate[] _estimates = [.. stations.Select(station => station.Best).OfType<CrustEstimate>()];
    private readonly StationSummary[] _placed = [.. stations.Where(station => station.Position is not null)];

    public Html ToHtml(ProfileSection profile)
    {
        ProfileLine? line = ProfileLine.For(
            settings.Report,
            [.. _placed.Where(station => station.Counts.Kept > 0).Select(station => station.Position!.Value)]
        );
        return Layout.Page(
            Path.GetFileName(survey.Folder),
            "",
            Header(),
            ("maps", "Maps", Maps(line)),
            ("section", "Section", line is null ? null : profile.ToHtml(line, stations)),
            ("stations", "Stations", Table()),
            ("skipped", "Skipped", skipped.ToHtml("") ?? Html.Of($"<p>Nothing was skipped.</p>")),
            (
                "methods",
                "Methods",
                Html.Of(
                    $"{new MethodsText(settings, stations).ToHtml()}<details><summary>All settings</summary><pre>{SettingsFile.Format(settings)}</pre></details>"
                )
            )
        );
    }

    private Html Header()
    {
        int count = stations.Sum(station => station.Counts.All),
            kept = stations.Sum(station => station.Counts.Kept);
        CrustEstimate[] sound = [.. _estimates.Where(estimate => estimate.IsSound)];
        Html? Range(string label, Func<Crust, double> value, string format, string unit) =>
            sound.Select(estimate => value(estimate.Crust)).Order().ToList() is [_, _, ..] values
                ? Layout.Tile(label, $"{values[0].ToString(format, null)}–{values[^1].ToString(format, null)}", unit)
                : null;
        return $"""
            <div><h1>{Path.GetFileName(
                survey.Folder
            )}</h1><p class="lead">Crustal thickness and Vp/Vs from P receiver functions</p></div>
            <dl class="tiles">{Layout.Tile(
                "Stations",
                $"{stations.Count:N0}",
                _estimates.Length > sound.Length ? $"{_estimates.Length - sound.Length:N0} in doubt" : ""
            )}
            {Layout.Tile("RFs kept", $"{kept:N0}", $"of {count:N0}")}{Range(
                "H (sound estimates)",
                crust => crust.ThicknessKm,
                "0",
                "km"
            )}{Range("κ (sound estimates)", crust => crust.Kappa, "0.00", "")}</dl>
            """;
    }

    private Html? Maps(ProfileLine? line)
    {
        Html? Map(
            string name,
            string title,
            string quantity,
            Func<Crust, double> value,
            double minSpan,
            IColormap colours,
            string caption
        ) =>
            plates.Add(
                name,
                MapFigure.Draw(
                    title,
                    quantity,
                    [
                        .. _placed.Select(station => new MapPoint(
                            station.Station.Code,
                            station.Position!.Value,
                            station.Best is { } best ? value(best.Crust) : null,
                            station.Best?.IsSound != true,
                            LinkTo(station)
                        )),
                    ],
                    minSpan,
                    colours,
                    line?.Points(40) ?? []
                ),
                caption
            );

        return Array.Exists(_placed, station => station.Best is not null)
            ? Html.Of(
                $"""
                <div class="plates">{Map(
                    "map-h",
                    "Crustal thickness",
                    "H (km)",
                    crust => crust.ThicknessKm,
                    5,
                    new ScottPlot.Colormaps.Viridis(),
                    "Each station's best estimate. A click opens its page."
                )}
                {Map(
                    "map-kappa",
                    "Vp/Vs ratio",
                    "κ",
                    crust => crust.Kappa,
                    0.1,
                    new ScottPlot.Colormaps.Plasma(),
                    "Small circles are in doubt; white ones have no estimate."
                )}</div>
                """
            )
            : null;
    }

    private static Link LinkTo(StationSummary station) =>
        new(
            station.Address,
            station.Best is { } best
                ? $"{station.Station}: H {best.Crust.ThicknessKm:0.0} km, κ {best.Crust.Kappa:0.00}"
                : $"{station.Station}"
        );

    private Html Table() =>
        $"""
        <div class="tools"><input type="search" id="filter" placeholder="Filter by name or flag" aria-label="Filter the stations"><span id="shown" class="note"></span><span class="gap"></span>
        {Html.Each(new[] { survey.CrustTablePath, survey.RfTablePath }.Select(Path.GetFileName), name => Html.Of($"""<a href="../{name}">{name}</a> """))}</div>
        <div class="long"><table id="station-table"><thead><tr>
        {Html.Each(["Station", "Latitude (°)", "Longitude (°)", "RFs", "Kept", "H (km)", "κ", "Flags"], name =>
            Html.Of($"""<th class="{(name is "Station" or "Flags" ? "" : "number")}"><button type="button">{name}</button></th>"""))}
        </tr></thead><tbody>
        {Html.Each(stations, Row)}
        </tbody></table></div>
        <p class="note">Errors are one standard deviation. An amber flag casts doubt on an estimate. A click on a heading sorts.</p>
        {Layout.Key(_estimates)}
        """;

    private static Html Row(StationSummary station) =>
        $"""
        <tr><td class="name"><a href="{station.Address}">{station.Station}</a></td>{Layout.Number(station.Position?.Latitude, "0.000")}{Layout.Number(station.Position?.Longitude, "0.000")}{Layout.Number(station.Counts.All, "N0")}{Layout.Number(station.Counts.Kept, "N0")}{(station.Best is { } best
            ? Layout.Cells(best)
            : Html.Of($"""<td></td><td></td><td class="note">{(station.Counts.All == 0 ? "no usable record" : "no estimate")}</td>"""))}</tr>

        """;
}
