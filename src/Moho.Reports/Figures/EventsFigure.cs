using Moho.Workflow.Storage;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Moho.Reports.Figures;

/// <summary>Which earthquakes gave a station its RFs, and which of those were kept.</summary>
internal static class EventsFigure
{
    /// <summary>Between the rings of the polar net, and between its spokes.</summary>
    private const int NetStepDeg = 30;

    /// <summary>An earthquake of unknown magnitude is drawn as large as this.</summary>
    private const double TypicalMagnitude = 5.5;

    private static readonly Color Kept = Figure.Series[1];
    private static readonly Color Rejected = Figure.Series[4];

    /// <summary>By back-azimuth and distance, with the station at the centre.</summary>
    public static Figure Polar(IReadOnlyList<StoredRf> rfs)
    {
        Figure figure = new("Earthquakes by back-azimuth and distance", "", "", margins: new(10, 10, 6, 36));
        figure.Plot.Axes.Bottom.TickGenerator = new EmptyTickGenerator();
        figure.Plot.Axes.Left.TickGenerator = new EmptyTickGenerator();
        figure.Plot.Axes.FrameWidth(0);
        figure.Plot.HideGrid();

        double rimDeg = Math.Max(90, 10 * Math.Ceiling(rfs.Max(rf => rf.Rf.Ray.DistanceDeg) / 10));
        double halfHeight = 1.16 * rimDeg;
        double halfWidth = halfHeight * (figure.Frame.Width / figure.Frame.Height);
        figure.Plot.Axes.SetLimits(-halfWidth, halfWidth, -halfHeight, halfHeight);

        AddNet(figure, rimDeg);
        AddStation(figure);
        AddEarthquakes(figure, rfs);
        AddLegend(figure, rfs);
        figure.Plot.Legend.Margin = new(0);
        return figure;
    }

    /// <summary>
    /// A histogram of magnitudes, with the share of each bar that was kept. Null where no magnitude is known.
    /// </summary>
    public static Figure? Yield(IReadOnlyList<StoredRf> rfs)
    {
        static double MagnitudeOf(StoredRf rf) => rf.Event.Magnitude!.Value;

        StoredRf[] known = [.. rfs.Where(rf => rf.Event.Magnitude is > -5 and < 11)];
        if (known.Length == 0)
            return null;
        double width = known.Max(MagnitudeOf) - known.Min(MagnitudeOf) > 2.6 ? 0.5 : 0.25;

        // A magnitude that is a hair below a bin's edge, as single precision leaves it, counts as on the edge.
        MagnitudeBin[] bins =
        [
            .. known
                .GroupBy(rf => Math.Floor(MagnitudeOf(rf) / width + 1e-4))
                .Select(bin => new MagnitudeBin((bin.Key + 0.5) * width, bin.Count(), bin.Count(rf => rf.Keep))),
        ];

        Figure figure = new("Yield by magnitude", "Magnitude", "Receiver functions");
        foreach (MagnitudeBin bin in bins)
            AddBar(figure, bin, halfWidth: 0.46 * width);

        double left = Math.Min(5, bins.Min(bin => bin.Middle) - width / 2) - 0.1;
        double right = Math.Max(7, bins.Max(bin => bin.Middle) + width / 2) + 0.1;
        figure.Plot.Axes.SetLimits(left, right, 0, 1.3 * bins.Max(bin => bin.Count));
        figure.Plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 36) { MinStep = 1 };
        figure.Plot.Grid.XAxisStyle.IsVisible = false;
        AddLegend(figure, rfs);
        return figure;
    }

    private static Coordinates Place(double azimuthDeg, double distanceDeg) =>
        new(distanceDeg * double.SinPi(azimuthDeg / 180), distanceDeg * double.CosPi(azimuthDeg / 180));

    private static void AddNet(Figure figure, double rimDeg)
    {
        const double RingLabelAzimuthDeg = 15;
        Pixel centre = figure.At(0, 0);
        double RadiusOf(double distanceDeg) => centre.Y - figure.At(Place(0, distanceDeg)).Y;

        Outline net = new();
        for (int distance = NetStepDeg; distance <= rimDeg; distance += NetStepDeg)
        {
            net.Circle(centre, RadiusOf(distance));
            Coordinates inside = Place(RingLabelAzimuthDeg, distance - 1);
            var label = figure.AddText($"{distance}°", inside.X, inside.Y, Alignment.UpperCenter, size: 11);
            label.LabelFontColor = Figure.Muted;
        }

        for (int azimuth = 0; azimuth < 360; azimuth += NetStepDeg)
        {
            net.Line(centre, figure.At(Place(azimuth, rimDeg)));
            bool isCardinal = azimuth % 90 == 0;
            string text = isCardinal ? "NESW"[azimuth / 90].ToString() : $"{azimuth}°";
            Coordinates outside = Place(azimuth, 1.1 * rimDeg);
            var label = figure.AddText(text, outside.X, outside.Y, Alignment.MiddleCenter);
            label.LabelBold = isCardinal;
        }

        figure.Stroke(net, Figure.Faint, width: 0.7);
        figure.Stroke(new Outline().Circle(centre, RadiusOf(rimDeg)), Figure.Ink);
    }

    private static void AddStation(Figure figure)
    {
        Pixel centre = figure.At(0, 0);
        Outline triangle = new Outline()
            .MoveTo(new(centre.X, centre.Y - 7))
            .LineTo(new(centre.X + 6, centre.Y + 4))
            .LineTo(new(centre.X - 6, centre.Y + 4));
        figure.Shapes.Add(new(triangle, Figure.Ink));
    }

    /// <summary>
    /// Small circles lie on large ones. In a crowd all are smaller, and the kept lie on the rejected.
    /// </summary>
    private static void AddEarthquakes(Figure figure, IReadOnlyList<StoredRf> rfs)
    {
        double size = rfs.Count switch
        {
            > 1000 => 0.45,
            > 200 => 0.7,
            _ => 1,
        };
        bool isCrowded = size < 1;
        foreach (StoredRf rf in rfs.OrderBy(rf => isCrowded && rf.Keep).ThenByDescending(rf => rf.Event.Magnitude))
        {
            double magnitude = rf.Event.Magnitude ?? TypicalMagnitude;
            double radius = size * Math.Clamp(3 + 2 * (magnitude - 5), 2.5, 9);
            Pixel epicentre = figure.At(Place(rf.Rf.Ray.BackAzimuthDeg, rf.Rf.Ray.DistanceDeg));
            Color fill = (rf.Keep ? Kept : Rejected).WithAlpha(0.85);
            figure.Shapes.Add(new(new Outline().Circle(epicentre, radius), fill, Colors.White, Width: 0.6 * size));
        }
    }

    private static void AddBar(Figure figure, MagnitudeBin bin, double halfWidth)
    {
        void AddPart(int bottom, int top, Color colour)
        {
            if (top == bottom)
                return;
            var part = figure.Plot.Add.Rectangle(bin.Middle - halfWidth, bin.Middle + halfWidth, bottom, top);
            part.FillColor = colour;
            part.LineWidth = 0;
        }

        AddPart(0, bin.KeptCount, Kept);
        AddPart(bin.KeptCount, bin.Count, Rejected);
        double keptPercent = 100.0 * bin.KeptCount / bin.Count;
        var label = figure.AddText($"{keptPercent:0}%", bin.Middle, bin.Count, Alignment.LowerCenter, size: 11);
        label.LabelOffsetY = -3;
    }

    private static void AddLegend(Figure figure, IReadOnlyList<StoredRf> rfs)
    {
        static LegendItem Item(string name, int count, Color colour) =>
            new() { LabelText = $"{name} ({count:N0})", MarkerStyle = new(MarkerShape.FilledCircle, 10, colour) };

        int keptCount = rfs.Count(rf => rf.Keep);
        Legend legend = figure.Plot.Legend;
        legend.ManualItems.Add(Item("Kept", keptCount, Kept));
        legend.ManualItems.Add(Item("Rejected", rfs.Count - keptCount, Rejected));
        figure.Plot.ShowLegend(Alignment.UpperRight);
        legend.SymbolWidth = 10;
        legend.OutlineWidth = 0;
    }

    /// <summary>One bar of the histogram.</summary>
    private sealed record MagnitudeBin(double Middle, int Count, int KeptCount);
}
