using Moho.Seismology.Earth;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A station on a map.</summary>
/// <param name="Doubtful">Drawn smaller.</param>
internal sealed record MapPoint(string Name, Position Position, double? Value, bool Doubtful, Link Link);

/// <summary>What a map's colours stand for.</summary>
/// <param name="Label">Of the colour bar.</param>
/// <param name="MinSpan">Of the colour scale, so that differences within the errors do not look large.</param>
internal sealed record MapQuantity(string Title, string Label, double MinSpan, IColormap Colours);

/// <summary>Stations by longitude and latitude, true to shape at the array's middle, coloured by a value.</summary>
internal sealed class MapFigure
{
    private const int MaxNames = 80;

    /// <summary>On a map that reaches farther north and south of its middle, no one scale bar is true.</summary>
    private const double MaxScaleBarReachDeg = 30;

    private readonly Figure _figure;
    private readonly IReadOnlyList<MapPoint> _points;
    private readonly LongitudeRange _longitudes;

    /// <summary>Where no name may go.</summary>
    private readonly List<PixelRect> _taken = [];

    private MapFigure(Figure figure, IReadOnlyList<MapPoint> points)
    {
        _figure = figure;
        _points = points;
        _longitudes = LongitudeRange.Of(points);
    }

    /// <summary>Of a station's circle, in pixels.</summary>
    private float Radius =>
        _points.Count switch
        {
            > 600 => 3.2f,
            > 100 => 5,
            _ => 8.5f,
        };

    /// <param name="line">Points along the line of the section.</param>
    public static Figure Draw(MapQuantity quantity, IReadOnlyList<MapPoint> points, IReadOnlyList<Position> line)
    {
        PixelPadding margins = Figure.Margins(colourBar: true);
        Figure figure = new(quantity.Title, "Longitude (°)", "Latitude (°)", height: 480, margins: margins);
        MapFigure map = new(figure, points);
        map.SetAxes();
        if (line.Count > 1)
            map.AddLine(line);
        map.AddStations(quantity);
        if (points.Count <= MaxNames)
            map.AddNames();
        return figure;
    }

    private Pixel At(Position position) => _figure.At(_longitudes.Unwrap(position), position.Latitude);

    private ScottPlot.Plottables.Text AddText(string text, Position position, float size) =>
        _figure.AddText(text, _longitudes.Unwrap(position), position.Latitude, Alignment.MiddleCenter, size);

    private void SetAxes()
    {
        double south = _points.Min(point => point.Position.Latitude);
        double north = _points.Max(point => point.Position.Latitude);
        double middleLatitude = (south + north) / 2;
        double cosLatitude = Math.Max(0.1, Math.Cos(double.DegreesToRadians(middleLatitude)));

        // The frame holds this many degrees of longitude for each of latitude.
        double aspect = _figure.Frame.Width / _figure.Frame.Height / cosLatitude;
        double neededHeightDeg = Math.Max(north - south, _longitudes.SpanDeg / aspect);
        double halfHeightDeg = 0.64 * Math.Max(0.2, neededHeightDeg);
        double halfWidthDeg = halfHeightDeg * aspect;

        Plot plot = _figure.Plot;
        plot.Axes.SetLimits(
            _longitudes.MiddleDeg - halfWidthDeg,
            _longitudes.MiddleDeg + halfWidthDeg,
            Math.Max(-90, middleLatitude - halfHeightDeg),
            Math.Min(90, middleLatitude + halfHeightDeg)
        );
        plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 50) { Shown = x => Math.IEEERemainder(x, 360) };
        plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 50);
        plot.DataBackground.Color = Color.FromHex("#F6F7F4");
        plot.Grid.MajorLineColor = Color.FromHex("#E1E4DF");
        if (halfHeightDeg < MaxScaleBarReachDeg)
            AddScaleBar(Slowness.KmPerDegree * cosLatitude);
    }

    private void AddScaleBar(double kmPerDegreeEast)
    {
        AxisLimits limits = _figure.Plot.Axes.GetLimits();
        double km = RoundTicks.RoundUp(limits.HorizontalSpan * kmPerDegreeEast / 10);
        double right = limits.Right - 0.04 * limits.HorizontalSpan;
        double left = right - km / kmPerDegreeEast;
        double y = limits.Bottom + 0.03 * limits.VerticalSpan;
        _figure.Stroke(new Outline().Line(_figure.At(left, y), _figure.At(right, y)), Figure.Ink, width: 2.5);
        var label = _figure.AddText($"{km:0.#} km", (left + right) / 2, y, Alignment.LowerCenter, size: 11);
        label.LabelOffsetY = -3;
    }

    private void AddLine(IReadOnlyList<Position> line)
    {
        // A longer step has left the map at one side and come back at the other.
        const float MaxStepPixels = 100;
        Outline track = new();
        for (int i = 1; i < line.Count; i++)
        {
            Pixel from = At(line[i - 1]);
            Pixel to = At(line[i]);
            bool isInFrame = _figure.Frame.Contains(from) && _figure.Frame.Contains(to);
            if (isInFrame && Math.Abs(from.X - to.X) < MaxStepPixels)
                track.Line(from, to);
        }

        _figure.Stroke(track, Figure.Muted.WithAlpha(0.6));
        NameEnd("A", line[0], line[1]);
        NameEnd("A′", line[^1], line[^2]);
    }

    /// <summary>The name stands a little beyond the end, in the line's direction.</summary>
    private void NameEnd(string name, Position end, Position nextToEnd)
    {
        const float BeyondPixels = 20;
        Pixel tip = At(end);
        Pixel inner = At(nextToEnd);
        var (sin, cos) = MathF.SinCos(MathF.Atan2(tip.Y - inner.Y, tip.X - inner.X));
        var label = AddText(name, end, size: 14);
        label.LabelBold = true;
        label.LabelOffsetX = BeyondPixels * cos;
        label.LabelOffsetY = BeyondPixels * sin;
        _taken.Add(new(new Pixel(tip.X + label.LabelOffsetX, tip.Y + label.LabelOffsetY), 8));
    }

    private void AddStations(MapQuantity quantity)
    {
        // In a large survey the outermost fiftieths, which are mostly failures, do not set the scale.
        double[] values = [.. _points.Select(point => point.Value).OfType<double>().Order()];
        int outermost = values.Length / 50;
        ColourScale scale = new(values[outermost..^outermost], quantity.MinSpan) { Colormap = quantity.Colours };
        _figure.AddColourBar(scale, quantity.Label);

        foreach (MapPoint point in _points.OrderBy(point => !point.Doubtful))
        {
            Outline circle = new Outline().Circle(At(point.Position), point.Doubtful ? 0.6 * Radius : Radius);
            _figure.Shapes.Add(
                new(circle, scale.Of(point.Value), Figure.Ink, Width: Radius / 11) { Link = point.Link }
            );
        }
    }

    private void AddNames()
    {
        _taken.AddRange(_points.Select(point => new PixelRect(At(point.Position), Radius - 1)));
        foreach (MapPoint point in _points)
            AddName(point);
    }

    /// <summary>A name goes on the first side of its station that is free, or is left out.</summary>
    private void AddName(MapPoint point)
    {
        const float HalfHeight = 6;
        float halfWidth = 3.6f * point.Name.Length;
        float across = Radius + halfWidth + 2;
        float up = Radius + HalfHeight + 1;
        Pixel station = At(point.Position);
        foreach (var (dx, dy) in new[] { (0f, -up), (0f, up), (across, 0f), (-across, 0f) })
        {
            float x = station.X + dx;
            float y = station.Y + dy;
            PixelRect box = new(x - halfWidth, x + halfWidth, y + HalfHeight, y - HalfHeight);
            if (!IsFree(box))
                continue;
            var label = AddText(point.Name, point.Position, size: 10.5f);
            label.LabelOffsetX = dx;
            label.LabelOffsetY = dy;
            _taken.Add(box);
            return;
        }
    }

    private bool IsFree(PixelRect box)
    {
        bool Overlaps(PixelRect other) =>
            other.Left < box.Right && box.Left < other.Right && other.Top < box.Bottom && box.Top < other.Bottom;

        bool isInFrame = _figure.Frame.Contains(box.TopLeft) && _figure.Frame.Contains(box.BottomRight);
        return isInFrame && !_taken.Exists(Overlaps);
    }

    /// <summary>
    /// The narrowest range of longitude that holds the stations, so that an array across 180° stays in one piece.
    /// </summary>
    private readonly record struct LongitudeRange(double MiddleDeg, double SpanDeg)
    {
        /// <summary>The globe is cut in the widest gap between the stations' longitudes.</summary>
        public static LongitudeRange Of(IReadOnlyList<MapPoint> points)
        {
            double[] sorted = [.. points.Select(point => Math.IEEERemainder(point.Position.Longitude, 360)).Order()];
            double GapWestOf(int i) => sorted[i] - (i > 0 ? sorted[i - 1] : sorted[^1] - 360);

            int westernmost = Enumerable.Range(0, sorted.Length).MaxBy(GapWestOf);
            double spanDeg = 360 - GapWestOf(westernmost);
            return new(sorted[westernmost] + spanDeg / 2, spanDeg);
        }

        /// <summary>The longitude within half a turn of the middle, which may be beyond 180°.</summary>
        public double Unwrap(Position position) => MiddleDeg + Math.IEEERemainder(position.Longitude - MiddleDeg, 360);
    }

    /// <summary>Spreads a colour map over the values, or over the least span about their middle.</summary>
    private sealed class ColourScale(double[] values, double minSpan) : IHasColorAxis
    {
        private readonly double _middle = (values.Min() + values.Max()) / 2;
        private readonly double _span = Math.Max(minSpan, values.Max() - values.Min());

        public required IColormap Colormap { get; set; }

        public ScottPlot.Range GetRange() => new(_middle - _span / 2, _middle + _span / 2);

        public Color Of(double? value) =>
            value is { } known ? Colormap.GetColor(Math.Clamp(0.5 + (known - _middle) / _span, 0, 1)) : Colors.White;
    }
}
