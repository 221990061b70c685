using Moho.Seismology.Earth;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <param name="Doubtful">Drawn smaller.</param>
internal sealed record MapPoint(string Name, Position Position, double? Value, bool Doubtful, Link Link);

/// <summary>What a map's colours stand for.</summary>
/// <param name="Label">Of the colour bar.</param>
/// <param name="MinSpan">Of the colour scale, so that differences within the errors do not look large.</param>
internal sealed record MapQuantity(string Title, string Label, double MinSpan, IColormap Colours);

/// <summary>Stations by longitude and latitude, true to shape at the array's middle, coloured by a value.</summary>
internal static class MapFigure
{
    private const int MaxNames = 80;

    /// <param name="line">Points along the line of the section.</param>
    public static Figure Draw(MapQuantity quantity, IReadOnlyList<MapPoint> points, IReadOnlyList<Position> line)
    {
        Figure figure = new(
            quantity.Title,
            "Longitude (°)",
            "Latitude (°)",
            height: 480,
            margins: Figure.Margins(colourBar: true)
        );
        Plot plot = figure.Plot;

        // The map is cut in the widest gap between longitudes, so that an array across 180° stays in one piece.
        double[] longitudes = [.. points.Select(point => Math.IEEERemainder(point.Position.Longitude, 360)).Order()];
        var (west, gap) = longitudes
            .Select((longitude, i) => (longitude, Gap: longitude - (i > 0 ? longitudes[i - 1] : longitudes[^1] - 360)))
            .MaxBy(step => step.Gap);
        double middle = west + (360 - gap) / 2;
        double East(Position position) => middle + Math.IEEERemainder(position.Longitude - middle, 360);
        Pixel At(Position position) => figure.At(East(position), position.Latitude);

        var (south, north) = (
            points.Min(point => point.Position.Latitude),
            points.Max(point => point.Position.Latitude)
        );
        double squeeze = Math.Max(0.1, Math.Cos(double.DegreesToRadians((south + north) / 2))),
            aspect = figure.Frame.Width / figure.Frame.Height / squeeze;
        double half = 0.64 * Math.Max(0.2, Math.Max(north - south, (360 - gap) / aspect)),
            centre = (south + north) / 2;
        plot.Axes.SetLimits(
            middle - half * aspect,
            middle + half * aspect,
            Math.Max(-90, centre - half),
            Math.Min(90, centre + half)
        );
        plot.Axes.Bottom.TickGenerator = new RoundTicks(50) { Shown = east => Math.IEEERemainder(east, 360) };
        plot.Axes.Left.TickGenerator = new RoundTicks(50);
        plot.DataBackground.Color = Color.FromHex("#F6F7F4");
        plot.Grid.MajorLineColor = Color.FromHex("#E1E4DF");
        if (half < 30)
            AddScaleBar(figure, Slowness.KmPerDegree * squeeze);

        List<PixelRect> taken = [];
        if (line.Count > 1)
        {
            Outline track = new();
            foreach (
                var (from, to) in line.Select(At)
                    .Zip(line.Skip(1).Select(At))
                    .Where(step =>
                        figure.Frame.Contains(step.First)
                        && figure.Frame.Contains(step.Second)
                        && Math.Abs(step.First.X - step.Second.X) < 100
                    )
            )
            {
                track.Line(from, to);
            }
            figure.Shapes.Add(new(track, null, Figure.Muted.WithAlpha(0.6)));
            foreach (var (name, end, inner) in new[] { ("A", line[0], line[1]), ("A′", line[^1], line[^2]) })
            {
                var label = figure.AddText(name, East(end), end.Latitude, Alignment.MiddleCenter, 14);
                var (sin, cos) = MathF.SinCos(MathF.Atan2(At(end).Y - At(inner).Y, At(end).X - At(inner).X));
                (label.LabelBold, label.LabelOffsetX, label.LabelOffsetY) = (true, 20 * cos, 20 * sin);
                taken.Add(new(new Pixel(At(end).X + 20 * cos, At(end).Y + 20 * sin), 8));
            }
        }

        // In a large survey the outermost fiftieths, which are mostly failures, do not set the scale.
        double[] values = [.. points.Select(point => point.Value).OfType<double>().Order()];
        ColourScale scale = new(values[(values.Length / 50)..^(values.Length / 50)], quantity.MinSpan)
        {
            Colormap = quantity.Colours,
        };
        figure.AddColourBar(scale, quantity.Label);
        float radius =
            points.Count > 600 ? 3.2f
            : points.Count > 100 ? 5
            : 8.5f;
        foreach (MapPoint point in points.OrderBy(point => !point.Doubtful))
        {
            figure.Shapes.Add(
                new(
                    new Outline().Circle(At(point.Position), point.Doubtful ? 0.6 * radius : radius),
                    scale.Of(point.Value),
                    Figure.Ink,
                    radius / 11
                )
                {
                    Link = point.Link,
                }
            );
        }
        if (points.Count <= MaxNames)
        {
            AddNames(
                figure,
                [
                    .. points.Select(point =>
                        (point.Name, new Coordinates(East(point.Position), point.Position.Latitude))
                    ),
                ],
                radius,
                taken
            );
        }
        return figure;
    }

    /// <summary>Each name goes on the first side of its station that is free, or is left out.</summary>
    private static void AddNames(
        Figure figure,
        (string Name, Coordinates At)[] stations,
        float radius,
        List<PixelRect> taken
    )
    {
        const float HalfHeight = 6;
        taken.AddRange(stations.Select(station => new PixelRect(figure.At(station.At.X, station.At.Y), radius - 1)));
        foreach (var (name, at) in stations)
        {
            Pixel point = figure.At(at.X, at.Y);
            float halfWidth = 3.6f * name.Length,
                across = radius + halfWidth + 2,
                up = radius + HalfHeight + 1;
            foreach (var (dx, dy) in new[] { (0f, -up), (0f, up), (across, 0f), (-across, 0f) })
            {
                PixelRect box = new(
                    point.X + dx - halfWidth,
                    point.X + dx + halfWidth,
                    point.Y + dy + HalfHeight,
                    point.Y + dy - HalfHeight
                );
                if (
                    !figure.Frame.Contains(box.TopLeft)
                    || !figure.Frame.Contains(box.BottomRight)
                    || taken.Exists(other =>
                        other.Left < box.Right
                        && box.Left < other.Right
                        && other.Top < box.Bottom
                        && box.Top < other.Bottom
                    )
                )
                {
                    continue;
                }
                var label = figure.AddText(name, at.X, at.Y, Alignment.MiddleCenter, 10.5f);
                (label.LabelOffsetX, label.LabelOffsetY) = (dx, dy);
                taken.Add(box);
                break;
            }
        }
    }

    private static void AddScaleBar(Figure figure, double kmPerDegreeEast)
    {
        AxisLimits limits = figure.Plot.Axes.GetLimits();
        double km = RoundTicks.RoundUp(limits.HorizontalSpan * kmPerDegreeEast / 10);
        double right = limits.Right - 0.04 * limits.HorizontalSpan,
            left = right - km / kmPerDegreeEast,
            y = limits.Bottom + 0.03 * limits.VerticalSpan;
        figure.Shapes.Add(new(new Outline().Line(figure.At(left, y), figure.At(right, y)), null, Figure.Ink, 2.5));
        figure.AddText($"{km:0.#} km", (left + right) / 2, y, Alignment.LowerCenter, 11).LabelOffsetY = -3;
    }

    private sealed class ColourScale(double[] values, double minSpan) : IHasColorAxis
    {
        private readonly double _middle = (values.Min() + values.Max()) / 2,
            _span = Math.Max(minSpan, values.Max() - values.Min());

        public required IColormap Colormap { get; set; }

        public ScottPlot.Range GetRange() => new(_middle - _span / 2, _middle + _span / 2);

        public Color Of(double? value) =>
            value is { } known ? Colormap.GetColor(Math.Clamp(0.5 + (known - _middle) / _span, 0, 1)) : Colors.White;
    }
}
