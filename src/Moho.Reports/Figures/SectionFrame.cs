using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>
/// The frame of a record section, in the style of ScottPlot's. A station's page has a dozen sections, and ScottPlot
/// takes longer over each frame than the traces take.
/// </summary>
internal static class SectionFrame
{
    private const float TickPixels = 4;

    /// <summary>The box, the titles, and the time axis with its grid.</summary>
    public static void Draw(Figure figure, string title, string yLabel, TraceScale scale)
    {
        PixelRect frame = figure.Frame;
        Outline grid = new();
        Outline box = new Outline()
            .MoveTo(frame.TopLeft)
            .LineTo(frame.TopRight)
            .LineTo(frame.BottomRight)
            .LineTo(frame.BottomLeft)
            .LineTo(frame.TopLeft);
        foreach (Tick tick in new RoundTicks(minPixels: 44).Along(new(TraceScale.StartS, scale.EndS), frame.Width))
        {
            float x = figure.At(tick.Position, 0).X;
            grid.Line(new(x, frame.Top), new(x, frame.Bottom));
            box.Line(new(x, frame.Bottom), new(x, frame.Bottom + TickPixels));
            figure.Letterings.Add(new(tick.Label, new(x, frame.Bottom + 17)));
        }

        figure.Stroke(grid, Figure.Grid);
        figure.Stroke(box, Figure.Ink);
        figure.Letterings.AddRange(
            new(title, new(frame.HorizontalCenter, frame.Top - 19.5f), Size: 14) { IsBold = true },
            new(scale.TimeAxis, new(frame.HorizontalCenter, frame.Bottom + 36), Size: 13),
            new(yLabel, new(frame.Left - 46, frame.VerticalCenter), Size: 13) { IsUpright = true }
        );
    }

    /// <summary>Ticks and labels on the vertical axis.</summary>
    public static void MarkRows(Figure figure, IEnumerable<Tick> rows)
    {
        float left = figure.Frame.Left;
        Outline ticks = new();
        foreach (Tick row in rows)
        {
            float y = figure.At(0, row.Position).Y;
            ticks.Line(new(left, y), new(left - TickPixels, y));
            figure.Letterings.Add(new(row.Label, new(left - 9, y + 3.5f)) { Anchor = SKTextAlign.Right });
        }

        figure.Stroke(ticks, Figure.Ink);
    }
}
