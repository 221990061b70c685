using Moho.Reports.Report.Parts;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>A paragraph for a paper, of what was done to this survey as its results record it.</summary>
internal sealed class MethodsText(StepWork work, IReadOnlyList<StationSummary> stations)
{
    private readonly Procedure[] _procedures =
    [
        .. stations
            .SelectMany(station => station.RfGroups.Select(group => group.Procedure).Concat(station.Procedures.Values))
            .Concat(ProceduresAcrossArray(work))
            .OfType<Procedure>()
            .Where(procedure => procedure.IsKnown)
            .Distinct(),
    ];

    public Html ToHtml()
    {
        Bibliography cited = new();
        IEnumerable<string> Of(ReportPart part) =>
            [.. part.Methods(stations, cited), .. part.MethodsAcrossArray(work, cited)];

        string[] sentences = [.. ReportPart.Of(work.Survey).SelectMany(Of), Versions()];
        return $"""
            <p class="prose" id="methods-text">{string.Join(' ', sentences)}</p>
            {cited.ToHtml()}
            <details><summary>The settings that made these results</summary><pre>{RecordedSettings()}</pre></details>
            """;
    }

    private static IEnumerable<Procedure?> ProceduresAcrossArray(StepWork work) =>
        from step in work.Survey.Stages.Report.Shown.OfType<ArrayStep>()
        where step.IsNeeded(work.Settings)
        select work.Job.Results.Current(step)?.Provenance.Procedure;

    private string Versions()
    {
        IEnumerable<string> versions = _procedures.Select(procedure => procedure.MohoVersion).Distinct().Order();
        return $"Processing used Moho {string.Join(" and ", versions.DefaultIfEmpty(Procedure.ThisVersion))}.";
    }

    private string RecordedSettings()
    {
        ILookup<string, string> values = _procedures
            .SelectMany(procedure => procedure.SettingValues)
            .Distinct()
            .ToLookup(setting => setting.Key, setting => setting.Value);
        string Line(string name)
        {
            string[] used = [.. values[name]];
            return used.Length == 1
                ? $"{name} = {used[0]}"
                : $"{name} = {used[0]}  # and {string.Join(", ", used[1..])}";
        }

        return string.Join(
            '\n',
            SettingAddress.All.Select(address => address.Name).Where(values.Contains).Select(Line)
        );
    }
}
