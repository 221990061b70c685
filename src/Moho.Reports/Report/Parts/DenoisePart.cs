using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Denoise;

namespace Moho.Reports.Report.Parts;

/// <summary>The virtual RFs beside the stacks, and their checks.</summary>
internal sealed class DenoisePart : ReportPart
{
    public override Type Stage => typeof(DenoiseStage);

    public override IEnumerable<PageSection> OnStationPage(StationPage page)
    {
        if (page.Results.ProcedureOf(DenoiseStage.Bins) is not { } made)
            yield break;
        if (page.Sections.Bins(page.Results, made.Settings with { Report = page.Settings }) is { } bins)
        {
            yield return new(
                "denoising",
                made.Settings.Records.Phase == IncidentPhase.P ? "Denoising" : "Stacks",
                Html.Of($"{bins}{CheckTable(page.Results.ReadDenoiseChecks())}")
            );
        }
    }

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        string How(MohoSettings settings) =>
            $"a symmetric autoencoder ({cited.Cite(Citation.SymAe)}) gave a virtual RF for each bin of "
            + $"{settings.Bins.BackAzimuthDeg}° in back-azimuth by {settings.Bins.DistanceDeg}° in distance, "
            + $"from {Glossary.Of(settings.Denoise.Rfs)}";

        return stations
            .Where(station => station.IsDenoised)
            .CountBy(station => How(station.Procedures[DenoiseStage.Bins].Settings))
            .Select(way => $"At {Names.Count(way.Value, "station")}, {way.Key}.");
    }

    private static Html? CheckTable(List<DenoiseCheck> checks)
    {
        if (checks.Count == 0)
            return null;
        return $"""
            <table><thead><tr>
            <th>Check</th><th>Component</th>
            <th class="number">Virtual RFs</th><th class="number">Linear stacks</th><th>Result</th>
            </tr></thead><tbody>{Html.Each(checks, CheckRow)}</tbody></table>
            <p class="note">Each figure is a correlation.
            A check also passes where the virtual RFs hold too little to correlate.
            Where a check fails, believe only what the stacks show too.</p>
            """;
    }

    private static Html CheckRow(DenoiseCheck check) =>
        $"""
            <tr><td>{Glossary.Of(check.Kind)}</td><td>{Names.Word(check.Component)}</td>
            {Layout.Number(check.Virtual, "0.00")}{Layout.Number(check.LinearStack, "0.00")}
            <td><span class="{(check.Passed ? "pass" : "flag")}">{(check.Passed ? "passed" : "failed")}</span></td></tr>
            """;
}
