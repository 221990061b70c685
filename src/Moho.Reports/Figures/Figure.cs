using Moho.Formats;
using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>A plot in the house style, with its size in CSS pixels. ScottPlot draws the frame and the text, and <see cref="Shapes"/> go over them.</summary>
internal sealed class Figure : IDisposable
{
    /// <summary>Half the width of a page.</summary>
    public const int HalfWidth = 600,
        FullWidth = 1230;

    /// <summary>A PNG has this many pixels to one: 288 to the inch.</summary>
    private const int Density = 3;

    private readonly PixelPadding _margins;

    static Figure()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        Fonts.Default = "Inter";
    }

    /// <param name="margins">Around the data. They are fixed, so that the frames of figures side by side line up.</param>
    public Figure(
        string title,
        string xLabel,
        string yLabel,
        int width = HalfWidth,
        int height = 440,
        PixelPadding? margins = null
    )
    {
        (Width, Height, _margins) = (width, height, margins ?? Margins());
        Plot = new();
        Plot.Layout.Fixed(_margins);
        Plot.Title(title, 14);
        Plot.XLabel(xLabel, 13);
        Plot.YLabel(yLabel, 13);
        Plot.Axes.Bottom.Label.Bold = Plot.Axes.Left.Label.Bold = false;
        (Plot.Axes.Bottom.TickGenerator, Plot.Axes.Left.TickGenerator) = (new RoundTicks(44), new RoundTicks(36));
        Plot.Axes.Top.TickGenerator = Plot.Axes.Right.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        Plot.Axes.Color(Ink);
        Plot.Grid.MajorLineColor = Color.FromHex("#ECEFF2");
        Plot.Legend.FontSize = 12;
        Plot.Legend.ShadowColor = Colors.Transparent;
        Plot.Legend.OutlineColor = Faint;
        Plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.92);
    }

    public static Color Ink { get; } = Color.FromHex("#1C2126");
    public static Color Muted { get; } = Color.FromHex("#55606B");
    public static Color Faint { get; } = Color.FromHex("#C5CCD3");

    /// <summary>Okabe and Ito's colours, which most colour-blind readers can tell apart.</summary>
    public static IReadOnlyList<Color> Series { get; } =
    [.. new[] { "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(Color.FromHex)];

    public Plot Plot { get; }
    public int Width { get; }
    public int Height { get; }
    public List<Shape> Shapes { get; } = [];

    /// <summary>Where the data are drawn.</summary>
    public PixelRect Frame => new(_margins.Left, Width - _margins.Right, Height - _margins.Bottom, _margins.Top);

    public static PixelPadding Margins(bool colourBar = false) => new(62, colourBar ? 84 : 16, 50, 36);

    /// <summary>Where a point lies, once the axes have their limits.</summary>
    public Pixel At(double x, double y) => new(Plot.Axes.Bottom.GetPixel(x, Frame), Plot.Axes.Left.GetPixel(y, Frame));

    public ScottPlot.Plottables.Text AddText(string text, double x, double y, Alignment alignment, float size = 12)
    {
        var label = Plot.Add.Text(text, x, y);
        (label.LabelAlignment, label.LabelFontSize, label.LabelFontColor) = (alignment, size, Ink);
        return label;
    }

    public void AddColourBar(IHasColorAxis source, string label)
    {
        ScottPlot.Panels.ColorBar bar = Plot.Add.ColorBar(source);
        (bar.Label, bar.Width, bar.LabelStyle.FontSize, bar.LabelStyle.Bold, bar.Axis.TickGenerator) = (
            label,
            12,
            13,
            false,
            new RoundTicks(40)
        );
    }

    /// <summary>As SVG if the name ends in <c>.svg</c>, and otherwise as PNG.</summary>
    public void Save(string path)
    {
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            AtomicFile.WriteText(path, Svg.Of(this, "figure", withLinks: false).WriteTo);
        else
            AtomicFile.Write(path, WritePng);
    }

    /// <summary>Draws all but the shapes, once: ScottPlot would draw a new plot twice over.</summary>
    public void RenderPlot(SKCanvas canvas)
    {
        Plot.RenderManager.EnableRendering = true;
        Plot.RenderManager.RenderFinished = (_, _) => Plot.RenderManager.EnableRendering = false;
        Plot.Render(canvas, Width, Height);
    }

    public void Dispose() => Plot.Dispose();

    private void WritePng(Stream output)
    {
        using SKSurface surface = SKSurface.Create(
            new SKImageInfo(Width * Density, Height * Density, SKColorType.Rgba8888, SKAlphaType.Opaque)
        );
        SKCanvas canvas = surface.Canvas;
        canvas.Scale(Density);
        RenderPlot(canvas);
        canvas.Scale(1f / Outline.UnitsPerPixel);
        using SKPaint paint = new() { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        foreach (Shape shape in Shapes.Where(shape => !shape.Outline.IsEmpty))
        {
            using SKPath path = SKPath.ParseSvgPathData(shape.Outline.ToString());
            foreach (
                var (colour, isStroke) in new[] { (shape.Fill, false), (shape.Stroke, true) }.Where(layer =>
                    layer.Item1 is not null
                )
            )
            {
                (paint.Color, paint.IsStroke, paint.StrokeWidth) = (
                    colour!.Value.ToSKColor(),
                    isStroke,
                    (float)shape.Width * Outline.UnitsPerPixel
                );
                canvas.DrawPath(path, paint);
            }
        }

        using SKPixmap pixels = surface.PeekPixels();
        pixels.Encode(output, new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3));
    }
}
