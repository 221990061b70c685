using Moho.Formats;
using Moho.Formats.Text;
using Moho.Reports.Figures;

namespace Moho.Experiments.Evaluation;

/// <summary>What any evaluation of any network ends in: tables, and the data of figures. Each name is that of a file.</summary>
internal sealed record EvaluationReport(IReadOnlyList<ResultTable> Tables, IReadOnlyList<Chart> Charts)
{
    public static EvaluationReport Join(IReadOnlyList<EvaluationReport> parts) =>
        new([.. parts.SelectMany(part => part.Tables)], [.. parts.SelectMany(part => part.Charts)]);

    public void WriteTables(string folder)
    {
        foreach (ResultTable table in Tables)
            table.Write(Path.Combine(folder, table.Name + ".csv"));
    }
}

/// <param name="Rows">Of text and numbers. Null and NaN are empty cells.</param>
/// <param name="Title">Null for the points of a curve, which are written but not shown.</param>
internal sealed record ResultTable(string Name, string? Title, string[] Columns, IReadOnlyList<object?[]> Rows)
{
    public static string Text(object? cell) =>
        cell switch
        {
            double number => CsvWriter.Number(double.IsFinite(number) ? number : null, 4),
            _ => $"{cell}",
        };

    public void Write(string path) => AtomicFile.WriteText(path, output =>
        {
            using CsvWriter csv = new(output, Columns);
            foreach (object?[] row in Rows)
                csv.Row([.. row.Select(Text)]);
        });
}
