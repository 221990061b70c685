using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>Draws the charts of an evaluation.</summary>
internal static class ChartFigure
{
    public static void Write(Chart chart, string folder)
    {
        using Figure figure = chart is GridChart grid ? Draw(grid) : Draw((LineChart)chart);
        figure.Plot.Layout.Default();
        Directory.CreateDirectory(folder);
        figure.Save(Path.Combine(folder, chart.Name + ".png"));
    }

    private static Figure Draw(LineChart chart)
    {
        const int MarkedPoints = 40;
        Figure figure = new(chart.Title, chart.XLabel, chart.YLabel, 760, 500);
        Plot plot = figure.Plot;
        if (chart.UnitSquare)
        {
            var diagonal = plot.Add.Line(0, 0, 1, 1);
            (diagonal.Color, diagonal.LinePattern) = (Colors.Gray, LinePattern.Dotted);
        }

        IReadOnlyList<Color> colours =
            chart.Series.Count(series => !series.Dashed) <= Figure.Series.Count
                ? Figure.Series
                : new ScottPlot.Palettes.Category20().Colors;
        int colour = -1;
        foreach (Series series in chart.Series)
        {
            var line = plot.Add.Scatter(
                series.X,
                series.Y,
                colours[Math.Max(0, series.Dashed ? colour : ++colour) % colours.Count]
            );
            (line.LegendText, line.LineWidth) = (series.Label, series.Dashed ? 1 : 2);
            (line.LinePattern, line.MarkerSize) = (
                series.Dashed ? LinePattern.Dashed : LinePattern.Solid,
                series.Dashed || series.X.Length > MarkedPoints ? 0 : 5
            );
        }

        plot.ShowLegend(Edge.Right);
        if (chart.UnitSquare)
            plot.Axes.SetLimits(-0.02, 1.02, -0.02, 1.02);
        return figure;
    }

    private static Figure Draw(GridChart chart)
    {
        const int LetterWidth = 7;
        int columnWidth = Math.Max(90, LetterWidth * chart.ColumnLabels.Max(label => label.Length) + 15);
        int width = Math.Max(
            700,
            60 + LetterWidth * chart.RowLabels.Max(label => label.Length) + columnWidth * chart.ColumnLabels.Length
        );
        Figure figure = new(chart.Title, "", "", width, 90 + 30 * chart.RowLabels.Length);
        Plot plot = figure.Plot;
        foreach (var (row, values) in chart.Values.Index())
        {
            foreach (var (column, value) in values.Index().Where(cell => double.IsFinite(cell.Item)))
            {
                var cell = plot.Add.Rectangle(column - 0.5, column + 0.5, -row - 0.5, -row + 0.5);
                (cell.FillColor, cell.LineColor) = (
                    Colors.White.MixedWith(Color.FromHex("#08519c"), value),
                    Colors.White
                );
                var text = plot.Add.Text($"{value:0.000}", column, -row);
                (text.LabelAlignment, text.LabelFontColor, text.LabelFontSize) = (
                    Alignment.MiddleCenter,
                    value > 0.55 ? Colors.White : Colors.Black,
                    13
                );
            }
        }

        plot.HideGrid();
        plot.Axes.Bottom.SetTicks([.. chart.ColumnLabels.Select((_, column) => (double)column)], chart.ColumnLabels);
        plot.Axes.Left.SetTicks([.. chart.RowLabels.Select((_, row) => (double)-row)], chart.RowLabels);
        plot.Axes.SetLimits(-0.5, chart.ColumnLabels.Length - 0.5, 0.5 - chart.RowLabels.Length, 0.5);
        return figure;
    }
}
