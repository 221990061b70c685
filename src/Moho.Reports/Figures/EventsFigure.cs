using Moho.Workflow.Storage;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>Which earthquakes gave a station its RFs, and which of those were kept.</summary>
internal static class EventsFigure
{
    private static readonly Color Kept = Figure.Series[1],
        Rejected = Figure.Series[4];

    /// <summary>By back-azimuth and distance, with the station at the centre.</summary>
    public static Figure Polar(IReadOnlyList<StoredRf> rfs)
    {
        Figure figure = new("Earthquakes by back-azimuth and distance", "", "", margins: new(10, 10, 6, 36));
        figure.Plot.Axes.Bottom.TickGenerator = figure.Plot.Axes.Left.TickGenerator =
            new ScottPlot.TickGenerators.EmptyTickGenerator();
        figure.Plot.Axes.FrameWidth(0);
        figure.Plot.HideGrid();
        double reach = Math.Max(90, 10 * Math.Ceiling(rfs.Max(rf => rf.Rf.Ray.DistanceDeg) / 10)),
            half = 1.16 * reach,
            aspect = figure.Frame.Width / figure.Frame.Height;
        figure.Plot.Axes.SetLimits(-half * aspect, half * aspect, -half, half);
        static (double X, double Y) Place(double azimuthDeg, double distanceDeg) =>
            (distanceDeg * double.SinPi(azimuthDeg / 180), distanceDeg * double.CosPi(azimuthDeg / 180));
        Pixel At(double azimuthDeg, double distanceDeg) =>
            figure.At(Place(azimuthDeg, distanceDeg).X, Place(azimuthDeg, distanceDeg).Y);

        Pixel centre = At(0, 0);
        Outline net = new();
        for (int distance = 30; distance <= reach; distance += 30)
        {
            net.Circle(centre, centre.Y - At(0, distance).Y);
            figure
                .AddText(
                    $"{distance}°",
                    Place(15, distance - 1).X,
                    Place(15, distance - 1).Y,
                    Alignment.UpperCenter,
                    11
                )
                .LabelFontColor = Figure.Muted;
        }

        for (int azimuth = 0; azimuth < 360; azimuth += 30)
        {
            net.Line(centre, At(azimuth, reach));
            var (x, y) = Place(azimuth, 1.1 * reach);
            figure
                .AddText(azimuth % 90 == 0 ? $"{"NESW"[azimuth / 90]}" : $"{azimuth}°", x, y, Alignment.MiddleCenter)
                .LabelBold = azimuth % 90 == 0;
        }

        figure.Shapes.Add(new(net, null, Figure.Faint, 0.7));
        figure.Shapes.Add(new(new Outline().Circle(centre, centre.Y - At(0, reach).Y), null, Figure.Ink));
        figure.Shapes.Add(
            new(
                new Outline()
                    .MoveTo(new(centre.X, centre.Y - 7))
                    .LineTo(new(centre.X + 6, centre.Y + 4))
                    .LineTo(new(centre.X - 6, centre.Y + 4)),
                Figure.Ink
            )
        );
        double crowding =
            rfs.Count > 1000 ? 0.45
            : rfs.Count > 200 ? 0.7
            : 1;
        foreach (StoredRf rf in rfs.OrderBy(rf => crowding < 1 && rf.Keep).ThenByDescending(rf => rf.Event.Magnitude))
        {
            double radius = crowding * Math.Clamp(3 + 2 * ((rf.Event.Magnitude ?? 5.5) - 5), 2.5, 9);
            figure.Shapes.Add(
                new(
                    new Outline().Circle(At(rf.Rf.Ray.BackAzimuthDeg, rf.Rf.Ray.DistanceDeg), radius),
                    (rf.Keep ? Kept : Rejected).WithAlpha(0.85),
                    Colors.White,
                    0.6 * crowding
                )
            );
        }

        AddLegend(figure, rfs);
        figure.Plot.Legend.Margin = new(0);
        return figure;
    }

    /// <summary>Null where no magnitude is known.</summary>
    public static Figure? Yield(IReadOnlyList<StoredRf> rfs)
    {
        var known = rfs.Where(rf => rf.Event.Magnitude is > -5 and < 11)
            .Select(rf => (Magnitude: rf.Event.Magnitude!.Value, rf.Keep))
            .ToList();
        if (known.Count == 0)
            return null;
        double width = known.Max(rf => rf.Magnitude) - known.Min(rf => rf.Magnitude) > 2.6 ? 0.5 : 0.25;
        var bins = known
            .GroupBy(
                rf => Math.Floor(rf.Magnitude / width + 1e-4),
                (bin, same) => (Middle: (bin + 0.5) * width, Count: same.Count(), Kept: same.Count(rf => rf.Keep))
            )
            .ToList();

        Figure figure = new("Yield by magnitude", "Magnitude", "Receiver functions");
        foreach (var (middle, count, kept) in bins)
        {
            foreach (
                var (from, to, colour) in new[] { (0, kept, Kept), (kept, count, Rejected) }.Where(part =>
                    part.Item2 > part.Item1
                )
            )
            {
                var bar = figure.Plot.Add.Rectangle(middle - 0.46 * width, middle + 0.46 * width, from, to);
                (bar.FillColor, bar.LineWidth) = (colour, 0);
            }

            figure.AddText($"{100.0 * kept / count:0}%", middle, count, Alignment.LowerCenter, 11).LabelOffsetY = -3;
        }

        figure.Plot.Axes.SetLimits(
            Math.Min(5, bins.Min(bin => bin.Middle) - width / 2) - 0.1,
            Math.Max(7, bins.Max(bin => bin.Middle) + width / 2) + 0.1,
            0,
            1.3 * bins.Max(bin => bin.Count)
        );
        figure.Plot.Axes.Left.TickGenerator = new RoundTicks(36) { MinStep = 1 };
        figure.Plot.Grid.XAxisStyle.IsVisible = false;
        AddLegend(figure, rfs);
        return figure;
    }

    private static void AddLegend(Figure figure, IReadOnlyList<StoredRf> rfs)
    {
        foreach (var (name, keep, colour) in new[] { ("Kept", true, Kept), ("Rejected", false, Rejected) })
        {
            figure.Plot.Legend.ManualItems.Add(
                new()
                {
                    LabelText = $"{name} ({rfs.Count(rf => rf.Keep == keep):N0})",
                    MarkerStyle = new(MarkerShape.FilledCircle, 10, colour),
                }
            );
        }
        figure.Plot.ShowLegend(Alignment.UpperRight);
        (figure.Plot.Legend.SymbolWidth, figure.Plot.Legend.OutlineWidth) = (10, 0);
    }
}
