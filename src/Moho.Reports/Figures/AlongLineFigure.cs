using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A value at a distance along a line.</summary>
/// <param name="Error">One standard deviation; zero draws no bar.</param>
internal readonly record struct LinePoint(double AlongKm, double Value, double Error = 0);

/// <summary>Points that share a mark and a name in the legend.</summary>
internal sealed record LineSeries(string Name, Color Colour, IReadOnlyList<LinePoint> Points);

/// <summary>What the vertical axis of an <see cref="AlongLineFigure"/> shows.</summary>
/// <param name="MinSpan">So that differences within the errors do not look large.</param>
/// <param name="RunsDown">As a depth does.</param>
internal sealed record LineQuantity(string Title, string Axis, double MinSpan, bool RunsDown);

/// <summary>Values with their errors along a section's line. Later series are drawn over earlier ones.</summary>
internal static class AlongLineFigure
{
    public static Figure Draw(
        NamedLine line,
        LineQuantity quantity,
        IReadOnlyList<LineSeries> series,
        (int Width, int Height) size
    )
    {
        Figure figure = new(
            $"{quantity.Title} along {line.Name}",
            $"Distance from {line.Letter} (km)",
            quantity.Axis,
            size.Width,
            size.Height,
            size.Width == Figure.FullWidth ? Figure.LineMargins : null
        );
        SetLimits(figure, line.Line.LengthKm, quantity, series);
        PixelRect frame = figure.Frame;
        Pixel At(double alongKm, double value)
        {
            Pixel pixel = figure.At(alongKm, value);
            return new(pixel.X, Math.Clamp(pixel.Y, frame.Top, frame.Bottom));
        }

        foreach (LineSeries each in series)
        {
            double radius = Math.Clamp(0.3 * frame.Width / each.Points.Count, 2, 4);
            Outline bars = new();
            Outline marks = new();
            foreach (var (alongKm, value, error) in each.Points)
            {
                if (error > 0)
                    bars.Line(At(alongKm, value - error), At(alongKm, value + error));
                marks.Circle(At(alongKm, value), radius);
            }

            figure.Stroke(bars, each.Colour.WithAlpha(0.7), width: 1.1);
            figure.Shapes.Add(new(marks, each.Colour, Colors.White, Width: 0.6));
            figure.Plot.Legend.ManualItems.Add(
                Figure.LegendMark(each.Name, MarkerShape.FilledCircle, each.Colour, Colors.White)
            );
        }

        figure.Plot.ShowLegend(Alignment.UpperLeft, Orientation.Horizontal);
        return figure;
    }

    /// <summary>It holds every value and most of the bars, and leaves room at the top for the legend.</summary>
    private static void SetLimits(
        Figure figure,
        double lengthKm,
        LineQuantity quantity,
        IReadOnlyList<LineSeries> series
    )
    {
        const double LegendPixels = 40;
        LinePoint[] all = [.. series.SelectMany(each => each.Points)];
        double usualError = all.Select(point => point.Error).Order().ElementAt(all.Length * 3 / 4);
        double least = all.Min(point => point.Value - Math.Min(point.Error, usualError));
        double greatest = all.Max(point => point.Value + Math.Min(point.Error, usualError));
        double half = 0.54 * Math.Max(quantity.MinSpan, greatest - least);
        double middle = (least + greatest) / 2;
        double up = quantity.RunsDown ? -1 : 1;
        double legendRoom = 2 * half * LegendPixels / (figure.Frame.Height - LegendPixels);
        figure.Plot.Axes.SetLimits(
            -0.015 * lengthKm,
            1.015 * lengthKm,
            middle - up * half,
            middle + up * (half + legendRoom)
        );
        figure.Plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 60) { From = 0 };
    }
}
