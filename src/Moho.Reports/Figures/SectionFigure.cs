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

    // The stack has a band of its own above the other traces.
    private const double StackBandPixels = 96;
    private const double StackBaselinePixels = 28;
    private const double StackPeakPixels = 56;
    private const double StackLimitPixels = 62;

    /// <summary>The least distance between labels on the vertical axis.</summary>
    private const double LabelPixels = 19;

    public SectionTrace? Stack { get; init; }

    /// <summary>The amplitude that fills the stack's band.</summary>
    public double StackPeak { get; init; } = Scale.Peak;

    public int Width { get; init; } = Figure.HalfWidth;

    /// <summary>The number of traces that decides the height and the gain. Sections side by side share it.</summary>
    public int Rows { get; init; } = Traces.Count;

    // The vertical axis counts pixels from the foot of the frame. The body is the part below the stack's band.
    private double BodyHeight => Math.Clamp(90 + 22 * Rows, 130, 500) + (Traces.Count == 0 ? StackBandPixels : 0);
    private double FrameHeight => BodyHeight + (Stack is null ? 0 : StackBandPixels);
    private double StackBaseline => BodyHeight + StackBaselinePixels;

    /// <summary>The height at which a trace's typical peak is drawn.</summary>
    private double PeakPixels => Math.Clamp(3.2 * BodyHeight / Math.Max(1, Rows), 24, 50);

    /// <summary>The room that the lowest trace has for its troughs.</summary>
    private double FootPixels => 0.45 * PeakPixels;

    /// <summary>
    /// From one trace to the next. Without a stack, the names of the phases need room above the last.
    /// </summary>
    private double PitchPixels =>
        (BodyHeight - FootPixels - PeakPixels - (Stack is null ? 10 : 0)) / Math.Max(1, Traces.Count);

    public Figure Draw()
    {
        int height = (int)(FrameHeight + Figure.Margins().Vertical);
        Figure figure = new(Width, height, new AxisLimits(TraceScale.StartS, Scale.EndS, 0, FrameHeight));
        SectionFrame.Draw(figure, Title, OrderedBy, Scale);
        AddTraces(figure);
        if (Stack is not null)
            AddStack(figure, Stack);
        LabelRows(figure);
        NamePhases(figure);
        if (Traces.Count == 0)
        {
            double middleS = (TraceScale.StartS + Scale.EndS) / 2;
            figure.Letterings.Add(new("None", figure.At(middleS, BodyHeight / 2), Size: 14) { Colour = Figure.Muted });
        }
        return figure;
    }

    private double Baseline(int row) => FootPixels + (row + 0.5) * PitchPixels;

    private void AddTraces(Figure figure)
    {
        // Lower traces cover higher ones, except that a wild one goes behind them all.
        bool IsTame(int row) => Scale.ShrinkFactor(Traces[row].Waveform) is null;
        WiggleStyle style = new(PeakPixels / Scale.Peak, 1.25 * PeakPixels, LineWidth: Traces.Count > 30 ? 0.35 : 0.55);
        foreach (int row in Enumerable.Range(0, Traces.Count).Reverse().OrderBy(IsTame))
            AddWiggle(figure, Traces[row].Waveform, Baseline(row), style);

        double tickHalfHeight = Math.Clamp(0.35 * PitchPixels, 1.6, 5);
        AddPredictions(figure, Traces, Baseline, tickHalfHeight);
    }

    private void AddStack(Figure figure, SectionTrace stack)
    {
        Outline divider = new Outline().Line(
            figure.At(TraceScale.StartS, BodyHeight),
            figure.At(Scale.EndS, BodyHeight)
        );
        figure.Stroke(divider, Figure.Ink, width: 0.8);
        WiggleStyle style = new(StackPeakPixels / StackPeak, StackLimitPixels, LineWidth: 0.8);
        AddWiggle(figure, stack.Waveform, StackBaseline, style);
        AddPredictions(figure, [stack], _ => StackBaseline, halfHeight: 6);
    }

    private void LabelRows(Figure figure)
    {
        int rowsPerLabel = (int)Math.Ceiling(LabelPixels / PitchPixels);
        List<Tick> ticks = [];
        for (int row = 0; row < Traces.Count; row += rowsPerLabel)
            ticks.Add(Tick.Major(Baseline(row), Traces[row].Label));
        if (Stack is not null)
            ticks.Add(Tick.Major(StackBaseline, Stack.Label));
        SectionFrame.MarkRows(figure, ticks);
    }

    /// <summary>Above the topmost trace, at the times that are predicted for it.</summary>
    private void NamePhases(Figure figure)
    {
        SectionTrace? topmost = Stack;
        if (topmost is null && Traces.Count > 0)
            topmost = Traces[^1];
        double y = FrameHeight - (Stack is null ? 15 : 23);
        foreach (var (name, timeS) in PhasesInWindow(topmost?.Predicted))
            figure.Letterings.Add(new(name, figure.At(timeS, y)));
    }

    private IEnumerable<(string Name, double TimeS)> PhasesInWindow(MohoDelays? predicted)
    {
        if (predicted is not { } delays)
            return [];
        (string Name, double TimeS)[] phases = [("Ps", delays.Ps), ("PpPs", delays.PpPs), ("PpSs", delays.PpSs)];
        return phases.Where(phase => phase.TimeS < Scale.EndS);
    }

    private void AddWiggle(Figure figure, Waveform trace, double baseline, WiggleStyle style)
    {
        Pixel zero = figure.At(0, baseline);
        double pixelsPerSecond = figure.At(1, baseline).X - zero.X;
        Wiggles.Add(figure, trace, Scale, style, new(new(zero), pixelsPerSecond));
    }

    private void AddPredictions(
        Figure figure,
        IReadOnlyList<SectionTrace> traces,
        Func<int, double> baselineOf,
        double halfHeight
    )
    {
        Outline ticks = new();
        foreach (var (row, trace) in traces.Index())
        {
            double baseline = baselineOf(row);
            foreach (var (_, timeS) in PhasesInWindow(trace.Predicted))
                ticks.Line(figure.At(timeS, baseline - halfHeight), figure.At(timeS, baseline + halfHeight));
        }

        figure.Stroke(ticks, Colors.Black, width: 1.4);
    }
}
