using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Anisotropy;

namespace Moho.Reports.Report.Parts;

/// <summary>Each station's verdict with the evidence for it, and a map of the fast axes and the dips.</summary>
internal sealed class AnisotropyPart : ReportPart
{
    private const string Title = "Anisotropy and dip";

    public override Type Stage => typeof(AnisotropyStage);

    public override IEnumerable<PageSection> OnStationPage(StationPage page)
    {
        if (page.Results.Read(AnisotropyStage.Fits) is not { } found)
            yield break;
        Html? evidence = found.Details is { } details ? Evidence(found, details, page.Figures) : null;
        yield return new("anisotropy", Title, Html.Of($"<p>{Finding(found)}</p>{evidence}"));
    }

    public override IEnumerable<PageSection> OnOverview(StepWork work, PageFigures figures)
    {
        List<(MapPoint? Point, AnisotropyVerdict Verdict)> stations =
        [
            .. work.Results.Stream(work.Run, OnMap).OfType<(MapPoint?, AnisotropyVerdict)>(),
        ];
        if (stations.Count == 0)
            yield break;
        string verdicts = AnisotropyStage.Tally(stations.Select(station => station.Verdict));

        MapPoint[] points = [.. stations.Select(station => station.Point).OfType<MapPoint>()];
        Html? map = figures.Add(
            "anisotropy-map",
            points.All(point => point.Doubtful) ? null : MapFigure.Directions("Fast axes and dips", new(points, [])),
            "Bars are fast axes, and arrows point down the dip. Hollow stations are unresolved."
        );
        yield return new(
            "anisotropy",
            Title,
            Html.Of(
                $"""<p>Stations by verdict: {verdicts}. Each station's page says why.</p><div class="plates">{map}</div>"""
            )
        );
    }

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        int fitted = stations.Count(station => station.HasAnisotropyFit);
        if (fitted == 0)
            yield break;
        yield return $"At {Names.Count(fitted, "station")} with earthquakes in enough directions, Ps and its multiples were fitted on both "
            + $"components with an anisotropic layer over a dipping Moho ({cited.Cite(Citation.DippingRays)}). "
            + "Where that demands a dip, the recommended H and κ are those of the fit.";
        yield return $"The RFs were also decomposed into harmonics of back-azimuth ({cited.Cite(Citation.HarmonicDecomposition)}), "
            + $"and the splitting of Ps was measured jointly on both components ({cited.Cite(Citation.JointSplitting)}).";
    }

    private static (MapPoint?, AnisotropyVerdict)? OnMap(StationResults station)
    {
        static MapVector? Vector(Measured? azimuth, Measured? size) =>
            azimuth is null ? null : new(azimuth.Value, size!.Value);
        if (station.Read(AnisotropyStage.Fits, withSamples: false) is not { } found)
            return null;
        if (station.Position is not { IsValid: true } position)
            return (null, found.Verdict);
        MapPoint point = new(station.Station.Code, position)
        {
            Doubtful = found.Verdict == AnisotropyVerdict.Unresolved,
            FastAxis = Vector(found.Best.FastAxisDeg, found.Best.SplitS),
            Dip = Vector(found.Best.DipDirectionDeg, found.Best.DipDeg),
            Link = new(StationSummary.AddressOf(station.Station), $"{station.Station}: {Names.Word(found.Verdict)}"),
        };
        return (point, found.Verdict);
    }

    private static string Finding(StationAnisotropy found)
    {
        var flags = Enum.GetValues<AnisotropyWarning>().Where(flag => (found.Warnings & flag) != 0);
        var (rfs, directions, gapDeg) = found.Coverage;
        string coverage =
            $"{Names.Count(rfs, "RF")} from {Names.Count(directions, "direction")}, with a gap of {gapDeg:0}°.";
        return string.Join(' ', [Glossary.Of(found.Verdict), .. flags.Select(Glossary.Of), coverage]);
    }

    private static Html Evidence(StationAnisotropy found, AnisotropyDetails details, PageFigures figures)
    {
        Html? gathers = figures.Add(
            "anisotropy-gathers",
            AnisotropyFigures.Gathers(details.Observed, details.Predicted),
            $"Direct P is shown, but not fitted. The fit explains {100 * details.ExplainedShare:0} % of how the RFs vary with direction."
        );
        Html? harmonics = figures.Add(
            "anisotropy-harmonics",
            AnisotropyFigures.Harmonics(details.MovedOut),
            "A dip shows in cos β and sin β, and a level fast axis in 2β. Grey lines are the unmodelled terms, which measure the noise."
        );
        Html? misfit = figures.Add(
            "anisotropy-misfit",
            AnisotropyFigures.Misfit(details.JointSurface, found.Estimates),
            "Bars are one standard deviation. Only the waveform fit allows for a dip."
        );
        return $"""
            <table><thead><tr>
            <th>Method</th><th class="number">Fast axis (°)</th><th class="number">Split (s)</th>
            <th class="number">Dip (°)</th><th class="number">Dip direction (°)</th>
            </tr></thead><tbody>{Html.Each(found.Estimates, Row)}</tbody></table>
            {gathers}<div class="plates">{harmonics}{misfit}</div>
            """;
    }

    private static Html Row(AnisotropyEstimate estimate)
    {
        static Html Cell(Measured? measured, string format) =>
            $"""<td class="number">{Measured.Text(measured, format)}</td>""";

        return $"""
            <tr class="{(
                estimate.Method == AnisotropyEstimate.Best ? "best" : ""
            )}"><td class="name">{estimate.Method}</td>
            {Cell(estimate.FastAxisDeg, "0")}{Cell(estimate.SplitS, "0.00")}{Cell(estimate.DipDeg, "0.0")}{Cell(
                estimate.DipDirectionDeg,
                "0"
            )}
            </tr>
            """;
    }
}
