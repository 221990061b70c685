using Moho.Learning.Denoising;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>One station's page: its crust, its RFs, how they were selected and denoised, what was skipped.</summary>
internal sealed class StationPage(
    StationSummary summary,
    StationStore store,
    MohoSettings settings,
    PageFigures figures
)
{
    /// <summary>The way from the page to the report's folder.</summary>
    private const string Root = "../";

    private readonly List<StoredRf> _rfs = store.ReadRfs();

    public Html ToHtml()
    {
        List<StoredRf> usable = CrustStage.Usable(_rfs);
        StationSections sections = new(usable.Count > 0 ? usable : _rfs, summary.Best?.Crust, figures);
        return Layout.Page(
            summary.Station.ToString(),
            Root,
            Header(),
            ("crust", "Crust", Crust(usable)),
            ("receiver-functions", "Receiver functions", usable.Count == 0 ? null : sections.ByDirection(usable)),
            ("selection", "Selection", _rfs.Count == 0 ? null : Selection(sections)),
            ("denoising", "Denoising", Denoising(sections)),
            ("skipped", "Skipped", Skipped())
        );
    }

    private Html Header()
    {
        Html kept = Layout.Tile("RFs kept", $"{summary.Counts.Kept:N0}", $"of {summary.Counts.All:N0}");
        return $"""
            <div><h1>{summary.Station}</h1><p class="lead">{Place()}{Period()} {Layout.Flags(summary.Best)}</p></div>
            <dl class="tiles">{CrustTiles()}{kept}</dl>
            """;
    }

    private string Place()
    {
        if (summary.Position is not { } position)
            return "Position unknown";
        double longitude = Math.IEEERemainder(position.Longitude, 360);
        char northOrSouth = position.Latitude < 0 ? 'S' : 'N';
        char eastOrWest = longitude < 0 ? 'W' : 'E';
        return $"{Math.Abs(position.Latitude):0.000}° {northOrSouth}, {Math.Abs(longitude):0.000}° {eastOrWest}";
    }

    private string Period()
    {
        if (_rfs.Count == 0)
            return "";
        DateTime first = _rfs[0].Event.Origin.ToDateTime();
        DateTime last = _rfs[^1].Event.Origin.ToDateTime();
        return $" · {first:yyyy-MM-dd} to {last:yyyy-MM-dd}";
    }

    private Html? CrustTiles()
    {
        if (summary.Best is not { } best)
            return null;
        Html thickness = Layout.Tile("Thickness H", $"{best.Crust.ThicknessKm:0.0}", $"± {best.HErrorKm:0.0} km");
        Html kappa = Layout.Tile("Vp/Vs κ", $"{best.Crust.Kappa:0.000}", $"± {best.KappaError:0.000}");
        return $"{thickness}{kappa}";
    }

    private Html Crust(List<StoredRf> usable)
    {
        if (summary.Best is not { } best || usable.Count == 0)
            return $"<p>There is no estimate of H and κ: {WhyNoEstimate(usable)}.</p>";
        return $"""
            <div class="plates">{HkFigures(usable, best)}</div>
            {EstimateTable(best)}
            {Layout.Key(summary.Estimates)}
            """;
    }

    private string WhyNoEstimate(List<StoredRf> usable)
    {
        if (_rfs.Count == 0)
            return "no record of this station gave a receiver function";
        if (usable.Count == 0)
            return "every receiver function was rejected";
        return "moho hk has not run since the receiver functions changed";
    }

    private Html HkFigures(List<StoredRf> usable, CrustEstimate best)
    {
        ReceiverFunction[] input =
            settings.Crust.Input == CrustInput.Kept
                ? [.. usable.Select(stored => stored.Rf)]
                : CrustStage.Input(store, settings.Crust);
        HkSettings hk = settings.HkFor(summary.Station);
        HkSurface surface = HkStack.Surface(input, hk);
        string rfs = Names.Count(input.Length, best.Warnings.HasFlag(CrustWarning.VirtualRfs) ? "virtual RF" : "RF");

        Html? whole = figures.Add(
            "h-kappa",
            HkFigure.Whole(surface, summary.Estimates),
            $"The linear stack of {rfs} for Vp {hk.VpKmS:0.##} km/s, with the best estimate."
        );
        Html? detail = figures.Add(
            "h-kappa-methods",
            HkFigure.Detail(surface, summary.Estimates),
            "The box, enlarged. Bars are one standard deviation."
        );
        return $"{whole}{detail}";
    }

    private Html EstimateTable(CrustEstimate best)
    {
        Html rows = Html.Each(summary.Estimates, estimate => EstimateRow(estimate, estimate == best));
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

    private Html Selection(StationSections sections)
    {
        Html keptAndRejected = sections.KeptAndRejected(_rfs);
        Html? events = figures.Add(
            "events",
            EventsFigure.Polar(_rfs),
            "The station is at the centre. Larger circles are larger earthquakes."
        );
        Html? yield = figures.Add("yield", EventsFigure.Yield(_rfs), "Above each bar is the share that was kept.");
        return $"""
            <p>{WhoSelected()} {FailedRules()}</p>
            <div class="plates">{keptAndRejected}{events}{yield}</div>
            """;
    }

    private string WhoSelected()
    {
        RfCounts counts = summary.Counts;
        string who = counts.Judge is null ? "Quality control has not run" : $"Selected by the model “{counts.Judge}”";
        return counts.Labelled > 0 ? $"{who}; a person labelled {counts.Labelled:N0}." : $"{who}.";
    }

    /// <summary>The commonest failure comes first.</summary>
    private string FailedRules()
    {
        IEnumerable<string> failures = _rfs.Where(rf => !rf.Keep)
            .SelectMany(rf => (rf.Verdict?.FailedRules ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries));
        string[] tallies =
        [
            .. failures
                .CountBy(rule => rule)
                .OrderByDescending(tally => tally.Value)
                .Select(tally => $"{tally.Key} ({tally.Value:N0})"),
        ];
        return tallies.Length == 0 ? "" : $"Rules that the rejected RFs fail: {string.Join(", ", tallies)}.";
    }

    private Html? Denoising(StationSections sections)
    {
        Html? bins = sections.Bins(store, settings);
        if (bins is null)
            return null;
        return $"{bins}{CheckTable(store.ReadDenoiseChecks())}";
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

    private Html? Skipped()
    {
        SkippedTable skipped = new();
        foreach (SkippedInput row in store.ReadSkipped())
            skipped.Add(Names.Word(row.Why.Cause), row.Source, row.Why.Reason);
        return skipped.ToHtml(Root);
    }
}
