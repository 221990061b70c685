using Moho.Seismology;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>
/// A few ticks at round values, all with the same decimals. ScottPlot's own are crowded, and it measures every
/// candidate label to place them.
/// </summary>
/// <param name="minPixels">Between ticks.</param>
internal sealed class RoundTicks(float minPixels) : ITickGenerator
{
    /// <summary>As a share of a step. Rounding must not lose the tick at an end of the axis.</summary>
    private const double Slack = 1e-9;

    public Tick[] Ticks { get; set; } = [];
    public int MaxTickCount { get; set; } = 100;

    /// <summary>There is no tick below this.</summary>
    public double From { get; init; } = double.NegativeInfinity;

    /// <summary>1 for counts.</summary>
    public double MinStep { get; init; } = 1e-9;

    /// <summary>Ticks with labels of their own, besides the round ones.</summary>
    public IReadOnlyList<Tick> More { get; init; } = [];

    /// <summary>From a place on the axis to the number that is written there.</summary>
    public Func<double, double> Shown { get; init; } = value => value;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle) =>
        Ticks = Along(range, size.Length);

    public Tick[] Along(CoordinateRange range, float pixels)
    {
        double step = RoundNumber.Above(Math.Max(MinStep, range.Length * minPixels / Math.Max(1, pixels)));
        if (!double.IsFinite(step))
            return [];
        double firstMultiple = Math.Ceiling(Math.Max(From, range.Min) / step - Slack);
        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - Slack));
        IEnumerable<double> places = Enumerable
            .Range(0, MaxTickCount)
            .Select(i => (firstMultiple + i) * step)
            .TakeWhile(place => place <= range.Max + Slack * step);
        return [.. places.Select(place => Tick.Major(place, Label(place, decimals))), .. More];
    }

    /// <summary>With a true minus sign. Adding zero turns −0 into 0.</summary>
    private string Label(double place, int decimals) =>
        (Shown(place) + 0.0).ToString($"F{decimals}", null).Replace('-', '−');
}
