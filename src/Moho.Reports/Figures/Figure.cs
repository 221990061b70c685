using Moho.Formats;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>
/// A plot in the house style, with its size in CSS pixels. ScottPlot draws the frame and the text, and <see
/// cref="Shapes"/> go over them.
/// </summary>
internal sealed class Figure : IDisposable
{
    /// <summary>Half the width of a page.</summary>
    public const int HalfWidth = 600;

    public const int FullWidth = 1230;

    private readonly PixelPadding _margins;
    private readonly Plot? _plot;

    /// <summary>Of the axes, where there is no plot to hold them.</summary>
    private readonly AxisLimits _limits;

    static Figure()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        Fonts.Default = "Inter";
    }

    /// <param name="margins">
    /// Around the data. They are fixed, so that the frames of figures side by side line up.
    /// </param>
    public Figure(
        string title,
        string xLabel,
        string yLabel,
        int width = HalfWidth,
        int height = 440,
        PixelPadding? margins = null
    )
    {
        Width = width;
        Height = height;
        _margins = margins ?? Margins();
        _plot = new();
        Plot.Layout.Fixed(_margins);
        Plot.Title(title, size: 14);
        Plot.XLabel(xLabel, size: 13);
        Plot.YLabel(yLabel, size: 13);
        StyleAxes();
        StyleLegend();
    }

    /// <summary>A figure of shapes and letterings alone, with no <see cref="Plot"/>.</summary>
    public Figure(int width, int height, AxisLimits limits)
    {
        Width = width;
        Height = height;
        _margins = Margins();
        _limits = limits;
    }

    public static Color Ink { get; } = Color.FromHex("#1C2126");
    public static Color Muted { get; } = Color.FromHex("#55606B");
    public static Color Faint { get; } = Color.FromHex("#C5CCD3");
    public static Color Grid { get; } = Color.FromHex("#ECEFF2");

    /// <summary>Where an image has no data. White is zero.</summary>
    public static Color Unsampled { get; } = Color.FromHex("#DDE0E3");

    /// <summary>Okabe and Ito's colours, which most colour-blind readers can tell apart.</summary>
    public static IReadOnlyList<Color> Series { get; } =
    [.. new[] { "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000" }.Select(Color.FromHex)];

    public Plot Plot => _plot ?? throw new InvalidOperationException("This figure has only shapes and letterings.");
    public bool HasPlot => _plot is not null;
    public int Width { get; }
    public int Height { get; }
    public Backdrop? Backdrop { get; set; }
    public List<Shape> Shapes { get; } = [];
    public List<Lettering> Letterings { get; } = [];

    /// <summary>Where the data are drawn.</summary>
    public PixelRect Frame => new(_margins.Left, Width - _margins.Right, Height - _margins.Bottom, _margins.Top);

    public static PixelPadding Margins(bool colourBar = false) =>
        new(left: 62, right: colourBar ? 84 : 16, bottom: 50, top: 36);

    /// <summary>Of the wide figures along a line, whose distances then stand above each other.</summary>
    public static PixelPadding LineMargins => Margins() with { Left = 80, Right = 96 };

    /// <summary>A legend's entry for marks that are drawn as shapes.</summary>
    public static LegendItem LegendMark(string label, MarkerShape shape, Color fill, Color edge) =>
        new()
        {
            LabelText = label,
            MarkerStyle = new(shape, 9, fill) { OutlineColor = edge, OutlineWidth = 0.7f },
        };

    /// <summary>Where a point lies, once the axes have their limits.</summary>
    public Pixel At(double x, double y)
    {
        PixelRect frame = Frame;
        if (HasPlot)
            return new(Plot.Axes.Bottom.GetPixel(x, frame), Plot.Axes.Left.GetPixel(y, frame));
        double across = (x - _limits.Left) / _limits.HorizontalSpan;
        double up = (y - _limits.Bottom) / _limits.VerticalSpan;
        return new(frame.Left + across * frame.Width, frame.Bottom - up * frame.Height);
    }

    public Pixel At(Coordinates point) => At(point.X, point.Y);

    public (double X, double Y) CoordinatesAt(Pixel pixel) =>
        (Plot.Axes.Bottom.GetCoordinate(pixel.X, Frame), Plot.Axes.Left.GetCoordinate(pixel.Y, Frame));

    /// <summary>Adds an outline with no fill.</summary>
    public void Stroke(Outline outline, Color colour, double width = 1) =>
        Shapes.Add(new(outline, Fill: null, colour, width));

    public ScottPlot.Plottables.Text AddText(string text, double x, double y, Alignment alignment, float size = 12)
    {
        var label = Plot.Add.Text(text, x, y);
        label.LabelAlignment = alignment;
        label.LabelFontSize = size;
        label.LabelFontColor = Ink;
        return label;
    }

    public ScottPlot.Plottables.Text AddText(string text, Pixel place, Alignment alignment, float size = 12)
    {
        var (x, y) = CoordinatesAt(place);
        return AddText(text, x, y, alignment, size);
    }

    /// <summary>
    /// Names that read upward from one height. Each steps aside for its neighbour, but not so far that it seems to be
    /// another station's.
    /// </summary>
    /// <param name="names">From left to right.</param>
    public void AddUprightNames(IEnumerable<(string Name, float X)> names, float y)
    {
        const float NamePixels = 11.5f;
        const float MaxShiftPixels = 12;
        float lastX = float.NegativeInfinity;
        foreach (var (name, x) in names)
        {
            float shiftedX = Math.Max(x, lastX + NamePixels);
            if (shiftedX - x >= MaxShiftPixels)
                continue;
            AddText(name, new Pixel(shiftedX, y), Alignment.MiddleLeft, size: 11).LabelRotation = -90;
            lastX = shiftedX;
        }
    }

    public void AddColourBar(IHasColorAxis source, string label)
    {
        ScottPlot.Panels.ColorBar bar = Plot.Add.ColorBar(source);
        bar.Label = label;
        bar.Width = 12;
        bar.LabelStyle.FontSize = 13;
        bar.LabelStyle.Bold = false;
        bar.Axis.TickGenerator = new RoundTicks(minPixels: 40);
    }

    /// <summary>As SVG if the name ends in <c>.svg</c>, and otherwise as PNG.</summary>
    public void Save(string path)
    {
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            AtomicFile.WriteText(path, Svg.Of(this, "figure", withLinks: false).WriteTo);
        else
            AtomicFile.Write(path, output => Png.Write(this, output));
    }

    /// <summary>Draws all but the shapes, once: ScottPlot would draw a new plot twice over.</summary>
    public void RenderPlot(SKCanvas canvas)
    {
        // The backdrop is on the canvas already.
        if (Backdrop is not null)
            Plot.FigureBackground.Color = Colors.Transparent;
        Plot.RenderManager.ClearCanvasBeforeEachRender = false;
        Plot.RenderManager.EnableRendering = true;
        Plot.RenderManager.RenderFinished = (_, _) => Plot.RenderManager.EnableRendering = false;
        Plot.Render(canvas, Width, Height);
    }

    public void Dispose() => _plot?.Dispose();

    private void StyleAxes()
    {
        Plot.Axes.Bottom.Label.Bold = false;
        Plot.Axes.Left.Label.Bold = false;
        Plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 44);
        Plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 36);
        Plot.Axes.Top.TickGenerator = new EmptyTickGenerator();
        Plot.Axes.Right.TickGenerator = new EmptyTickGenerator();
        Plot.Axes.Color(Ink);
        Plot.Grid.MajorLineColor = Grid;
    }

    private void StyleLegend()
    {
        Plot.Legend.FontSize = 12;
        Plot.Legend.ShadowColor = Colors.Transparent;
        Plot.Legend.OutlineColor = Faint;
        Plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.92);
    }
}
