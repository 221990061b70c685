using Moho.Learning.Crust;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Hk;

namespace Moho.Reports.Report.Parts;

/// <summary>The estimates of H and κ, on the classical stack.</summary>
internal sealed class HkPart : ReportPart
{
    private static readonly (string Method, string How, Citation Source)[] Variants =
    [
        (HkStack.PhaseWeighted, "with phase weighting", Citation.PhaseWeighting),
        (SedimentStack.Method, "after removing sediment reverberations", Citation.Sediment),
        (HarmonicStack.Method, "after harmonic corrections for dip and anisotropy", Citation.Harmonics),
    ];

    public override Type Stage => typeof(HkStage);

    public override bool Leads => true;

    public override IEnumerable<PageSection> OnStationPage(StationPage page) =>
        page.Rfs.Exists(stored => stored.Rf.Phase == IncidentPhase.S) ? [] : [new("crust", "Crust", Crust(page))];

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        StationSummary[] estimated = [.. stations.Where(station => station.Estimates.Count > 0)];
        if (estimated.Length == 0)
            yield break;
        HashSet<string> methods =
        [
            .. estimated.SelectMany(station => station.Estimates, (_, estimate) => estimate.Method),
        ];

        // Stations may have their own Vp and weights. The text gives the commonest.
        var (settings, count) = estimated
            .Select(station => station.Procedures[HkStage.OwnEstimates])
            .GroupBy(
                procedure => Search(procedure.Settings.Hk, cited),
                (_, same) => (same.First().Settings, Count: same.Count())
            )
            .MaxBy(way => way.Count);
        int others = estimated.Length - count;
        yield return Search(settings.Hk, cited)
            + (others > 0 ? $" (with other values at {Names.Count(others, "station")})." : ".");

        if (Stacks(methods, cited) is { } stacks)
            yield return stacks;
        if (
            methods.Any(method =>
                method
                    is not (
                        CrustEstimate.Best
                        or CrustModel.Method
                        or ArrayEstimate.Method
                        or StationAnisotropy.DipMethod
                    )
            )
        )
        {
            yield return "The stacks' errors are one standard deviation "
                + $"of {settings.Hk.Resamples} bootstrap resamples, "
                + "or what the noise allows if that is more, and take Vp as exact.";
        }

        if (methods.Contains(CrustModel.Method))
        {
            yield return "The recommended estimates are those of a vision transformer "
                + $"(Moho's model “{Path.GetFileName(settings.Crust.Model)}”, after {cited.Cite(Citation.HkVit)}), "
                + $"whose errors are one standard deviation and include {settings.Crust.VpErrorKmS} km/s in Vp.";
        }

        if (estimated.Any(station => station.IsJoined))
        {
            yield return "Where neighbouring stations are alike, their likelihoods were joined under a spatial prior "
                + "whose mean, variance and length were learnt from the array, and which allows steps.";
        }

        if (estimated.Any(station => station.Best!.Warnings.HasFlag(CrustWarning.VirtualRfs)))
            yield return "Where a station has virtual RFs, its estimates come from them.";
    }

    private static string Search(HkSettings hk, Bibliography cited) =>
        $"Crustal thickness H and the Vp/Vs ratio κ were sought with the H-κ method ({cited.Cite(Citation.HKappa)}) "
        + $"over {hk.MinHKm} to {hk.MaxHKm} km and {hk.MinKappa} to {hk.MaxKappa}, for a mean Vp of {hk.VpKmS} km/s "
        + $"and weights of {hk.Weights[0]}, {hk.Weights[1]} and {hk.Weights[2]} for Ps, PpPs and PpSs+PsPs";

    /// <summary>Null where there is no stack but the linear one.</summary>
    private static string? Stacks(HashSet<string> methods, Bibliography cited)
    {
        string[] used =
        [
            .. from variant in Variants
            where methods.Contains(variant.Method)
            select $"{variant.How} ({cited.Cite(variant.Source)})",
        ];
        if (used.Length == 0)
            return null;
        string list = used.Length == 1 ? used[0] : $"{string.Join(", ", used[..^1])} and {used[^1]}";
        return $"Stacks were formed {list}{(methods.Contains(HkStack.Linear) ? ", as well as linearly" : "")}.";
    }

    private static Html Crust(StationPage page)
    {
        if (page.Summary.Best is not { } best)
            return $"<p>There is no estimate of H and κ: {WhyNoEstimate(page)}.</p>";
        return $"""
            <div class="plates">{Figures(page, best)}</div>
            {EstimateTable(page.Summary)}
            {Layout.Key(page.Summary.Estimates)}
            """;
    }

    private static string WhyNoEstimate(StationPage page)
    {
        if (page.Rfs.Count == 0)
            return "no record of this station gave a receiver function";
        if (page.Results.IsOutdated(HkStage.OwnEstimates))
            return "the last one is out of date, and moho hk makes it again";
        return page.Summary.Procedures.ContainsKey(HkStage.OwnEstimates)
            ? "every receiver function was rejected"
            : "moho hk has not run";
    }

    private static Html Figures(StationPage page, CrustEstimate best)
    {
        MohoSettings made = page.Summary.Procedures[HkStage.OwnEstimates].Settings;
        ReceiverFunction[] input = page.Results.ReadVirtualInput(made.Crust)
            ?? [.. page.Usable.Select(stored => stored.Sharpest)];
        HkSurface surface = StackSearch.For(input, made.Hk).SurfaceWith(page.Summary.Estimates, made.Hk);
        string rfs = Names.Count(input.Length, best.Warnings.HasFlag(CrustWarning.VirtualRfs) ? "virtual RF" : "RF");

        Html? whole = page.Figures.Add(
            "h-kappa",
            HkFigure.Whole(surface, page.Summary.Estimates),
            $"The linear stack of {rfs} for Vp {made.Hk.VpKmS:0.##} km/s, with the best estimate."
        );
        Html? detail = page.Figures.Add(
            "h-kappa-methods",
            HkFigure.Detail(surface, page.Summary.Estimates),
            "The box, enlarged. Bars are one standard deviation."
        );
        return $"{whole}{detail}";
    }

    private static Html EstimateTable(StationSummary summary)
    {
        Html rows = Html.Each(summary.Estimates, estimate => EstimateRow(estimate, estimate == summary.Best));
        return $"""
            <table><thead><tr>
            <th>Method</th><th></th><th class="number">RFs</th><th class="number">Vp (km/s)</th>
            <th class="number">H (km)</th><th class="number">κ</th><th>Flags</th>
            </tr></thead><tbody>{rows}</tbody></table>
            """;
    }

    private static Html EstimateRow(CrustEstimate estimate, bool isBest) =>
        $"""
            <tr class="{(isBest ? "best" : "")}">
            <td class="name">{estimate.Method}</td><td class="note">{Glossary.OfMethod(estimate.Method)}</td>
            {Layout.Number(estimate.RfCount, "N0")}{Layout.Number(estimate.Crust.Vp, "0.00")}{Layout.Cells(estimate)}
            </tr>
            """;
}
