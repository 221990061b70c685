using System.Numerics.Tensors;
using Moho.Learning.Denoising;
using Moho.Reports.Figures;
using Moho.Seismology;
using ScottPlot;

namespace Moho.Experiments.Denoising;

/// <summary>
/// The comparison in the paper's figures 4 and 6: the first station's nearest ring of bins less their mean, for the
/// truth, each denoiser and the two stacks, side by side and on one scale.
/// </summary>
internal static class DenoiseSections
{
    /// <summary>From −2 to 22 s.</summary>
    private const int Samples = 241;

    /// <summary>The width of a panel and the gap after it.</summary>
    private const double PitchS = 26;

    private const int PanelPixels = 250;

    /// <summary>The peak of the truth is drawn so many bins high.</summary>
    private const double PeakInBins = 2;

    public static void Write(IReadOnlyList<MethodResult> results, string folder)
    {
        foreach (var component in results.GroupBy(result => (result.Crust, result.Component)))
        {
            MethodResult first = component.First();
            IEnumerable<MethodResult> shown = component.Where(result =>
                result.Station == first.Station && IsShown(result)
            );
            List<Panel> panels = [new("noise-free", NearestRing(first.Truth))];
            panels.AddRange(shown.Select(result => new Panel(result.Method, NearestRing(result.Estimate))));

            string word = Names.Word(first.Component);
            double distanceDeg = panels[0].Ring.Traces.Keys.First().DistanceDeg;
            using Figure figure = Draw($"{first.Crust}, {word}, {distanceDeg:0}°, less the mean", panels);
            figure.Save(Path.Combine(folder, $"{first.Crust}-{word}-sections.png"));
        }
    }

    private static bool IsShown(MethodResult result) =>
        result.Method is not (DenoiseBaselines.Harmonic or DenoiseBaselines.StationMean)
        && !result.Method.EndsWith(DenoiseEvaluation.UnscaledSuffix, StringComparison.Ordinal)
        && !result.Method.EndsWith(DenoiseEvaluation.InputSuffix, StringComparison.Ordinal);

    private static BinTraces NearestRing(BinTraces station)
    {
        double nearestDeg = station.Traces.Keys.Min(bin => bin.DistanceDeg);
        return new BinTraces(station.Traces.Where(bin => bin.Key.DistanceDeg == nearestDeg).ToDictionary()).Variation();
    }

    private static Figure Draw(string title, List<Panel> panels)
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

    private sealed record Panel(string Label, BinTraces Ring);
}
