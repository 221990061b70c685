using Moho.Workflow.Stages.Compute;

namespace Moho.Reports.Report;

/// <summary>Where the facts about a station's records came from, and what was doubtful about them.</summary>
internal static class InputSection
{
    /// <summary>Null where nothing is known of the station's input.</summary>
    public static Html? Of(StationYield? latest)
    {
        if (latest is null || latest.Sources.Count + latest.Warnings.Count == 0)
            return null;
        Html warnings = Html.Each(latest.Warnings, Warning);
        Html rows = Html.Each(latest.Sources, Row);
        Html? table = Html.If(
            latest.Sources.Count > 0,
            $"""
            <table><thead><tr><th>Value</th><th>Source</th><th class="number">RFs</th></tr></thead>
            <tbody>{rows}</tbody></table>
            """
        );
        return $"""{warnings}{table}<p class="note">Of the input that was last given for this station.</p>""";
    }

    private static Html Warning(string text) => $"""<p><span class="flag">warning</span> {text}</p>""";

    private static Html Row(SourceTally tally) =>
        $"<tr><td>{tally.Subject}</td><td>{tally.Source}</td>{Layout.Number(tally.RfCount, "N0")}</tr>";
}
