using MathNet.Numerics.Statistics;
using Moho.Seismology.Imaging;
using Moho.Seismology.Stacking;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A station over a section in depth.</summary>
/// <param name="HeightKm">Of its sensor above sea level.</param>
internal sealed record SectionStation(string Name, double AlongKm, double HeightKm, CrustEstimate? Best);

/// <summary>A section in colour, with its picks and each station's H on it, and the stations above it.</summary>
internal sealed class DepthSectionFigure
{
    public const string DepthAxis = "Depth below sea level (km)";

    private const int MaxNames = 40;

    /// <summary>A cell shows fully if it has this many RFs, or half as many as is usual.</summary>
    private const double EnoughRfs = 10;

    public static Color DropColour { get; } = Color.FromHex("#1B7837");

    private static readonly Color EstimateColour = Color.FromHex("#F5D327");

    private readonly Figure _figure;
    private readonly CcpImage _image;
    private readonly GridAxis _distances;
    private readonly IReadOnlyList<SectionStation> _stations;

    /// <summary>Where the image goes. The stations stand in a strip above it.</summary>
    private readonly PixelRect _area;

    private DepthSectionFigure(Figure figure, CcpImage image, IReadOnlyList<SectionStation> stations, float stripPixels)
    {
        _figure = figure;
        _image = image;
        _stations = stations;
        _distances = new(0, image.Bins.SpacingKm, image.Bins.Count);
        _area = new(figure.Frame.Left, figure.Frame.Right, figure.Frame.Bottom, figure.Frame.Top + stripPixels);

        GridAxis depths = image.Depths;
        double marginKm = Math.Max(_distances.Step / 2, 0.01 * _distances.Last);
        double topKm = depths.First - stripPixels * (depths.Last - depths.First) / _area.Height;
        figure.Plot.Axes.SetLimits(-marginKm, _distances.Last + marginKm, depths.Last, topKm);
        figure.Plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 70) { From = 0 };
        figure.Plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 30) { From = 0 };
        figure.Plot.HideGrid();
    }

    /// <param name="scaledFromKm">The colours are scaled to the amplitudes below this depth.</param>
    public static Figure Draw(
        NamedLine line,
        CcpImage image,
        IReadOnlyList<SectionStation> stations,
        double scaledFromKm
    )
    {
        float stripPixels = stations.Count <= MaxNames ? 96 : 62;
        DepthSectionFigure section = new(
            Blank(line, NameOf(image, image.Shown), height: 520 + (int)stripPixels),
            image,
            stations,
            stripPixels
        );
        section.AddImage(image.Shown, scaledFromKm);
        section.AddTopography();
        section.AddPicks();
        section.AddEstimates();
        section.AddLegend();
        return section._figure;
    }

    /// <summary>Another phase of the same section, with only the picks on it.</summary>
    public static Figure DrawPhase(NamedLine line, CcpImage image, ImagedPhase phase, double scaledFromKm)
    {
        DepthSectionFigure section = new(
            Blank(line, NameOf(image, phase), height: 380),
            image,
            stations: [],
            stripPixels: 0
        );
        section.AddImage(phase, scaledFromKm);
        section.AddPicks();
        return section._figure;
    }

    public static string NameOf(CcpImage image, ImagedPhase phase) =>
        phase switch
        {
            ImagedPhase.Ps => $"{image.Conversion}",
            ImagedPhase.Ppps => "PpPs",
            ImagedPhase.Ppss => "−PpSs",
            _ => "Ps and multiples",
        };

    private static Figure Blank(NamedLine line, string arrival, int height) =>
        new(
            $"{arrival} along {line.Name}",
            $"Distance from {line.Letter} (km)",
            DepthAxis,
            Figure.FullWidth,
            height,
            Figure.LineMargins
        );

    private void AddImage(ImagedPhase phase, double scaledFromKm)
    {
        float[] values = _image.Phases[(int)phase];
        double enough = Math.Min(EnoughRfs, _image.Counts.Where(count => count > 0).DefaultIfEmpty(1).Median() / 2);
        enough = Math.Max(enough, 3);
        ColourScale scale = ColourScale.AboutZero(Limit(values, scaledFromKm, enough));
        CellGrid amplitudes = new(_distances, _image.Depths, values);
        CellGrid counts = new(_distances, _image.Depths, _image.Counts);
        Color ColourAt(Pixel pixel)
        {
            var (alongKm, depthKm) = _figure.CoordinatesAt(pixel);
            alongKm = Math.Clamp(alongKm, 0, _distances.Last);
            double amplitude = amplitudes.At(alongKm, depthKm);
            if (double.IsNaN(amplitude))
                return Figure.Unsampled;
            return Figure.Unsampled.MixedWith(scale.Of(amplitude), Math.Min(1, counts.At(alongKm, depthKm) / enough));
        }

        _figure.Plot.Add.Plottable(Underlay.Picture(_area, pixelsPerSample: 2, ColourAt));
        _figure.AddColourBar(scale, "Amplitude");
    }

    /// <summary>Direct P and a basin's ringing are far stronger than what is sought, and are left to saturate.</summary>
    private double Limit(float[] values, double scaledFromKm, double enoughRfs)
    {
        const double ShareWithin = 0.99;
        int top = _image.Depths.Nearest(scaledFromKm);
        IEnumerable<float> deep = values.Where(
            (value, cell) => cell % _image.Depths.Count >= top && _image.Counts[cell] >= enoughRfs
        );
        float[] sizes = [.. (deep.Any() ? deep : values.Where(float.IsFinite)).Select(Math.Abs)];
        return sizes.Length > 0 ? Math.Max(1e-6, sizes.Quantile(ShareWithin)) : 1;
    }

    /// <summary>The heights of the stations, on a scale of their own.</summary>
    private void AddTopography()
    {
        const float ReliefPixels = 30;
        const float BasePixels = 10;
        if (_stations.Count == 0)
            return;
        double lowKm = _stations.Min(station => station.HeightKm);
        double highKm = _stations.Max(station => station.HeightKm);
        float Y(double heightKm) =>
            _area.Top - BasePixels - ReliefPixels * (float)((heightKm - lowKm) / Math.Max(0.2, highKm - lowKm));

        Pixel[] ground =
        [
            .. _stations.Select(station => new Pixel(_figure.At(station.AlongKm, 0).X, Y(station.HeightKm))),
        ];
        Pixel[] hill = [new(ground[0].X, _area.Top), .. ground, new(ground[^1].X, _area.Top)];
        _figure.Plot.Add.Plottable(Underlay.Lines([hill], Figure.Muted, width: 0, fill: Color.FromHex("#D9D2C3")));
        _figure.Stroke(new Outline().Line(_area.TopLeft, _area.TopRight), Figure.Ink);

        double radius = Math.Clamp(0.45 * _area.Width / ground.Length, 3, 6);
        Outline triangles = new();
        foreach (Pixel station in ground)
            triangles.Triangle(new(station.X, station.Y - radius / 2), radius);
        _figure.Shapes.Add(new(triangles, Figure.Ink));

        if (highKm != 0 || lowKm != 0)
            AddHeightTicks(Y(lowKm) - Y(highKm) > 12 ? [lowKm, highKm] : [lowKm], Y);
        if (_stations.Count <= MaxNames)
            _figure.AddUprightNames([.. _stations.Zip(ground, (station, at) => (station.Name, at.X))], Y(highKm) - 13);
    }

    /// <summary>On the left axis, above those of depth.</summary>
    private void AddHeightTicks(double[] heightsKm, Func<double, float> pixelOf)
    {
        Tick TickAt(double km) =>
            Tick.Major(_figure.CoordinatesAt(new(0, pixelOf(km))).Y, $"{1000 * km:0} m".Replace('-', '−'));

        _figure.Plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 30)
        {
            From = 0,
            More = [.. heightsKm.Select(TickAt)],
        };
    }

    private void AddEstimates()
    {
        Outline bars = new();
        Outline marks = new();
        foreach (SectionStation station in _stations)
        {
            if (station.Best is not { } best)
                continue;
            double mohoKm = best.Crust.ThicknessKm - station.HeightKm;
            if (mohoKm > _image.Depths.Last)
                continue;
            marks.Diamond(_figure.At(station.AlongKm, mohoKm), _stations.Count <= MaxNames ? 5.5 : 4);
            bars.Line(Within(station.AlongKm, mohoKm - best.HErrorKm), Within(station.AlongKm, mohoKm + best.HErrorKm));
        }

        _figure.Stroke(bars, Figure.Ink.WithAlpha(0.35), width: 0.8);
        _figure.Shapes.Add(new(marks, EstimateColour, Figure.Ink, Width: 0.7));
    }

    private void AddPicks()
    {
        AddPicks(_image.Moho, Colors.Black);
        if (_image.Drop is { } drop)
            AddPicks(drop, DropColour);
    }

    /// <summary>A line between thinner ones at one error, broken where there is no pick and at a step.</summary>
    private void AddPicks(HorizonPicks picks, Color colour)
    {
        const double StepKm = 5;
        Outline AtErrors(int errors)
        {
            Outline outline = new();
            for (int bin = 0; bin < _distances.Count; bin++)
            {
                if (float.IsNaN(picks.DepthsKm[bin]))
                    continue;
                bool Joins(int other) =>
                    other >= 0
                    && other < _distances.Count
                    && Math.Abs(picks.DepthsKm[other] - picks.DepthsKm[bin]) < StepKm;

                double km = picks.DepthsKm[bin] + errors * picks.ErrorsKm[bin];
                if (!Joins(bin - 1))
                    outline.MoveTo(Within(_distances[bin] - _distances.Step / 2, km));
                outline.LineTo(Within(_distances[bin], km));
                if (!Joins(bin + 1))
                    outline.LineTo(Within(_distances[bin] + _distances.Step / 2, km));
            }
            return outline;
        }

        _figure.Stroke(AtErrors(-1), colour, width: 0.6);
        _figure.Stroke(AtErrors(1), colour, width: 0.6);
        _figure.Stroke(AtErrors(0), colour, width: 2);
    }

    private void AddLegend()
    {
        List<LegendItem> items = _figure.Plot.Legend.ManualItems;
        void AddLine(string label, Color colour) =>
            items.Add(
                new()
                {
                    LabelText = $"{label}, ± 1 σ",
                    LineColor = colour,
                    LineWidth = 2,
                }
            );

        if (_image.Moho.Count > 0)
            AddLine("Picked Moho", Colors.Black);
        if (_image.Drop?.Count > 0)
            AddLine("Drop in speed", DropColour);
        if (_stations.Any(station => station.Best is not null))
        {
            items.Add(
                Figure.LegendMark("H at each station, ± 1 σ", MarkerShape.FilledDiamond, EstimateColour, Figure.Ink)
            );
        }
        _figure.Plot.ShowLegend(Alignment.LowerLeft, Orientation.Horizontal);
    }

    private Pixel Within(double alongKm, double depthKm) =>
        _figure.At(alongKm, Math.Clamp(depthKm, _image.Depths.First, _image.Depths.Last));
}
