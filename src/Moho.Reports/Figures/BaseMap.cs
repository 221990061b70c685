using Moho.Reports.Coastlines;
using Moho.Seismology;
using Moho.Seismology.Earth;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>The ground of a map: its axes, land and sea, borders and a scale bar.</summary>
internal sealed class BaseMap
{
    private const int Height = 480;

    /// <summary>A line's points that are closer than this are drawn as one.</summary>
    private const float FinestPixels = 0.8f;

    private readonly MapProjection _projection;
    private readonly List<Pixel> _graticuleNames = [];

    /// <param name="places">What the map must hold.</param>
    public BaseMap(string title, IReadOnlyList<Position> places)
    {
        Figure = new(title, "", "", height: Height, margins: Figure.Margins(colourBar: true));
        _projection = MapProjection.For(places, Figure.Frame.Width / Figure.Frame.Height);
        Plot plot = Figure.Plot;
        (plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text) = _projection.AxisNames;
        plot.Axes.SetLimits(_projection.Limits);
        plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 50) { Shown = _projection.Shown };
        plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 50);
        plot.HideGrid();
        plot.DataBackground.Color = Sea;
        plot.Add.Plottable(Underlay.Lines(Visible(WorldAtlas.Standard.Shores), Land, width: 0, fill: Land));
    }

    public static Color Sea { get; } = Color.FromHex("#DFECF4");
    public static Color Land { get; } = Color.FromHex("#F6F4EE");
    public static Color Shore { get; } = Color.FromHex("#5F7685");

    public Figure Figure { get; }

    public Pixel At(Position position) => Figure.At(_projection.Of(position));

    public Position PositionAt(Pixel pixel)
    {
        var (x, y) = Figure.CoordinatesAt(pixel);
        return _projection.PositionAt(new(x, y));
    }

    /// <summary>They go over whatever has been laid on the land.</summary>
    public void AddOutlines()
    {
        Plot plot = Figure.Plot;
        foreach (var (name, line) in _projection.Graticule())
            AddGraticuleLine(name, line);
        plot.Add.Plottable(Underlay.Lines(Visible(WorldAtlas.Standard.Borders), Color.FromHex("#A39B8E"), 0.8f));
        plot.Add.Plottable(Underlay.Lines(Visible(WorldAtlas.Standard.Shores), Shore, 0.8f));
    }

    /// <summary>In the lower right corner, or the lower left.</summary>
    /// <returns>The room that it takes.</returns>
    public PixelRect AddScaleBar(bool isOnLeft)
    {
        const float InsetPixels = 16;
        if (_projection.KmPerUnit is not { } kmPerUnit)
            return PixelRect.Zero;
        PixelRect frame = Figure.Frame;
        double frameKm = _projection.Limits.HorizontalSpan * kmPerUnit;
        double km = RoundNumber.Above(frameKm / 10);
        float length = (float)(km / frameKm * frame.Width);
        float left = isOnLeft ? frame.Left + InsetPixels : frame.Right - InsetPixels - length;
        float y = frame.Bottom - 12;
        Figure.Stroke(new Outline().Line(new(left, y), new(left + length, y)), Figure.Ink, width: 2.5);
        Figure.AddText($"{km:0.#} km", new Pixel(left + length / 2, y - 3), Alignment.LowerCenter, size: 11);
        return new(left, left + length, y + 2, y - 17);
    }

    /// <summary>Its name stands where it first comes well into the frame, clear of the other names.</summary>
    private void AddGraticuleLine(string name, Position[] line)
    {
        Figure.Plot.Add.Plottable(Underlay.Lines([Thinned(Array.ConvertAll(line, At))], Figure.Faint, 0.7f));

        // The scale bar lies along the bottom.
        const float NamePixels = 40;
        PixelRect inner = Figure.Frame.Contract(new PixelPadding(left: 20, right: 20, bottom: 40, top: 12));
        bool IsFree(Pixel pixel) =>
            inner.Contains(pixel) && _graticuleNames.TrueForAll(other => other.DistanceFrom(pixel) > NamePixels);

        foreach (Pixel pixel in Enumerable.Reverse(line).Select(At).Where(IsFree).Take(1))
        {
            Figure.AddText(name, pixel, Alignment.MiddleCenter, size: 9.5f).LabelFontColor = Figure.Muted;
            _graticuleNames.Add(pixel);
        }
    }

    private List<Pixel[]> Visible(IEnumerable<Position[]> lines)
    {
        IEnumerable<Pixel[]> all = lines
            .SelectMany(_projection.Trace)
            .Select(line => Array.ConvertAll(line, Figure.At));
        return [.. all.Where(line => line.Aggregate(~0, (sides, pixel) => sides & Beyond(pixel)) == 0).Select(Thinned)];
    }

    /// <summary>A bit for each side of the frame that the point lies beyond.</summary>
    private int Beyond(Pixel pixel)
    {
        PixelRect frame = Figure.Frame;
        int sideways = (pixel.X < frame.Left - 2 ? 1 : 0) | (pixel.X > frame.Right + 2 ? 2 : 0);
        return sideways | (pixel.Y < frame.Top - 2 ? 4 : 0) | (pixel.Y > frame.Bottom + 2 ? 8 : 0);
    }

    /// <summary>Without the points that make no difference within the frame.</summary>
    private Pixel[] Thinned(Pixel[] line)
    {
        List<Pixel> kept = [line[0]];
        for (int i = 1; i < line.Length - 1; i++)
        {
            bool isUnseen = (Beyond(kept[^1]) & Beyond(line[i]) & Beyond(line[i + 1])) != 0;
            if (!isUnseen && line[i].DistanceFrom(kept[^1]) >= FinestPixels)
                kept.Add(line[i]);
        }
        return [.. kept, line[^1]];
    }
}
