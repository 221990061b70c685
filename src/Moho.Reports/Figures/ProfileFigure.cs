using Moho.Seismology.Signal;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A station in a section along a line.</summary>
/// <param name="PsS">The predicted delay of Ps, where there is a sound estimate.</param>
internal sealed record ProfileStation(string Name, double AlongKm, IReadOnlyList<Waveform> Traces, double? PsS);

/// <summary>RFs along a line of stations, with time running down.</summary>
internal static class ProfileFigure
{
    /// <summary>Direct P is cut off at this share of its height, to leave room for the weaker phases.</summary>
    private const double ClipShare = 0.4;

    /// <summary>Each station's one trace, at its true distance.</summary>
    public static Figure Stacks(NamedLine line, IReadOnlyList<ProfileStation> stations, TraceScale scale)
    {
        const int PsLabelPixels = 20;
        double lengthKm = line.Line.LengthKm;
        Figure figure = AlongLine(line, scale, Figure.Margins());
        double peakPixels = Math.Clamp(2.4 * figure.Frame.Width / stations.Count, 50, 140);
        double kmPerPixel = lengthKm / (figure.Frame.Width - peakPixels - PsLabelPixels);

        // The traces at the ends need room to swing, and the names need room above the traces.
        double leftKm = -0.45 * peakPixels * kmPerPixel;
        double rightKm = lengthKm + (0.55 * peakPixels + PsLabelPixels) * kmPerPixel;
        double topS = TraceScale.StartS - 0.15 * scale.EndS;
        figure.Plot.Axes.SetLimits(leftKm, rightKm, scale.EndS, topS);
        figure.Plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 70) { From = 0 };
        figure.Plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 30) { From = 0 };
        figure.Plot.Grid.XAxisStyle.IsVisible = false;

        figure.AddUprightNames(
            stations.Select(station => (station.Name, figure.At(station.AlongKm, 0).X)),
            figure.At(0, TraceScale.StartS - 0.3).Y
        );
        WiggleStyle style = new(peakPixels / scale.Peak, ClipShare * peakPixels, LineWidth: 0.7);
        foreach (ProfileStation station in stations.Reverse())
            AddWiggle(figure, station.Traces[0], station.AlongKm, scale, style);
        MarkPs(figure, [.. stations.Where(station => station.PsS < scale.EndS)], kmPerPixel);
        return figure;
    }

    /// <summary>The same in colour, for more stations than wiggles can show. Each fills the stretch nearest it.</summary>
    public static Figure StacksInColour(NamedLine line, IReadOnlyList<ProfileStation> stations, TraceScale scale)
    {
        // A station stands for no more than this many times the mean spacing, so that a gap shows as one.
        const double MaxReach = 1.5;
        Figure figure = AlongLine(line, scale, Figure.LineMargins);
        double spacingKm = line.Line.LengthKm / stations.Count;
        figure.Plot.Axes.SetLimits(-spacingKm, line.Line.LengthKm + spacingKm, scale.EndS, TraceScale.StartS);
        figure.Plot.Axes.Bottom.TickGenerator = new RoundTicks(minPixels: 70) { From = 0 };
        figure.Plot.Axes.Left.TickGenerator = new RoundTicks(minPixels: 30) { From = 0 };
        figure.Plot.HideGrid();

        ColourScale colours = ColourScale.AboutZero(ClipShare * scale.Peak);
        Dictionary<double, ProfileStation> nearestTo = [];
        Color ColourAt(Pixel pixel)
        {
            var (alongKm, timeS) = figure.CoordinatesAt(pixel);
            if (!nearestTo.TryGetValue(alongKm, out ProfileStation? nearest))
                nearestTo[alongKm] = nearest = stations.MinBy(station => Math.Abs(station.AlongKm - alongKm))!;
            bool isNear = Math.Abs(nearest.AlongKm - alongKm) <= MaxReach * spacingKm;
            return isNear ? colours.Of(nearest.Traces[0].At(timeS)) : Figure.Unsampled;
        }

        figure.Plot.Add.Plottable(Underlay.Picture(figure.Frame, pixelsPerSample: 1, ColourAt));
        figure.AddColourBar(colours, "Amplitude");
        AddPsCircles(figure, stations.Where(station => station.PsS < scale.EndS));
        return figure;
    }

    /// <summary>
    /// A panel for each station, side by side, with all of its traces (Koireng and Bharadwaj, 2024, figures 9 and
    /// 10).
    /// </summary>
    public static Figure Panels(string title, NamedLine line, IReadOnlyList<ProfileStation> stations, TraceScale scale)
    {
        // The horizontal axis counts slots, of which each trace takes one.
        const double GapSlots = 2.5;
        string stationAxis =
            $"Stations from {line.Letter} to {line.Letter}′, each with its traces in order of back-azimuth";
        Figure figure = new(title, stationAxis, scale.TimeAxis, Figure.FullWidth, height: 380);
        double slots = stations.Sum(station => station.Traces.Count + GapSlots);
        double peakPixels = Math.Clamp(5.5 * figure.Frame.Width / slots, 24, 110);
        double swingSlots = 0.3 * peakPixels * slots / figure.Frame.Width;
        figure.Plot.Axes.SetLimits(-GapSlots / 2, slots - GapSlots / 2 + swingSlots, scale.EndS, TraceScale.StartS);
        figure.Plot.Grid.XAxisStyle.IsVisible = false;

        WiggleStyle style = new(peakPixels / scale.Peak, ClipShare * peakPixels, LineWidth: 0.35);
        List<double> middles = [];
        double firstSlot = 0;
        foreach (ProfileStation station in stations)
        {
            for (int i = station.Traces.Count - 1; i >= 0; i--)
                AddWiggle(figure, station.Traces[i], firstSlot + i, scale, style);
            middles.Add(firstSlot + (station.Traces.Count - 1) / 2.0);
            firstSlot += station.Traces.Count + GapSlots;
        }

        figure.Plot.Axes.Bottom.SetTicks([.. middles], [.. stations.Select(station => station.Name)]);
        figure.Plot.Axes.Bottom.TickLabelStyle.FontSize = 11;
        return figure;
    }

    private static Figure AlongLine(NamedLine line, TraceScale scale, PixelPadding margins) =>
        new(
            $"{scale.Component} stacks along {line.Name}",
            $"Distance from {line.Letter} (km)",
            scale.TimeAxis,
            Figure.FullWidth,
            height: 500,
            margins
        );

    private static void AddPsCircles(Figure figure, IEnumerable<ProfileStation> stations)
    {
        foreach (ProfileStation station in stations)
        {
            Outline circle = new Outline().Circle(figure.At(station.AlongKm, station.PsS!.Value), radius: 3.2);
            figure.Shapes.Add(new(circle, Colors.White, Colors.Black, Width: 1.2));
        }
    }

    private static void MarkPs(Figure figure, ProfileStation[] stations, double kmPerPixel)
    {
        if (stations.Length == 0)
            return;
        AddPsCircles(figure, stations);
        double labelKm = figure.Plot.Axes.Bottom.Max - 8 * kmPerPixel;
        figure.AddText("Ps", labelKm, stations[^1].PsS!.Value, Alignment.MiddleRight);
    }

    private static void AddWiggle(Figure figure, Waveform trace, double x, TraceScale scale, WiggleStyle style)
    {
        Pixel zero = figure.At(x, 0);
        double pixelsPerSecond = figure.At(x, 1).Y - zero.Y;
        Wiggles.Add(figure, trace, scale, style, new(new(zero, IsUpright: true), pixelsPerSecond));
    }
}
