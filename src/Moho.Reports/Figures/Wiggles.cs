using Moho.Seismology.Signal;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>Traces as curves, filled red where positive and blue where negative.</summary>
internal static class Wiggles
{
    public static readonly Color Positive = Color.FromHex("#D0342C"),
        Negative = Color.FromHex("#2F66B3");

    public const string NoteOnPale = "Pale traces were too large for the common scale, and are shrunk.";

    /// <summary>A lobe lower than this many pixels is hidden by the curve itself.</summary>
    private const double MinLobe = 0.3;

    /// <param name="gain">Pixels for each unit of amplitude.</param>
    /// <param name="limit">In pixels. A trace is cut off there.</param>
    /// <param name="shrinkage">A further factor, for a trace that is then drawn pale.</param>
    /// <param name="place">From a time and a deflection in pixels to the point in the figure.</param>
    public static Shape[] Of(
        Waveform trace,
        double gain,
        double limit,
        double lineWidth,
        double? shrinkage,
        Func<double, double, Pixel> place
    )
    {
        double[] heights = Array.ConvertAll(trace.Samples, value =>
            float.IsFinite(value) ? Math.Round(Math.Clamp(gain * (shrinkage ?? 1) * value, -limit, limit), 1) : 0
        );
        if (heights.Length < 2)
            return [];
        Pixel Point(int i) => place(trace.TimeOf(i), heights[i]);
        Pixel Crossing(int inside, int outside) =>
            place(
                outside < 0 || outside == heights.Length
                    ? trace.TimeOf(inside)
                    : double.Lerp(
                        trace.TimeOf(inside),
                        trace.TimeOf(outside),
                        heights[inside] / (heights[inside] - heights[outside])
                    ),
                0
            );

        Outline curve = new Outline().MoveTo(Point(0)),
            positive = new(),
            negative = new();
        for (int i = 1; i < heights.Length; i++)
        {
            if (i == heights.Length - 1 || heights[i] != heights[i - 1] || heights[i] != heights[i + 1])
                curve.LineTo(Point(i));
        }

        for (int first = 0, end; first < heights.Length; first = end)
        {
            double peak = 0;
            for (end = first; end < heights.Length && Math.Sign(heights[end]) == Math.Sign(heights[first]); end++)
                peak = Math.Max(peak, Math.Abs(heights[end]));
            if (peak < MinLobe)
                continue;
            Outline lobes = (heights[first] > 0 ? positive : negative).MoveTo(Crossing(first, first - 1));
            for (int i = first; i < end; i++)
                lobes.LineTo(Point(i));
            lobes.LineTo(Crossing(end - 1, end));
        }

        Color Tint(Color colour) => shrinkage is null ? colour : colour.MixedWith(Colors.White, 0.55);
        return
        [
            new(positive, Tint(Positive)),
            new(negative, Tint(Negative)),
            new(curve, null, Tint(Figure.Ink), lineWidth),
        ];
    }
}
