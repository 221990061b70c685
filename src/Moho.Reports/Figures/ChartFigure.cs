using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>Draws the charts of an evaluation.</summary>
internal static class ChartFigure
{
    /// <summary>A series with more points has no markers.</summary>
    private const int MaxMarkedPoints = 40;

    private const int LetterPixels = 7;

    /// <summary>A cell with a larger share is too dark for black text.</summary>
    private const double DarkShare = 0.55;

    private static readonly Color FullShade = Color.FromHex("#08519c");

    public static void Write(Chart chart, string folder)
    {
        using Figure figure = chart is GridChart grid ? Draw(grid) : Draw((LineChart)chart);
        figure.Plot.Layout.Default();
        Directory.CreateDirectory(folder);
        figure.Save(Path.Combine(folder, chart.Name + ".png"));
    }

    private static Figure Draw(LineChart chart)
    {
        Figure figure = new(chart.Title, chart.XLabel, chart.YLabel, width: 760, height: 500);
        Plot plot = figure.Plot;
        if (chart.UnitSquare)
        {
            var diagonal = plot.Add.Line(0, 0, 1, 1);
            diagonal.Color = Colors.Gray;
            diagonal.LinePattern = LinePattern.Dotted;
        }

        bool fewColoursDo = chart.Series.Count(series => !series.Dashed) <= Figure.Series.Count;
        IReadOnlyList<Color> colours = fewColoursDo ? Figure.Series : new ScottPlot.Palettes.Category20().Colors;
        int solidCount = 0;
        foreach (Series series in chart.Series)
        {
            if (!series.Dashed)
                solidCount++;
            AddLine(plot, series, colours[Math.Max(0, solidCount - 1) % colours.Count]);
        }

        plot.ShowLegend(Edge.Right);
        if (chart.UnitSquare)
            plot.Axes.SetLimits(-0.02, 1.02, -0.02, 1.02);
        return figure;
    }

    private static void AddLine(Plot plot, Series series, Color colour)
    {
        var line = plot.Add.Scatter(series.X, series.Y, colour);
        line.LegendText = series.Label;
        line.LineWidth = series.Dashed ? 1 : 2;
        line.LinePattern = series.Dashed ? LinePattern.Dashed : LinePattern.Solid;
        line.MarkerSize = series.Dashed || series.X.Length > MaxMarkedPoints ? 0 : 5;
    }

    private static Figure Draw(GridChart chart)
    {
        int rows = chart.RowLabels.Length;
        int columns = chart.ColumnLabels.Length;
        int rowLabelWidth = 60 + LetterPixels * chart.RowLabels.Max(label => label.Length);
        int columnWidth = Math.Max(90, LetterPixels * chart.ColumnLabels.Max(label => label.Length) + 15);
        int width = Math.Max(700, rowLabelWidth + columnWidth * columns);
        Figure figure = new(chart.Title, "", "", width, height: 90 + 30 * rows);

        // Rows run down from y = 0.
        Plot plot = figure.Plot;
        foreach (var (row, shares) in chart.Values.Index())
        {
            foreach (var (column, share) in shares.Index())
            {
                if (double.IsFinite(share))
                    AddCell(plot, column, -row, share);
            }
        }

        plot.HideGrid();
        plot.Axes.Bottom.SetTicks(
            [.. Enumerable.Range(0, columns).Select(column => (double)column)],
            chart.ColumnLabels
        );
        plot.Axes.Left.SetTicks([.. Enumerable.Range(0, rows).Select(row => (double)-row)], chart.RowLabels);
        plot.Axes.SetLimits(-0.5, columns - 0.5, 0.5 - rows, 0.5);
        return figure;
    }

    private static void AddCell(Plot plot, int x, int y, double share)
    {
        var cell = plot.Add.Rectangle(x - 0.5, x + 0.5, y - 0.5, y + 0.5);
        cell.FillColor = Colors.White.MixedWith(FullShade, share);
        cell.LineColor = Colors.White;

        var text = plot.Add.Text($"{share:0.000}", x, y);
        text.LabelAlignment = Alignment.MiddleCenter;
        text.LabelFontColor = share > DarkShare ? Colors.White : Colors.Black;
        text.LabelFontSize = 13;
    }
}
