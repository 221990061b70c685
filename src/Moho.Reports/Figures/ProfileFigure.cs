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
    public static Figure Stacks(string title, IReadOnlyList<ProfileStation> stations, double lengthKm, TraceScale scale)
    {
        Figure figure = new(title, "Distance from A (km)", "Time after P (s)", Figure.FullWidth, 500);
        double peak = Math.Clamp(2.4 * figure.Frame.Width / stations.Count, 50, 140),
            kmPerPixel = lengthKm / (figure.Frame.Width - peak - 20);
        figure.Plot.Axes.Bottom.TickGenerator = new RoundTicks(70) { From = 0 };
        double topS = TraceScale.StartS - 0.15 * scale.EndS;
        figure.Plot.Axes.Left.TickGenerator = new RoundTicks(30) { From = 0 };
        figure.Plot.Axes.SetLimits(
            -0.45 * peak * kmPerPixel,
            lengthKm + (0.55 * peak + 20) * kmPerPixel,
            scale.EndS,
            topS
        );
        figure.Plot.Grid.XAxisStyle.IsVisible = false;
        double named = double.NegativeInfinity;
        foreach (ProfileStation station in stations)
        {
            // A name steps aside for its neighbour's, but not so far that it seems to be another station's.
            if (
                Math.Max(station.AlongKm, named + 11.5 * kmPerPixel) is var at
                && at - station.AlongKm < 12 * kmPerPixel
            )
            {
                figure
                    .AddText(station.Name, named = at, TraceScale.StartS - 0.3, Alignment.MiddleLeft, 11)
                    .LabelRotation = -90;
            }
        }

        foreach (ProfileStation station in stations.Reverse())
            AddWiggle(figure, station.Traces[0], station.AlongKm, peak, 0.7, scale);

        ProfileStation[] marked = [.. stations.Where(station => station.PsS < scale.EndS)];
        figure.Shapes.AddRange(
            marked.Select(station => new Shape(
                new Outline().Circle(figure.At(station.AlongKm, station.PsS!.Value), 3.2),
                Colors.White,
                Colors.Black,
                1.2
            ))
        );
        if (marked is [.., var last])
            figure.AddText("Ps", figure.Plot.Axes.Bottom.Max - 8 * kmPerPixel, last.PsS!.Value, Alignment.MiddleRight);
        return figure;
    }

    /// <summary>A panel for each station, side by side, with all of its traces (Koireng and Bharadwaj, 2024, figures 9 and 10).</summary>
    public static Figure Panels(string title, IReadOnlyList<ProfileStation> stations, TraceScale scale)
    {
        const double Gap = 2.5;
        Figure figure = new(
            title,
            "Stations from A to A′, each with its traces in order of back-azimuth",
            "Time after P (s)",
            Figure.FullWidth,
            380
        );
        double slots = stations.Sum(station => station.Traces.Count + Gap),
            peak = Math.Clamp(5.5 * figure.Frame.Width / slots, 24, 110),
            next = 0;
        figure.Plot.Axes.SetLimits(
            -Gap / 2,
            slots - Gap / 2 + 0.3 * peak * slots / figure.Frame.Width,
            scale.EndS,
            TraceScale.StartS
        );
        figure.Plot.Grid.XAxisStyle.IsVisible = false;
        List<double> middles = [];
        foreach (ProfileStation station in stations)
        {
            for (int i = station.Traces.Count - 1; i >= 0; i--)
                AddWiggle(figure, station.Traces[i], next + i, peak, 0.35, scale);
            middles.Add(next + (station.Traces.Count - 1) / 2.0);
            next += station.Traces.Count + Gap;
        }

        figure.Plot.Axes.Bottom.SetTicks([.. middles], [.. stations.Select(station => station.Name)]);
        figure.Plot.Axes.Bottom.TickLabelStyle.FontSize = 11;
        return figure;
    }

    private static void AddWiggle(
        Figure figure,
        Waveform trace,
        double x,
        double peak,
        double lineWidth,
        TraceScale scale
    )
    {
        Pixel zero = figure.At(x, 0);
        PixelRect frame = figure.Frame;
        double perSecond = figure.At(x, 1).Y - zero.Y;
        figure.Shapes.AddRange(
            Wiggles.Of(
                scale.Cut(trace),
                peak / scale.Peak,
                ClipShare * peak,
                lineWidth,
                scale.Shrinkage(trace),
                (timeS, height) => new(Math.Clamp(zero.X + height, frame.Left, frame.Right), zero.Y + perSecond * timeS)
            )
        );
    }
}
