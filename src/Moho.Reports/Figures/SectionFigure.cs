using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>One line of a section.</summary>
/// <param name="Label">Its mark on the vertical axis.</param>
/// <param name="Predicted">The Moho's phases at this trace's slowness, where there is an estimate.</param>
internal sealed record SectionTrace(Waveform Waveform, string Label, MohoDelays? Predicted);

/// <summary>Traces in order from the bottom up, under their stack.</summary>
/// <param name="OrderedBy">The label of the vertical axis.</param>
internal sealed record SectionFigure(
    string Title,
    string OrderedBy,
    IReadOnlyList<SectionTrace> Traces,
    TraceScale Scale
)
{
    /// <summary>More cannot be told apart.</summary>
    public const int MaxWiggles = 72;

    private const double StackPeakPixels = 56,
        StackBandPixels = 96,
        LabelPixels = 19;

    public SectionTrace? Stack { get; init; }

    /// <summary>The amplitude that fills the stack's band.</summary>
    public double StackPeak { get; init; } = Scale.Peak;

    public int Width { get; init; } = Figure.HalfWidth;

    /// <summary>The number of traces that decides the height and the gain. Sections side by side share it.</summary>
    public int Rows { get; init; } = Traces.Count;

    public Figure Draw()
    {
        double band = Stack is null ? 0 : StackBandPixels,
            body = Math.Clamp(90 + 22 * Rows, 130, 500) + (Traces.Count == 0 ? StackBandPixels : 0);
        Figure figure = new(
            Title,
            "Time after P (s)",
            OrderedBy,
            Width,
            (int)(body + band + Figure.Margins().Vertical)
        );

        // The vertical axis counts pixels from the foot of the frame.
        figure.Plot.Axes.SetLimits(TraceScale.StartS, Scale.EndS, 0, body + band);
        figure.Plot.Grid.YAxisStyle.IsVisible = false;
        double peak = Math.Clamp(3.2 * body / Math.Max(1, Rows), 24, 50);
        double foot = 0.45 * peak,
            pitch = (body - foot - peak - (Stack is null ? 10 : 0)) / Math.Max(1, Traces.Count);
        double Baseline(int row) => foot + (row + 0.5) * pitch;

        // Lower traces cover higher ones, except that a wild one goes behind them all.
        foreach (
            int row in Enumerable
                .Range(0, Traces.Count)
                .Reverse()
                .OrderBy(row => Scale.Shrinkage(Traces[row].Waveform) is null)
        )
        {
            AddWiggle(
                figure,
                Traces[row].Waveform,
                Baseline(row),
                peak / Scale.Peak,
                1.25 * peak,
                Traces.Count > 30 ? 0.35 : 0.55
            );
        }
        double tick = Math.Clamp(0.35 * pitch, 1.6, 5);
        AddPredictions(figure, Traces.Select((trace, row) => (trace.Predicted, Baseline(row))), tick);

        int every = (int)Math.Ceiling(LabelPixels / pitch);
        List<(double At, string Text)> labels =
        [
            .. Traces
                .Index()
                .Where(entry => entry.Index % every == 0)
                .Select(entry => (Baseline(entry.Index), entry.Item.Label)),
        ];
        if (Stack is not null)
        {
            double baseline = body + 28;
            figure.Shapes.Add(
                new(
                    new Outline().Line(figure.At(TraceScale.StartS, body), figure.At(Scale.EndS, body)),
                    null,
                    Figure.Ink,
                    0.8
                )
            );
            AddWiggle(figure, Stack.Waveform, baseline, StackPeakPixels / StackPeak, band - 34, 0.8);
            AddPredictions(figure, [(Stack.Predicted, baseline)], 6);
            labels.Add((baseline, Stack.Label));
        }

        figure.Plot.Axes.Left.SetTicks([.. labels.Select(label => label.At)], [.. labels.Select(label => label.Text)]);
        if ((Stack ?? (Traces.Count > 0 ? Traces[^1] : null))?.Predicted is { } delays)
        {
            foreach (var (name, timeS) in Phases(delays).Where(phase => phase.TimeS < Scale.EndS))
                figure.AddText(name, timeS, body + band - (Stack is null ? 4 : 12), Alignment.UpperCenter);
        }

        if (Traces.Count == 0)
        {
            figure
                .AddText("None", (TraceScale.StartS + Scale.EndS) / 2, body / 2, Alignment.MiddleCenter, 14)
                .LabelFontColor = Figure.Muted;
        }
        return figure;
    }

    private static (string Name, double TimeS)[] Phases(MohoDelays delays) =>
        [("Ps", delays.Ps), ("PpPs", delays.PpPs), ("PpSs", delays.PpSs)];

    private void AddWiggle(Figure figure, Waveform trace, double baseline, double gain, double limit, double lineWidth)
    {
        Pixel zero = figure.At(0, baseline);
        PixelRect frame = figure.Frame;
        double perSecond = figure.At(1, baseline).X - zero.X;
        figure.Shapes.AddRange(
            Wiggles.Of(Scale.Cut(trace), gain, limit, lineWidth, Scale.Shrinkage(trace), (timeS, height) =>
                new(zero.X + perSecond * timeS, Math.Clamp(zero.Y - height, frame.Top, frame.Bottom))
            )
        );
    }

    private void AddPredictions(
        Figure figure,
        IEnumerable<(MohoDelays? Delays, double Baseline)> rows,
        double halfHeight
    )
    {
        Outline ticks = new();
        foreach (var (delays, baseline) in rows.Where(row => row.Delays is not null))
        {
            foreach (var (_, timeS) in Phases(delays!.Value).Where(phase => phase.TimeS < Scale.EndS))
                ticks.Line(figure.At(timeS, baseline - halfHeight), figure.At(timeS, baseline + halfHeight));
        }

        figure.Shapes.Add(new(ticks, null, Colors.Black, 1.4));
    }
}
