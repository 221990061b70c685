using nietras.SeparatedValues;

namespace Moho.Reports.Report;

/// <summary>What was skipped and why: a count and a few examples for each cause, however many rows there are.</summary>
internal sealed class SkippedTable
{
    private const int MaxExamples = 3;

    private readonly Dictionary<string, Tally> _byCause = [];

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
        if (!_byCause.TryGetValue(cause, out Tally? tally))
        {
            tally = new(cause);
            _byCause.Add(cause, tally);
        }
        tally.Count++;
        if (tally.Examples.Count < MaxExamples)
            tally.Examples.Add(new(Path.GetFileName(source), reason));
    }

    /// <summary>Null if nothing was skipped.</summary>
    /// <param name="root">The way from the page to the report's folder.</param>
    public Html? ToHtml(string root)
    {
        if (_byCause.Count == 0)
            return null;
        Html rows = Html.Each(_byCause.Values.OrderByDescending(tally => tally.Count), Row);
        return $"""
            <table><thead><tr><th>Cause</th><th class="number">Count</th><th>For example</th></tr></thead>
            <tbody>{rows}</tbody></table>
            <p class="note"><a href="{root}../skipped.csv">skipped.csv</a> has every row.</p>
            """;
    }

    private static Html Row(Tally tally) =>
        $"""
            <tr><td class="name">{tally.Cause}</td>{Layout.Number(tally.Count, "N0")}
            <td class="examples">{Html.Each(tally.Examples, Line)}</td></tr>
            """;

    private static Html Line(Example example) => $"<div><code>{example.File}</code> {example.Reason}</div>";

    /// <summary>One row of <c>skipped.csv</c>.</summary>
    private sealed record Example(string File, string Reason);

    /// <summary>How many inputs were skipped for one cause, and the first of them.</summary>
    private sealed class Tally(string cause)
    {
        public string Cause => cause;
        public int Count { get; set; }
        public List<Example> Examples { get; } = [];
    }
}
