using Moho.Reports.Figures;

namespace Moho.Experiments.Evaluation;

/// <summary>
/// What any evaluation of any network ends in: tables, and the data of figures. Each name is that of a file.
/// </summary>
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
