using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report.Parts;

/// <summary>Which RFs were kept, and by what.</summary>
internal sealed class QualityPart : ReportPart
{
    public override Type Stage => typeof(QualityStage);

    public override IEnumerable<PageSection> OnStationPage(StationPage page)
    {
        if (page.Rfs.Count > 0)
            yield return new("selection", "Selection", Selection(page));
    }

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        StationSummary[] judged = [.. stations.Where(station => station.Counts.Judge is not null)];
        var ways = judged.Select(station => (station.Counts.Judge!, station.Procedures[QualityStage.Verdicts]));
        foreach (string sentence in ways.Distinct().Select(way => How(way.Item1, way.Item2, cited)).Distinct())
            yield return sentence;

        int unjudged = stations.Count(station => station.Counts.All > 0) - judged.Length;
        if (unjudged > 0)
        {
            yield return judged.Length == 0
                ? "No automatic selection was applied."
                : $"None was applied at {Names.Count(unjudged, "station")}.";
        }

        int labelled = stations.Sum(station => station.Counts.Labelled);
        if (labelled > 0)
            yield return $"Manual labels, which override any other decision, cover {Names.Count(labelled, "RF")}.";
        int kept = stations.Sum(station => station.Counts.Kept);
        yield return $"In all, {Names.Count(kept, "RF")} {(kept == 1 ? "was" : "were")} kept.";
    }

    private static string How(string judge, Procedure procedure, Bibliography cited)
    {
        if (!procedure.IsKnown)
            return $"RFs were selected by the model “{judge}”, whose settings were not recorded.";
        MohoSettings settings = procedure.Settings;
        string threshold = $"a probability of being good of at least {settings.Quality.Threshold}";
        return judge switch
        {
            QualitySettings.RulesModel when settings.Rules.MinFitPercent == 0 =>
                $"RFs were selected by rules on signal-to-noise ratio (at least {settings.Rules.MinSnr}) and amplitude.",
            QualitySettings.RulesModel =>
                $"RFs were selected by rules on signal-to-noise ratio (at least {settings.Rules.MinSnr}), "
                    + $"fit (at least {settings.Rules.MinFitPercent} %), amplitude, polarity and similarity, "
                    + $"after the baseline of {cited.Name(Citation.Gong)}.",
            QualitySettings.SelfModel => "RFs were selected by a neural network trained on this survey's "
                + $"rule-based labels ({cited.Cite(Citation.Gong)}), at {threshold}.",
            _ => $"RFs were selected by a neural network (Moho's model “{judge}”; "
                + $"compare {cited.Cite(Citation.Gong)}, and {cited.Cite(Citation.DeepRfqc)}), at {threshold}.",
        };
    }

    private static Html Selection(StationPage page)
    {
        if (page.Summary.Counts.Awaiting > 0)
            return $"<p>Quality control is out of date here. <code>moho qc</code> selects the RFs again.</p>";
        Html keptAndRejected = page.Sections.KeptAndRejected(page.Rfs);
        Html? events = page.Figures.Add(
            "events",
            EventsFigure.Polar(page.Rfs),
            "The station is at the centre. Larger circles are larger earthquakes."
        );
        Html? yield = page.Figures.Add(
            "yield",
            EventsFigure.Yield(page.Rfs),
            "Above each bar is the share that was kept."
        );
        return $"""
            <p>{WhoSelected(page.Summary.Counts)} {FailedRules(page.Rfs)}</p>
            <div class="plates">{keptAndRejected}{events}{yield}</div>
            """;
    }

    private static string WhoSelected(RfCounts counts)
    {
        string who = counts.Judge is null ? "Quality control has not run" : $"Selected by the model “{counts.Judge}”";
        return counts.Labelled > 0 ? $"{who}; a person labelled {counts.Labelled:N0}." : $"{who}.";
    }

    /// <summary>The commonest failure comes first.</summary>
    private static string FailedRules(List<StoredRf> rfs)
    {
        string[] tallies =
        [
            .. QualityStage
                .FailedRules(rfs)
                .OrderByDescending(tally => tally.Value)
                .Select(tally => $"{tally.Key} ({tally.Value:N0})"),
        ];
        return tallies.Length == 0 ? "" : $"Rules that the rejected RFs fail: {string.Join(", ", tallies)}.";
    }
}
