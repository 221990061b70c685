using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Lithosphere;

namespace Moho.Reports.Report.Parts;

/// <summary>The stacks of S RFs in depth, with their picks.</summary>
internal sealed class LithospherePart : ReportPart
{
    /// <summary>Shallower, an S RF shows the rotation and the sediment.</summary>
    private const double ScaledFromKm = 20;

    public override Type Stage => typeof(LithosphereStage);

    public override bool Leads => true;

    public override IEnumerable<PageSection> OnStationPage(StationPage page) =>
        Show(page.Results.Read(LithosphereStage.StationStacks), "Stack in depth", page.Figures);

    public override IEnumerable<PageSection> OnOverview(StepWork work, PageFigures figures) =>
        Show(work.Results.Read<SStack>(LithosphereStage.SurveyStack), "All stations", figures);

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        if (!stations.Any(station => station.Procedures.ContainsKey(LithosphereStage.StationStacks)))
            yield break;
        yield return "Each station's RFs were moved to depth and stacked, weighted by their noise. The Moho and the "
            + "strongest drop in speed beneath it were picked where they exceed three standard deviations of a bootstrap "
            + "over the earthquakes; the drop, after an allowance for the side lobe of the Moho's pulse.";
    }

    private static PageSection[] Show(SStack? stack, string title, PageFigures figures)
    {
        if (stack?.Image is not { } image)
            return [];
        Html? figure = figures.Add(
            "lithosphere",
            DepthStackFigure.Draw(image, estimatedKm: null, ScaledFromKm),
            $"{Names.Count(stack.RfCount, "RF")} moved to depth. Red is a speed that rises with depth, and blue one that "
                + "drops. The grey band is one standard deviation. A pick is drawn only where the data show it."
        );
        return [new("lithosphere", title, Html.Of($"""<div class="plates">{figure}</div>"""))];
    }
}
