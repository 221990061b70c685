using Moho.Experiments.Evaluation;
using Moho.Reports.Figures;

namespace Moho.Cli.Terminal;

/// <summary>Shows the results of an evaluation or a sweep.</summary>
internal static class EvaluationPrinter
{
    /// <summary>Prints the tables and, given a folder, writes them and the figures there.</summary>
    public static void Deliver(EvaluationReport report, string? folder, TextWriter output)
    {
        foreach (ResultTable table in report.Tables.Where(table => table.Title is not null))
            Print(table, output);
        if (folder is null)
            return;
        report.WriteTables(folder);
        foreach (Chart chart in report.Charts)
            ChartFigure.Write(chart, folder);
        output.WriteLine($"Tables and figures: {folder}");
    }

    public static void Print(ResultTable table, TextWriter output)
    {
        output.WriteLine($"{table.Title}:");
        TextTable.Write(output, table.Columns, table.Rows.Select(row => Array.ConvertAll(row, Text)));
        output.WriteLine();
    }

    private static string Text(object? cell) =>
        cell is double number && double.IsFinite(number) ? $"{number:0.000}" : ResultTable.Text(cell);
}
