namespace Moho.Reports.Figures;

/// <summary>What an evaluation wants drawn, with nothing of how.</summary>
/// <param name="Name">Of its file.</param>
internal abstract record Chart(string Name, string Title);

/// <summary>One curve of a chart.</summary>
/// <param name="Dashed">Drawn in the colour of the series before it, to which it belongs.</param>
internal sealed record Series(string Label, double[] X, double[] Y, bool Dashed = false);

/// <summary>Curves on common axes.</summary>
/// <param name="UnitSquare">Both axes run from 0 to 1, and the diagonal is drawn.</param>
internal sealed record LineChart(
    string Name,
    string Title,
    string XLabel,
    string YLabel,
    IReadOnlyList<Series> Series,
    bool UnitSquare = false
) : Chart(Name, Title);

/// <summary>Shares from 0 to 1, as shaded and numbered cells.</summary>
internal sealed record GridChart(
    string Name,
    string Title,
    string[] RowLabels,
    string[] ColumnLabels,
    double[][] Values
) : Chart(Name, Title);
