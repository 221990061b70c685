using System.Numerics.Tensors;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Signal;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A station's harmonics, its observed and fitted gathers, and the joint method's surface.</summary>
internal static class AnisotropyFigures
{
    private const int Height = 440;
    private const double FromS = -2;
    private const double HarmonicsToS = 12;

    /// <summary>The gap between two panels of a gather, as a share of a panel.</summary>
    private const double GapShare = 0.1;

    private static readonly string[] TermNames = ["constant", "cos β", "sin β", "cos 2β", "sin 2β"];

    /// <summary>The terms that structure gives, with those that it cannot give in grey on the same line.</summary>
    public static Figure Harmonics(HarmonicDecomposition harmonics)
    {
        Figure figure = new("Harmonics of back-azimuth β", "Time after P (s)", "", height: Height);
        figure.Plot.Axes.SetLimits(FromS, HarmonicsToS, -TermNames.Length + 0.3, 1);
        figure.Plot.Axes.Left.SetTicks([.. TermNames.Select((_, row) => -(double)row)], TermNames);

        double rowPixels = figure.At(0, 0).Y - figure.At(0, 1).Y;
        double psHeight = TensorPrimitives.Max(harmonics.Modelled[0].Between(2, HarmonicsToS));
        WiggleStyle style = new(
            Gain: 0.8 * rowPixels / Math.Max(psHeight, 0.02),
            LimitPixels: 0.95 * rowPixels,
            LineWidth: 0.8
        );
        foreach (var (row, term) in harmonics.Modelled.Index())
        {
            Wiggles.AddWhole(figure, term.Cut(FromS, HarmonicsToS), style, Level(figure, 0, -row));
            if (row == 0)
                continue;
            Waveform unmodelled = harmonics.Unmodelled[row - 1].Cut(FromS, HarmonicsToS);
            double[] times = [.. unmodelled.Samples.Select((_, i) => unmodelled.TimeOf(i))];
            double[] heights = [.. unmodelled.Samples.Select(sample => style.Gain * sample / rowPixels - row)];
            figure.Plot.Add.ScatterLine(times, heights, Figure.Muted.WithAlpha(0.7)).LineWidth = 1.4f;
        }

        return figure;
    }

    /// <summary>Observed beside fitted, for the radial and then for the transverse, all on one scale.</summary>
    public static Figure Gathers(IReadOnlyList<RayBin> observed, IReadOnlyList<RayBin> fitted)
    {
        (string Name, IReadOnlyList<RayBin> Bins, Func<RayBin, Waveform> Trace)[] panels =
        [
            ("Radial, observed", observed, bin => bin.Radial),
            ("Radial, fitted", fitted, bin => bin.Radial),
            ("Transverse, observed", observed, bin => bin.Transverse),
            ("Transverse, fitted", fitted, bin => bin.Transverse),
        ];
        double endS = observed[0].Radial.EndS;
        double pitchS = (1 + GapShare) * (endS - FromS);
        Figure figure = new(
            "Observed and fitted RFs",
            "Time after P (s)",
            "Back-azimuth (°)",
            Figure.FullWidth,
            height: 560
        );
        figure.Plot.HideGrid();
        figure.Plot.Axes.SetLimits(FromS - 1, FromS + panels.Length * pitchS - 1, -15, 405);
        figure.Plot.Axes.Left.SetTicks([0, 90, 180, 270, 360], ["0", "90", "180", "270", "360"]);
        int[] ticksS = [.. Enumerable.Range(0, (int)(endS / 5) + 1).Select(step => 5 * step)];
        figure.Plot.Axes.Bottom.SetTicks(
            [.. panels.Index().SelectMany(panel => ticksS.Select(tickS => panel.Index * pitchS + tickS))],
            [.. panels.SelectMany(_ => ticksS.Select(tickS => $"{tickS}"))]
        );

        double codaRms = observed.Select(bin => bin.Radial.Rms(2, endS)).Order().ElementAt(observed.Count / 2);
        WiggleStyle style = new(Gain: 4.5 / Math.Max(codaRms, 1e-6), LimitPixels: 20, LineWidth: 0.5);
        foreach (var (index, (name, bins, trace)) in panels.Index())
        {
            figure.AddText(name, index * pitchS + (FromS + endS) / 2, 400, Alignment.UpperCenter, size: 13);
            foreach (RayBin bin in bins.Reverse())
            {
                Wiggles.AddWhole(
                    figure,
                    trace(bin).Cut(FromS, endS),
                    style,
                    Level(figure, index * pitchS, bin.Ray.BackAzimuthDeg)
                );
            }
        }

        return figure;
    }

    /// <summary>The joint method's misfit, which is the inverse of its score, with every method's estimate.</summary>
    public static Figure Misfit(float[] score, IEnumerable<AnisotropyEstimate> estimates)
    {
        var (axes, splits) = (JointSplitting.AxesDeg, JointSplitting.SplitsS);
        Figure figure = new(
            "Misfit of the joint method",
            "Fast axis (°)",
            "Split (s)",
            height: Height,
            margins: Figure.Margins(colourBar: true)
        );

        // The column of 0° is that of 180° too.
        double[,] image = new double[splits.Count, axes.Count + 1];
        for (int row = 0; row < splits.Count; row++)
        {
            for (int column = 0; column <= axes.Count; column++)
            {
                image[splits.Count - 1 - row, column] = Math.Min(
                    1.5,
                    1 / score[row * axes.Count + column % axes.Count]
                );
            }
        }

        var map = figure.Plot.Add.Heatmap(image);
        map.Colormap = new ScottPlot.Colormaps.Custom([Colors.White, Color.FromHex("#4A5866")]);
        map.Smooth = true;
        map.Rectangle = new CoordinateRect(
            -axes.Step / 2,
            180 + axes.Step / 2,
            -splits.Step / 2,
            splits.Last + splits.Step / 2
        );
        map.Update();
        figure.AddColourBar(map, "Relative to no split");
        figure.Plot.HideGrid();
        figure.Plot.Axes.SetLimits(0, 180, 0, splits.Last);
        figure.Plot.Axes.Bottom.SetTicks([0, 45, 90, 135, 180], ["0", "45", "90", "135", "180"]);

        foreach (var (index, estimate) in estimates.Where(each => each.Method != AnisotropyEstimate.Best).Index())
        {
            var (axis, split, colour) = (estimate.FastAxisDeg!, estimate.SplitS!, Figure.Series[index]);
            figure.Plot.Add.Line(axis.Value - axis.Error, split.Value, axis.Value + axis.Error, split.Value).Color =
                colour;
            figure.Plot.Add.Line(axis.Value, split.Value - split.Error, axis.Value, split.Value + split.Error).Color =
                colour;
            figure
                .Plot.Add.Marker(axis.Value, split.Value, MarkerShape.FilledCircle, 12 - 2 * index, colour)
                .LegendText = estimate.Method;
        }

        figure.Plot.ShowLegend(Alignment.UpperRight);
        return figure;
    }

    /// <summary>For a level trace whose time zero is at this point of the figure.</summary>
    private static WigglePlacement Level(Figure figure, double x, double y) =>
        new(new(figure.At(x, y), IsUpright: false), PixelsPerSecond: figure.At(x + 1, y).X - figure.At(x, y).X);
}
