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
        canvas.Clear(SKColors.White);
        figure.Backdrop?.Draw(canvas, figure.Frame);
        if (figure.HasPlot)
            figure.RenderPlot(canvas);
        foreach (Shape shape in figure.Shapes.Where(shape => !shape.Outline.IsEmpty))
            Draw(canvas, shape);
        foreach (Lettering lettering in figure.Letterings)
            Draw(canvas, lettering);

        using SKPixmap pixels = surface.PeekPixels();
        pixels.Encode(output, new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3));
    }

    private static void Draw(SKCanvas canvas, Shape shape)
    {
        using SKAutoCanvasRestore restore = new(canvas);
        if (shape.Baseline is var (origin, isUpright))
        {
            canvas.Translate(origin.X, origin.Y);
            canvas.RotateDegrees(isUpright ? 90 : 0);
        }
        canvas.Scale(1f / Outline.UnitsPerPixel);

        using SKPath path = SKPath.ParseSvgPathData(shape.Outline.ToString());
        if (shape.Fill is { } fill)
        {
            using SKShader? split = shape.FillBelow is { } below ? AbruptGradient(fill, below) : null;
            using SKPaint paint = new()
            {
                IsAntialias = true,
                Color = fill.ToSKColor(),
                Shader = split,
            };
            canvas.DrawPath(path, paint);
        }
        if (shape.Stroke is { } stroke)
        {
            using SKPaint paint = new()
            {
                IsAntialias = true,
                Color = stroke.ToSKColor(),
                Style = SKPaintStyle.Stroke,
                StrokeJoin = SKStrokeJoin.Round,
                StrokeWidth = (float)shape.Width * Outline.UnitsPerPixel,
            };
            canvas.DrawPath(path, paint);
        }
    }

    private static SKShader AbruptGradient(Color above, Color below) =>
        SKShader.CreateLinearGradient(
            new(0, -1),
            new(0, 1),
            [above.ToSKColor(), below.ToSKColor()],
            SKShaderTileMode.Clamp
        );

    private static void Draw(SKCanvas canvas, Lettering lettering)
    {
        using SKAutoCanvasRestore restore = new(canvas);
        canvas.Translate(lettering.Place.X, lettering.Place.Y);
        canvas.RotateDegrees(lettering.IsUpright ? -90 : 0);
        SKTypeface typeface = Fonts.GetTypeface(Fonts.Default, lettering.IsBold, italic: false);
        using SKFont font = new(typeface, lettering.Size) { Subpixel = true };
        using SKPaint paint = new() { IsAntialias = true, Color = lettering.Colour.ToSKColor() };
        canvas.DrawText(lettering.Text, 0, 0, lettering.Anchor, font, paint);
    }
}
