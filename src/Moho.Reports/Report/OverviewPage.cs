using Moho.Reports.Report.Parts;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Lithosphere;

namespace Moho.Reports.Report;

/// <summary>The report's first page: maps, sections, the stations, what was skipped and the methods.</summary>
internal sealed class OverviewPage(
    StepWork work,
    IReadOnlyList<StationSummary> stations,
    SkippedTable skipped,
    PageFigures figures
)
{
    /// <summary>The way from the page to the report's folder.</summary>
    private const string Root = "";

    private static readonly string[] CommonColumns = ["Station", "Latitude (°)", "Longitude (°)", "RFs", "Kept"];

    private readonly CrustEstimate[] _estimates = [.. stations.Select(station => station.Best).OfType<CrustEstimate>()];

    private string SurveyName => Path.GetFileName(work.Survey.Folder);

    private bool IsOfS => work.Settings.Records.Phase == IncidentPhase.S;

    private string[] Columns =>
        IsOfS ? [.. CommonColumns, "Moho (km)", "Drop in speed (km)"] : [.. CommonColumns, "H (km)", "κ", "Flags"];

    public Html ToHtml()
    {
        LineStations[] lines = OverviewLines.Of(stations, work.Settings.Report, ImagePart.Read(work));
        CrustOverview crust = new(stations, lines, figures);
        ILookup<bool, ReportPart> byLeading = ReportPart.Of(work.Survey).ToLookup(part => part.Leads);
        Html inTime = Html.Each(lines, line => new ProfileSection(work, line, figures).ToHtml());
        PageSection[] sections =
        [
            new("out-of-date", "Out of date", OutOfDate()),
            new("in-doubt", "In doubt", DoubtfulStations.Of(stations)),
            new("maps", "Maps", crust.Maps()),
            .. byLeading[true].SelectMany(part => part.OnOverview(work, figures)),
            new("profiles", "Profiles", crust.Profiles()),
            new("section", "Section in time", Html.If(lines.Length > 0, inTime)),
            .. byLeading[false].SelectMany(part => part.OnOverview(work, figures)),
            new("stations", "Stations", Table()),
            new("skipped", "Skipped", skipped.ToHtml(Root) ?? Html.Of($"<p>Nothing was skipped.</p>")),
            new("methods", "Methods", new MethodsText(work, stations).ToHtml()),
        ];
        return Layout.Page(SurveyName, Root, Header(), sections);
    }

    private Html Header()
    {
        Crust[] sound = [.. _estimates.Where(estimate => estimate.IsSound).Select(estimate => estimate.Crust)];
        int inDoubt = _estimates.Length - sound.Length;
        int rfCount = stations.Sum(station => station.Counts.All);
        int keptCount = stations.Sum(station => station.Counts.Kept);
        Html?[] tiles =
        [
            Layout.Tile("Stations", $"{stations.Count:N0}", inDoubt > 0 ? $"{inDoubt:N0} in doubt" : ""),
            Layout.Tile("RFs kept", $"{keptCount:N0}", $"of {rfCount:N0}"),
            RangeTile("H (sound estimates)", sound.Select(crust => crust.ThicknessKm), "0", "km"),
            RangeTile("κ (sound estimates)", sound.Select(crust => crust.Kappa), "0.00", ""),
        ];
        string lead = IsOfS
            ? "The Moho and the lithosphere from S receiver functions"
            : "Crustal thickness and Vp/Vs from P receiver functions";
        return $"""
            <div><h1>{SurveyName}</h1><p class="lead">{lead}</p></div>
            <dl class="tiles">{Html.Join(tiles)}</dl>
            """;
    }

    /// <summary>Null where there are too few values to have a range.</summary>
    private static Html? RangeTile(string label, IEnumerable<double> values, string format, string unit)
    {
        double[] sorted = [.. values.Order()];
        if (sorted.Length < 2)
            return null;
        return Layout.Tile(label, $"{sorted[0].ToString(format, null)}–{sorted[^1].ToString(format, null)}", unit);
    }

    private Html Table() =>
        $"""
            <div class="tools">
            <input type="search" id="filter" placeholder="Filter by name or flag" aria-label="Filter the stations">
            <span id="shown" class="note"></span><span class="gap"></span>
            {CsvLink(IsOfS ? LithosphereStage.Table.Name : work.Survey.CrustTablePath)} {CsvLink(
                work.Survey.RfTablePath
            )}
            </div>
            <div class="long"><table id="station-table">
            <thead><tr>{Html.Each(Columns, Heading)}</tr></thead>
            <tbody>{Html.Each(stations, Row)}</tbody>
            </table></div>
            <p class="note">Errors are one standard deviation.
            {(IsOfS ? "Depths are below sea level." : "An amber flag casts doubt on an estimate.")}
            A click on a heading sorts.</p>
            {Layout.Key(_estimates)}
            """;

    private static Html CsvLink(string path)
    {
        string name = Path.GetFileName(path);
        return $"""<a href="../{name}">{name}</a>""";
    }

    private static Html Heading(string column)
    {
        string style = column is "Station" or "Flags" ? "" : "number";
        return $"""<th class="{style}"><button type="button">{column}</button></th>""";
    }

    private Html Row(StationSummary station)
    {
        Html[] cells =
        [
            $"""<td class="name"><a href="{station.Address}">{station.Station}</a></td>""",
            Layout.Number(station.Position?.Latitude, "0.000"),
            Layout.Number(station.Position?.Longitude, "0.000"),
            Layout.Number(station.Counts.All, "N0"),
            Layout.Number(station.Counts.Kept, "N0"),
            IsOfS ? Html.Of($"{PickCell(station.Moho)}{PickCell(station.Drop)}") : CrustCells(station),
        ];
        return $"<tr>{Html.Join(cells)}</tr>\n";
    }

    private static Html PickCell(StackPick? pick) =>
        pick is null
            ? Html.Of($"<td></td>")
            : Html.Of($"""<td class="number">{pick.DepthKm:0.0} ± {pick.ErrorKm:0.0}</td>""");

    private static Html CrustCells(StationSummary station)
    {
        if (station.Best is { } best)
            return Layout.Cells(best);
        string why = station.Counts.All == 0 ? "no usable record" : "no estimate";
        return $"""<td></td><td></td><td class="note">{why}</td>""";
    }

    /// <summary>Null where nothing is.</summary>
    private Html? OutOfDate()
    {
        string[] notices = [.. Staleness.Notices(work.Job.Results, "DIR", except: work.Survey.Stages.Report)];
        return Html.If(notices.Length > 0, Html.Each(notices, notice => Html.Of($"<p>{notice}</p>")));
    }
}
