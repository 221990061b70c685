using Moho.Learning.Denoising;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>All about one station.</summary>
internal sealed class StationPage(StationSummary summary, StationStore store, MohoSettings settings, PageFigures plates)
{
    private const string Root = "../";

    private readonly List<StoredRf> _rfs = store.ReadRfs();

    public Html ToHtml()
    {
        List<StoredRf> usable = CrustStage.Usable(_rfs);
        StationSections sections = new(usable.Count > 0 ? usable : _rfs, summary.Best?.Crust, plates);
        SkippedTable skipped = new();
        foreach (SkippedInput row in store.ReadSkipped())
            skipped.Add(Names.Word(row.Why.Cause), row.Source, row.Why.Reason);

        return Layout.Page(
            summary.Station.ToString(),
            Root,
            Header(),
            ("crust", "Crust", Crust(usable)),
            ("receiver-functions", "Receiver functions", usable.Count == 0 ? null : sections.ByDirection(usable)),
            ("selection", "Selection", _rfs.Count == 0 ? null : Selection(sections)),
            ("denoising", "Denoising", Denoising(sections)),
            ("skipped", "Skipped", skipped.ToHtml(Root))
        );
    }

    private Html Header()
    {
        string place = summary.Position is var (latitude, longitude)
            ? $"{Math.Abs(latitude):0.000}° {(latitude < 0 ? 'S' : 'N')}, {Math.Abs(Math.IEEERemainder(longitude, 360)):0.000}° {(Math.IEEERemainder(longitude, 360) < 0 ? 'W' : 'E')}"
            : "Position unknown";
        string period =
            _rfs.Count > 0
                ? $" · {_rfs[0].Event.Origin.ToDateTime():yyyy-MM-dd} to {_rfs[^1].Event.Origin.ToDateTime():yyyy-MM-dd}"
                : "";
        Html? crust = summary.Best is { } best
            ? Html.Of(
                $"{Layout.Tile("Thickness H", $"{best.Crust.ThicknessKm:0.0}", $"± {best.HErrorKm:0.0} km")}{Layout.Tile("Vp/Vs κ", $"{best.Crust.Kappa:0.000}", $"± {best.KappaError:0.000}")}"
            )
            : null;
        return $"""
            <div><h1>{summary.Station}</h1><p class="lead">{place}{period} {Layout.Flags(summary.Best)}</p></div>
            <dl class="tiles">{crust}{Layout.Tile(
                "RFs kept",
                $"{summary.Counts.Kept:N0}",
                $"of {summary.Counts.All:N0}"
            )}</dl>
            """;
    }

    private Html Crust(List<StoredRf> usable)
    {
        if (summary.Best is not { } best || usable.Count == 0)
            return $"<p>There is no estimate of H and κ: {(_rfs.Count == 0 ? "no record of this station gave a receiver function" : usable.Count == 0 ? "every receiver function was rejected" : "moho hk has not run since the receiver functions changed")}.</p>";
        ReceiverFunction[] input =
            settings.Crust.Input == CrustInput.Kept
                ? [.. usable.Select(stored => stored.Rf)]
                : CrustStage.Input(store, settings.Crust);
        HkSurface surface = HkStack.Surface(input, settings.HkFor(summary.Station));
        return $"""
            <div class="plates">
            {plates.Add("h-kappa", HkFigure.Whole(surface, summary.Estimates), $"The linear stack of {Names.Count(input.Length, best.Warnings.HasFlag(CrustWarning.VirtualRfs) ? "virtual RF" : "RF")} for Vp {settings.HkFor(summary.Station).VpKmS:0.##} km/s, with the best estimate.")}
            {plates.Add("h-kappa-methods", HkFigure.Detail(surface, summary.Estimates), "The box, enlarged. Bars are one standard deviation.")}
            </div>
            <table><thead><tr><th>Method</th><th></th><th class="number">RFs</th><th class="number">Vp (km/s)</th><th class="number">H (km)</th><th class="number">κ</th><th>Flags</th></tr></thead><tbody>
            {Html.Each(summary.Estimates, estimate => Html.Of($"""
                <tr class="{(estimate == best ? "best" : "")}"><td class="name">{estimate.Method}</td><td class="note">{Glossary.OfMethod(estimate.Method)}</td>{Layout.Number(estimate.RfCount, "N0")}{Layout.Number(estimate.Crust.Vp, "0.00")}{Layout.Cells(estimate)}</tr>
                """))}
            </tbody></table>
            {Layout.Key(summary.Estimates)}
            """;
    }

    private Html Selection(StationSections sections)
    {
        var failures = _rfs.Where(rf => !rf.Keep)
            .SelectMany(rf => (rf.Verdict?.FailedRules ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries))
            .CountBy(rule => rule)
            .OrderByDescending(rule => rule.Value)
            .ToList();
        return $"""
            <p>{(
                summary.Counts.Judge is { } judge ? $"Selected by the model “{judge}”" : "Quality control has not run"
            )}{(summary.Counts.Labelled > 0 ? $"; a person labelled {summary.Counts.Labelled:N0}" : "")}.
            {(
                failures.Count > 0
                    ? $"Rules that the rejected RFs fail: {string.Join(", ", failures.Select(rule => $"{rule.Key} ({rule.Value:N0})"))}."
                    : ""
            )}</p>
            <div class="plates">
            {sections.KeptAndRejected(_rfs)}
            {plates.Add(
                "events",
                EventsFigure.Polar(_rfs),
                "The station is at the centre. Larger circles are larger earthquakes."
            )}
            {plates.Add("yield", EventsFigure.Yield(_rfs), "Above each bar is the share that was kept.")}
            </div>
            """;
    }

    private Html? Denoising(StationSections sections)
    {
        List<DenoiseCheck> checks = store.ReadDenoiseChecks();
        return sections.Bins(store, settings) is { } bins
            ? Html.Of(
                $"""
            {bins}
            {Html.If(checks.Count > 0, $"""
                <table><thead><tr><th>Check</th><th>Component</th><th class="number">Virtual RFs</th><th class="number">Linear stacks</th><th>Result</th></tr></thead><tbody>
                {Html.Each(checks, check => Html.Of($"""
                    <tr><td>{Glossary.Of(check.Kind)}</td><td>{Names.Word(check.Component)}</td>{Layout.Number(check.Virtual, "0.00")}{Layout.Number(check.LinearStack, "0.00")}<td><span class="{(check.Passed ? "pass" : "flag")}">{(check.Passed ? "passed" : "failed")}</span></td></tr>
                    """))}
                </tbody></table>
                <p class="note">Each figure is a correlation. A check also passes where the virtual RFs hold too little to correlate. Where a check fails, believe only what the stacks show too.</p>
                """)}
            """
            )
            : null;
    }
}
