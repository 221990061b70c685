using System.Numerics.Tensors;
using Moho.Learning.Denoising;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>The bins of one distance, as one method gives them.</summary>
internal sealed record RingPanel(string Label, BinTraces Ring);

/// <summary>Sections over back-azimuth side by side, on the scale of the first, which is the truth.</summary>
internal static class RingPanelsFigure
{
    /// <summary>From −2 to 22 s.</summary>
    private const int Samples = 241;

    /// <summary>The width of a panel and the gap after it.</summary>
    private const double PitchS = 26;

    private const int PanelPixels = 250;

    /// <summary>The peak of the truth is drawn so many bins high.</summary>
    private const double PeakInBins = 2;

    public static Figure Draw(string title, IReadOnlyList<RingPanel> panels)
    {
        Figure figure = new(title, "Time after P (s)", "Back-azimuth (°)", 80 + PanelPixels * panels.Count, 560);
        Plot plot = figure.Plot;
        plot.HideGrid();
        plot.Axes.SetLimits(BinTraces.FromS - 1, BinTraces.FromS - 1 + PitchS * panels.Count, -15, 400);

        // A flat crust has no variation to set the scale by.
        var truth = panels[0].Ring.Traces;
        double peak = Math.Max(1e-2, truth.Values.Max(trace => Math.Abs(TensorPrimitives.MaxMagnitude<float>(trace))));
        double degreesPerUnit = PeakInBins * Math.Min(10, 360.0 / truth.Count) / peak;

        List<double> ticks = [];
        foreach (var (index, panel) in panels.Index())
        {
            double zeroS = index * PitchS;
            ticks.AddRange([zeroS, zeroS + 10, zeroS + 20]);
            figure.AddText(panel.Label, zeroS + 10, 396, Alignment.UpperCenter, 13);
            foreach (var (bin, trace) in panel.Ring.Traces)
                AddTrace(plot, trace, new(zeroS, bin.BackAzimuthDeg), degreesPerUnit);
        }

        plot.Axes.Bottom.SetTicks([.. ticks], [.. ticks.Select(tick => $"{tick % PitchS}")]);
        plot.Axes.Left.SetTicks([0, 90, 180, 270, 360], ["0", "90", "180", "270", "360"]);
        return figure;
    }

    /// <param name="origin">Where direct P and zero amplitude lie.</param>
    private static void AddTrace(Plot plot, float[] trace, Coordinates origin, double degreesPerUnit)
    {
        double[] x =
        [
            .. Enumerable.Range(0, Samples).Select(i => origin.X + BinTraces.FromS + i * BinTraces.IntervalS),
        ];
        double[] y = [.. trace.Take(Samples).Select(value => origin.Y + degreesPerUnit * value)];
        var line = plot.Add.ScatterLine(x, y, Figure.Ink);
        line.LineWidth = 0.4f;
        line.FillY = true;
        line.FillYValue = origin.Y;
        line.FillYAboveColor = Wiggles.Positive;
        line.FillYBelowColor = Wiggles.Negative;
    }
}
