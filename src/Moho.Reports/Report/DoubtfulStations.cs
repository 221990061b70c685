using Moho.Seismology;

namespace Moho.Reports.Report;

/// <summary>The overview's short list of the stations to open first.</summary>
internal static class DoubtfulStations
{
    private const int MostListed = 10;

    /// <summary>
    /// Those whose estimate is in doubt, the least certain first, and then those that have none although others do.
    /// Null if there are no such stations.
    /// </summary>
    public static Html? Of(IReadOnlyList<StationSummary> stations)
    {
        StationSummary[] doubtful =
        [
            .. stations
                .Where(station => station.Best is not { IsSound: true })
                .OrderByDescending(station => station.Best?.HErrorKm),
        ];
        if (doubtful.Length == 0 || stations.All(station => station.Best is null))
            return null;

        Html? more = Html.If(
            doubtful.Length > MostListed,
            $"""<p class="note">The <a href="#stations">table</a> has {Names.Count(doubtful.Length - MostListed, "other")}.</p>"""
        );
        return $"""<ul class="doubtful">{Html.Each(doubtful.Take(MostListed), Item)}</ul>{more}""";
    }

    private static Html Item(StationSummary station)
    {
        string finding = station.Best is { } best
            ? $"{best.Crust.ThicknessKm:0.0} ± {best.HErrorKm:0.0} km"
            : "no estimate";
        return $"""<li><a href="{station.Address}">{station.Station}</a> {finding} {Layout.Flags(station.Best)}</li>""";
    }
}
