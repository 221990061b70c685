using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>A figure as a PNG image that is fine enough to print.</summary>
internal static class Png
{
    /// <summary>The image has this many pixels to one of the figure's: 288 to the inch.</summary>
    private const int Density = 3;

    public static void Write(Figure figure, Stream output)
    {
        SKImageInfo size = new(
            figure.Width * Density,
            figure.Height * Density,
            SKColorType.Rgba8888,
            SKAlphaType.Opaque
        );
        using SKSurface surface = SKSurface.Create(size);
        SKCanvas canvas = surface.Canvas;
        canvas.Scale(Density);
        figure.RenderPlot(canvas);
        canvas.Scale(1f / Outline.UnitsPerPixel);
        DrawShapes(canvas, figure.Shapes);

        using SKPixmap pixels = surface.PeekPixels();
        pixels.Encode(output, new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3));
    }

    private static void DrawShapes(SKCanvas canvas, List<Shape> shapes)
    {
        using SKPaint paint = new() { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        void Draw(SKPath path, Color colour, SKPaintStyle style)
        {
            paint.Color = colour.ToSKColor();
            paint.Style = style;
            canvas.DrawPath(path, paint);
        }

        foreach (Shape shape in shapes.Where(shape => !shape.Outline.IsEmpty))
        {
            using SKPath path = SKPath.ParseSvgPathData(shape.Outline.ToString());
            paint.StrokeWidth = (float)shape.Width * Outline.UnitsPerPixel;
            if (shape.Fill is { } fill)
                Draw(path, fill, SKPaintStyle.Fill);
            if (shape.Stroke is { } stroke)
                Draw(path, stroke, SKPaintStyle.Stroke);
        }
    }
}
