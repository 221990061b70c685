using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A station on a map.</summary>
internal sealed record MapPoint(string Name, Position Position)
{
    /// <summary>What its colour stands for.</summary>
    public double? Value { get; init; }

    /// <summary>Drawn smaller.</summary>
    public bool Doubtful { get; init; }

    public Link? Link { get; init; }

    /// <summary>Drawn as a bar through the station.</summary>
    public MapVector? FastAxis { get; init; }

    /// <summary>Drawn as an arrow from it.</summary>
    public MapVector? Dip { get; init; }
}

/// <param name="Size">A split in seconds, or a dip in degrees.</param>
internal sealed record MapVector(double AzimuthDeg, double Size);

/// <summary>The line of a section, from A to A′ if that is its letter.</summary>
internal sealed record NamedLine(string Letter, ProfileLine Line)
{
    public string Name => $"{Letter}–{Letter}′";

    /// <summary>The name of a figure along it. Those of line A carry no letter.</summary>
    public string FigureName(string stem) => Letter == "A" ? stem : $"{stem}-{Letter.ToLowerInvariant()}";
}

/// <summary>What all maps of an array show.</summary>
internal sealed record MapContent(IReadOnlyList<MapPoint> Stations, IReadOnlyList<NamedLine> Lines);

/// <summary>Maps of an array: its stations coloured by a value, its piercing points, or a surface under it.</summary>
internal sealed class MapFigure
{
    private const int MaxNames = 40;

    private readonly BaseMap _map;
    private readonly Figure _figure;
    private readonly MapContent _content;

    /// <summary>Where no name may go.</summary>
    private readonly List<PixelRect> _taken = [];

    /// <param name="more">Places that the map must hold besides the stations.</param>
    private MapFigure(string title, MapContent content, IEnumerable<Position> more)
    {
        _map = new(title, [.. content.Stations.Select(station => station.Position), .. more]);
        _figure = _map.Figure;
        _content = content;
        Radius = RadiusFor([.. content.Stations.Select(station => _map.At(station.Position))]);
    }

    /// <summary>Of a station's mark, in pixels.</summary>
    private float Radius { get; }

    /// <param name="label">Of the colour bar.</param>
    public static Figure Values(string title, MapContent content, ColourScale scale, string label)
    {
        MapFigure map = new(title, content, more: []);
        map._figure.AddColourBar(scale, label);
        map.AddGround();
        foreach (MapPoint station in content.Stations.OrderBy(station => !station.Doubtful))
        {
            Outline circle = new Outline().Circle(
                map._map.At(station.Position),
                (station.Doubtful ? 0.7 : 1) * map.Radius
            );
            map._figure.Shapes.Add(
                new(circle, scale.Of(station.Value), Figure.Ink, map.Radius / 11) { Link = station.Link }
            );
        }
        map.AddNames();
        return map._figure;
    }

    /// <summary>Fast axes and dips. A doubtful station is hollow.</summary>
    public static Figure Directions(string title, MapContent content)
    {
        MapFigure map = new(title, content, more: []);
        map.AddGround();
        foreach (MapPoint station in content.Stations)
        {
            Pixel place = map._map.At(station.Position);
            Pixel Towards(MapVector vector)
            {
                // North is not up everywhere on a map.
                var (latitude, longitude) = station.Position.Travel(vector.AzimuthDeg, distanceDeg: 0.01);
                Pixel ahead = map._map.At(new(latitude, longitude));
                return new(ahead.X - place.X, ahead.Y - place.Y);
            }

            if (station.FastAxis is { } axis)
                DirectionMarks.AddBar(map._figure, place, Towards(axis), axis.Size);
            if (station.Dip is { } dip)
                DirectionMarks.AddArrow(map._figure, place, Towards(dip), dip.Size);
            Color fill = station.Doubtful ? Colors.White : Figure.Ink;
            map._figure.Shapes.Add(
                new(new Outline().Circle(place, 0.45 * map.Radius), fill, Figure.Ink) { Link = station.Link }
            );
        }

        IEnumerable<Position> stations = content.Stations.Select(station => station.Position);
        Pixel[] corners = [map.Corner(isLeft: false, isTop: true), map.Corner(isLeft: true, isTop: true)];
        DirectionMarks.AddKey(map._figure, corners.MinBy(corner => map.Crowd(corner, stations)));
        map.AddNames();
        return map._figure;
    }

    public static Figure PiercingPoints(string title, MapContent content, IReadOnlyList<Position> points)
    {
        MapFigure map = new(title, content, points);
        map.AddGround();
        Outline dots = new();
        foreach (Position point in points)
            dots.Circle(map._map.At(point), points.Count > 100 ? 1.1 : 1.8);
        map.AddTriangles(0.8 * map.Radius);
        map._figure.Shapes.Add(new(dots, Figure.Series[0].WithAlpha(0.75)));
        map.AddGlobe(points);
        map.AddNames();
        return map._figure;
    }

    /// <param name="values">For each bin; NaN leaves it blank.</param>
    public static Figure Surface(
        string title,
        MapContent content,
        VolumeBins bins,
        float[] values,
        (ColourScale Scale, string Label) bar
    )
    {
        IEnumerable<int> known = Enumerable.Range(0, bins.Count).Where(bin => float.IsFinite(values[bin]));
        MapFigure map = new(title, content, known.Select(bins.Centre));
        LongitudeRange longitudes = LongitudeRange.Between(bins.Longitudes.First, bins.Longitudes.Last);
        CellGrid grid = new(bins.Latitudes, bins.Longitudes, values);
        Color ColourAt(Pixel pixel)
        {
            Position place = map._map.PositionAt(pixel);
            double value = grid.At(place.Latitude, longitudes.Unwrap(place));
            return double.IsNaN(value) ? Colors.Transparent : bar.Scale.Of(value);
        }

        map._figure.Plot.Add.Plottable(Underlay.Picture(map._figure.Frame, pixelsPerSample: 1, ColourAt));
        map._figure.AddColourBar(bar.Scale, bar.Label);
        map.AddGround();
        map.AddTriangles(0.5 * map.Radius);
        return map._figure;
    }

    /// <summary>As large as lets most stations be seen beside their neighbours.</summary>
    private static float RadiusFor(Pixel[] stations)
    {
        const float Smallest = 3.4f;
        const float Largest = 8.5f;
        float[] gaps =
        [
            .. stations
                .Where((_, index) => index % (1 + stations.Length / 100) == 0)
                .Select(station => stations.Select(station.DistanceFrom).Where(gap => gap > 0).DefaultIfEmpty(99).Min())
                .Order(),
        ];
        return Math.Clamp(0.55f * gaps[gaps.Length / 2], Smallest, Largest);
    }

    private void AddGround()
    {
        _map.AddOutlines();
        IEnumerable<Position> stations = _content.Stations.Select(station => station.Position);
        bool isOnLeft =
            Crowd(Corner(isLeft: true, isTop: false), stations) < Crowd(Corner(isLeft: false, isTop: false), stations);
        _taken.Add(_map.AddScaleBar(isOnLeft));
        foreach (NamedLine line in _content.Lines)
            AddLine(line);
    }

    private Pixel Corner(bool isLeft, bool isTop)
    {
        PixelRect inner = _figure.Frame.Contract(LocatorGlobe.Radius + 6);
        return new(isLeft ? inner.Left : inner.Right, isTop ? inner.Top : inner.Bottom);
    }

    /// <summary>How many of the places lie in a corner.</summary>
    private int Crowd(Pixel corner, IEnumerable<Position> places) =>
        places.Count(place => _map.At(place).DistanceFrom(corner) < LocatorGlobe.Radius + 20);

    /// <summary>In the emptier of the upper corners.</summary>
    private void AddGlobe(IReadOnlyList<Position> points)
    {
        Position[] all = [.. points, .. _content.Stations.Select(station => station.Position)];
        Pixel[] corners = [Corner(isLeft: false, isTop: true), Corner(isLeft: true, isTop: true)];
        Pixel corner = corners.MinBy(each => Crowd(each, all));
        LocatorGlobe.Add(_figure, corner, _map.PositionAt(_figure.Frame.Center));
        _taken.Add(new(corner, LocatorGlobe.Radius));
    }

    private void AddTriangles(double radius)
    {
        Outline triangles = new();
        foreach (MapPoint station in _content.Stations)
            triangles.Triangle(_map.At(station.Position), radius);
        _figure.Shapes.Add(new(triangles, Figure.Ink, Colors.White, Width: radius / 10));
    }

    private void AddLine(NamedLine named)
    {
        // Enough for a great circle to look smooth. A longer step has left the map at one side and come back.
        const int Points = 100;
        const float MaxStepPixels = 100;
        Pixel[] line = Array.ConvertAll(named.Line.Points(Points), _map.At);
        Outline track = new();
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            bool isInFrame = _figure.Frame.Contains(from) && _figure.Frame.Contains(to);
            if (isInFrame && Math.Abs(from.X - to.X) < MaxStepPixels)
                track.Line(from, to);
        }

        _figure.Stroke(track, Figure.Muted.WithAlpha(0.8));
        NameEnd(named.Letter, line[0], line[1]);
        NameEnd($"{named.Letter}′", line[^1], line[^2]);
    }

    /// <summary>The name stands a little beyond the end, in the line's direction.</summary>
    private void NameEnd(string name, Pixel tip, Pixel inner)
    {
        const float BeyondPixels = 20;
        var (sin, cos) = MathF.SinCos(MathF.Atan2(tip.Y - inner.Y, tip.X - inner.X));
        Pixel place = new(tip.X + BeyondPixels * cos, tip.Y + BeyondPixels * sin);
        var label = _figure.AddText(name, place, Alignment.MiddleCenter, size: 14);
        label.LabelBold = true;
        label.LabelBackgroundColor = BaseMap.Land.WithAlpha(0.8);
        _taken.Add(new(place, 8));
    }

    private void AddNames()
    {
        if (_content.Stations.Count > MaxNames)
            return;
        _taken.AddRange(_content.Stations.Select(station => new PixelRect(_map.At(station.Position), Radius - 1)));
        foreach (MapPoint station in _content.Stations)
            AddName(station);
    }

    /// <summary>A name goes on the first side of its station that is free, or is left out.</summary>
    private void AddName(MapPoint point)
    {
        const float HalfHeight = 6;
        float halfWidth = 3.6f * point.Name.Length;
        float across = Radius + halfWidth + 2;
        float up = Radius + HalfHeight + 1;
        Pixel station = _map.At(point.Position);
        foreach (var (dx, dy) in new[] { (0f, -up), (0f, up), (across, 0f), (-across, 0f) })
        {
            float x = station.X + dx;
            float y = station.Y + dy;
            PixelRect box = new(x - halfWidth, x + halfWidth, y + HalfHeight, y - HalfHeight);
            if (!IsFree(box))
                continue;
            _figure.AddText(point.Name, new Pixel(x, y), Alignment.MiddleCenter, size: 10.5f);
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
}
