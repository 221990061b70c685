using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>What is drawn under a figure's text and legend, and is cut off at its frame.</summary>
internal sealed class Underlay : IPlottable
{
    private readonly Action<SKCanvas> _draw;

    private Underlay(Action<SKCanvas> draw) => _draw = draw;

    public bool IsVisible { get; set; } = true;
    public IAxes Axes { get; set; } = new Axes();
    public IEnumerable<LegendItem> LegendItems => [];

    /// <summary>A picture that fills a rectangle.</summary>
    /// <param name="pixelsPerSample">Larger keeps a page small. The picture is smoothed between samples.</param>
    public static Underlay Picture(PixelRect area, float pixelsPerSample, Func<Pixel, Color> colourAt)
    {
        int columns = (int)Math.Ceiling(area.Width / pixelsPerSample);
        int rows = (int)Math.Ceiling(area.Height / pixelsPerSample);
        var colours = new SKColor[rows * columns];
        for (int i = 0; i < colours.Length; i++)
        {
            float x = area.Left + (i % columns + 0.5f) * area.Width / columns;
            float y = area.Top + (i / columns + 0.5f) * area.Height / rows;
            colours[i] = colourAt(new(x, y)).ToSKColor();
        }

        return new(canvas =>
        {
            using SKBitmap bitmap = new(columns, rows);
            bitmap.Pixels = colours;
            using SKImage image = SKImage.FromBitmap(bitmap);
            canvas.DrawImage(image, area.ToSKRect(), new SKSamplingOptions(SKFilterMode.Linear));
        });
    }

    /// <summary>Lines, filled if they are rings. A ring within another is a hole.</summary>
    public static Underlay Lines(IReadOnlyList<Pixel[]> lines, Color stroke, float width, Color? fill = null) =>
        new(canvas =>
        {
            static SKPoint Rounded(Pixel point) => new(MathF.Round(4 * point.X) / 4, MathF.Round(4 * point.Y) / 4);

            string data = string.Concat(
                lines.Select(line => "M" + string.Join('L', line.Select(Rounded).Select(at => $"{at.X} {at.Y}")))
            );
            if (data == "")
                return;
            using SKPath path = SKPath.ParseSvgPathData(data);
            path.FillType = SKPathFillType.EvenOdd;
            using SKPaint paint = new()
            {
                IsAntialias = true,
                StrokeJoin = SKStrokeJoin.Round,
                StrokeWidth = width,
            };
            if (fill is { } inside)
            {
                paint.Color = inside.ToSKColor();
                canvas.DrawPath(path, paint);
            }
            paint.Color = stroke.ToSKColor();
            paint.Style = SKPaintStyle.Stroke;
            if (width > 0)
                canvas.DrawPath(path, paint);
        });

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp) => _draw(rp.Canvas);
}
