using Moho.Formats;
using Moho.Formats.Text;

namespace Moho.Experiments.Evaluation;

/// <summary>One table of an evaluation, which is printed and written as CSV.</summary>
/// <param name="Title">Null for the points of a curve, which are written but not shown.</param>
/// <param name="Rows">Of text and numbers. Null and NaN are empty cells.</param>
internal sealed record ResultTable(string Name, string? Title, string[] Columns, IReadOnlyList<object?[]> Rows)
{
    public static string Text(object? cell) =>
        cell switch
        {
            double number => CsvWriter.Number(double.IsFinite(number) ? number : null, 4),
            _ => $"{cell}",
        };

    public void Write(string path) => AtomicFile.WriteText(path, WriteCsv);

    private void WriteCsv(TextWriter output)
    {
        using CsvWriter csv = new(output, Columns);
        foreach (object?[] row in Rows)
            csv.Row([.. row.Select(Text)]);
    }
}
