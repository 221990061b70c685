using nietras.SeparatedValues;

namespace Moho.Reports.Report;

/// <summary>What was skipped and why: a count and a few examples for each cause, however many rows there are.</summary>
internal sealed class SkippedTable
{
    private const int MaxExamples = 3;

    private readonly Dictionary<string, (int Count, List<(string File, string Reason)> Examples)> _causes = [];

    /// <summary>From <c>skipped.csv</c>, which alone has the files that belong to no station.</summary>
    public static SkippedTable Read(string path)
    {
        SkippedTable table = new();
        if (!File.Exists(path))
            return table;
        using SepReader reader = new Sep(',')
            .Reader(options => options with { Unescape = true, DisableColCountCheck = true })
            .FromFile(path);
        foreach (SepReader.Row row in reader)
        {
            if (reader.Header.TryIndexOf("cause", out int cause) && cause < row.ColCount)
                table.Add(row[cause].ToString(), row["source"].ToString(), row["reason"].ToString());
        }

        return table;
    }

    public void Add(string cause, string source, string reason)
    {
        var (count, examples) = _causes.GetValueOrDefault(cause, (0, []));
        if (examples.Count < MaxExamples)
            examples.Add((Path.GetFileName(source), reason));
        _causes[cause] = (count + 1, examples);
    }

    /// <summary>Null if nothing was skipped.</summary>
    /// <param name="root">The way from the page to the report's folder.</param>
    public Html? ToHtml(string root) =>
        Html.If(
            _causes.Count > 0,
            $"""
        <table><thead><tr><th>Cause</th><th class="number">Count</th><th>For example</th></tr></thead><tbody>
        {Html.Each(_causes.OrderByDescending(cause => cause.Value.Count), cause => Html.Of($"""
            <tr><td class="name">{cause.Key}</td>{Layout.Number(cause.Value.Count, "N0")}<td class="examples">{Html.Each(cause.Value.Examples, example => Html.Of($"<div><code>{example.File}</code> {example.Reason}</div>"))}</td></tr>
            """))}
        </tbody></table>
        <p class="note"><a href="{root}../skipped.csv">skipped.csv</a> has every row.</p>
        """
        );
}
