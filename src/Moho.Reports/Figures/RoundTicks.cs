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

    /// <summary>From a place on the axis to the number that is written there.</summary>
    public Func<double, double> Shown { get; init; } = value => value;

    /// <summary>The least of 1, 2, 5, 10, 20 and so on that is not below the value.</summary>
    public static double RoundUp(double value)
    {
        double powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(value)));
        foreach (int factor in (ReadOnlySpan<int>)[1, 2, 5])
        {
            if (value <= factor * powerOfTen)
                return factor * powerOfTen;
        }
        return 10 * powerOfTen;
    }

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double step = RoundUp(Math.Max(MinStep, range.Length * minPixels / Math.Max(1, size.Length)));
        if (!double.IsFinite(step))
            return;
        double firstMultiple = Math.Ceiling(Math.Max(From, range.Min) / step - Slack);
        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - Slack));
        IEnumerable<double> places = Enumerable
            .Range(0, MaxTickCount)
            .Select(i => (firstMultiple + i) * step)
            .TakeWhile(place => place <= range.Max + Slack * step);
        Ticks = [.. places.Select(place => Tick.Major(place, Label(place, decimals)))];
    }

    /// <summary>With a true minus sign. Adding zero turns −0 into 0.</summary>
    private string Label(double place, int decimals) =>
        (Shown(place) + 0.0).ToString($"F{decimals}", null).Replace('-', '−');
}
