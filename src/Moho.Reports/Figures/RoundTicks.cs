using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A few ticks at round values, all with the same decimals. ScottPlot's own are crowded, and it measures every candidate label to place them.</summary>
/// <param name="minPixels">Between ticks.</param>
internal sealed class RoundTicks(float minPixels) : ITickGenerator
{
    public Tick[] Ticks { get; set; } = [];
    public int MaxTickCount { get; set; } = 100;

    /// <summary>There is no tick below this.</summary>
    public double From { get; init; } = double.NegativeInfinity;

    /// <summary>1 for counts.</summary>
    public double MinStep { get; init; } = 1e-9;

    /// <summary>From a place on the axis to the number that is written there.</summary>
    public Func<double, double> Shown { get; init; } = value => value;

    /// <summary>The least of 1, 2, 5, 10, 20 and so on that is not below the value.</summary>
    public static double RoundUp(double value) =>
        Math.Pow(10, Math.Floor(Math.Log10(value))) is var power && value <= power ? power
        : value <= 2 * power ? 2 * power
        : value <= 5 * power ? 5 * power
        : 10 * power;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double step = RoundUp(Math.Max(MinStep, range.Length * minPixels / Math.Max(1, size.Length))),
            first = Math.Ceiling(Math.Max(From, range.Min) / step - 1e-9);
        if (!double.IsFinite(step))
            return;
        string format = $"F{Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - 1e-9))}";
        Ticks =
        [
            .. Enumerable
                .Range(0, MaxTickCount)
                .Select(i => (first + i) * step)
                .TakeWhile(value => value <= range.Max + 1e-9 * step)
                .Select(value => Tick.Major(value, (Shown(value) + 0.0).ToString(format, null).Replace('-', '−'))),
        ];
    }
}
