using Moho.Reports.Report.Parts;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>A paragraph for a paper, of what was done to this survey as its results record it.</summary>
internal sealed class MethodsText(Survey survey, IReadOnlyList<StationSummary> stations)
{
    private readonly Procedure[] _procedures =
    [
        .. stations
            .SelectMany(station => station.RfGroups.Select(group => group.Procedure).Concat(station.Procedures.Values))
            .OfType<Procedure>()
            .Where(procedure => procedure.IsKnown)
            .Distinct(),
    ];

    public Html ToHtml()
    {
        Bibliography cited = new();
        string[] sentences = [.. ReportPart.Of(survey).SelectMany(part => part.Methods(stations, cited)), Versions()];
        return $"""
            <p class="prose" id="methods-text">{string.Join(' ', sentences)}</p>
            {cited.ToHtml()}
            <details><summary>The settings that made these results</summary><pre>{RecordedSettings()}</pre></details>
            """;
    }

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
