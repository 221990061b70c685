using Moho.Reports.Figures;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using ScottPlot;

namespace Moho.Benchmarks;

/// <summary>Above, RFs of each sample from its worst fit to its best. Below, how SNR and fit are distributed.</summary>
internal static class RealismFigure
{
    private const int Traces = 16;
    private const int Columns = 3;
    private const int PanelWidth = 430;
    private const int PanelHeight = 400;

    public static void Save(string path, RfSample[] samples)
    {
        static double LogSnr(ReceiverFunction rf) => Math.Log10(rf.Snr!.Value);
        static double Fit(ReceiverFunction rf) => rf.FitPercent!.Value;
        Figure snr = new("Signal to noise", "SNR", "Share of RFs below");
        Figure fit = new("Fit", "Fit (%)", "Share of RFs below");
        Figure both = new("Both", "SNR", "Fit (%)");
        foreach (var (i, sample) in samples.Index())
        {
            Cumulative(snr, sample, LogSnr, Colour(i));
            Cumulative(fit, sample, Fit, Colour(i));
            both.Plot.Add.Markers(
                sample.Rfs.Select(LogSnr).ToArray(),
                sample.Rfs.Select(Fit).ToArray(),
                MarkerShape.FilledCircle,
                3,
                Colour(i).WithAlpha(i == 0 ? 0.25 : 0.8)
            );
        }

        snr.Plot.ShowLegend(Alignment.LowerRight);
        fit.Plot.ShowLegend(Alignment.UpperLeft);
        foreach (Figure logarithmic in new[] { snr, both })
        {
            logarithmic.Plot.Axes.Bottom.SetTicks([-1, 0, 1, 2, 3], ["0.1", "1", "10", "100", "1000"]);
            logarithmic.Plot.Axes.SetLimitsX(-1, 3);
        }

        Figure[] panels = [.. samples.Select((sample, i) => Section(sample, Colour(i))), snr, fit, both];
        SaveGrid(path, panels);
        Array.ForEach(panels, panel => panel.Dispose());
    }

    private static void SaveGrid(string path, Figure[] panels)
    {
        // A Multiplot begins with an empty plot.
        Multiplot page = new();
        page.RemovePlot(page.GetPlot(0));
        Array.ForEach(panels, panel => page.AddPlot(panel.Plot));
        int rows = (panels.Length + Columns - 1) / Columns;
        page.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, Columns);
        page.SavePng(path, Columns * PanelWidth, rows * PanelHeight);
    }

    /// <summary>The first sample, the simulated one, is grey.</summary>
    private static Color Colour(int sample) =>
        sample == 0 ? Colors.Gray : Figure.Series[(sample - 1) % Figure.Series.Count];

    private static void Cumulative(Figure figure, RfSample sample, Func<ReceiverFunction, double> measure, Color colour)
    {
        double[] values = [.. sample.Rfs.Select(measure).Order()];
        double[] sharesBelow = [.. values.Select((_, i) => (i + 0.5) / values.Length)];
        var line = figure.Plot.Add.ScatterLine(values, sharesBelow, colour);
        line.LegendText = $"{sample.Name} ({values.Length:N0})";
        line.LineWidth = 2;
    }

    /// <summary>At even steps of rank, so that none is chosen by eye. Each is scaled to its peak.</summary>
    private static Figure Section(RfSample sample, Color colour)
    {
        Figure figure = new($"Radial RFs: {sample.Name}", "Time after P (s)", "Fit (%)");
        ReceiverFunction[] ranked = [.. sample.Rfs.OrderBy(rf => rf.FitPercent)];
        int RankOf(int row) => (int)((row + 0.5) / Traces * ranked.Length);
        ReceiverFunction[] shown = [.. Enumerable.Range(0, Traces).Select(row => ranked[RankOf(row)])];
        foreach (var (row, rf) in shown.Index())
        {
            Waveform radial = rf.Radial.Cut(-3, 35);
            double peak = radial.Samples.Max(Math.Abs);
            double[] times = [.. radial.Samples.Select((_, i) => radial.TimeOf(i))];
            double[] heights = [.. radial.Samples.Select(value => row + 1.2 * value / peak)];
            double[] baseline = [.. times.Select(_ => (double)row)];
            double[] positive = [.. heights.Select(height => Math.Max(row, height))];
            var lobes = figure.Plot.Add.FillY(times, baseline, positive);
            lobes.FillColor = colour.WithAlpha(0.6);
            lobes.LineWidth = 0;
            figure.Plot.Add.ScatterLine(times, heights, Colors.Black).LineWidth = 0.7f;
        }

        figure.Plot.Axes.Left.SetTicks(
            [.. shown.Select((_, row) => (double)row)],
            [.. shown.Select(rf => $"{rf.FitPercent:0}")]
        );
        figure.Plot.Axes.SetLimits(-3, 35, -1.3, Traces + 0.4);
        return figure;
    }
}
