using Moho.Seismology.Signal;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>How large and how heavy a figure draws its traces.</summary>
/// <param name="Gain">Pixels for each unit of amplitude.</param>
/// <param name="LimitPixels">A trace is cut off at this height.</param>
internal sealed record WiggleStyle(double Gain, double LimitPixels, double LineWidth);

/// <summary>Where a trace lies in its figure.</summary>
/// <param name="Baseline">Its origin is time zero.</param>
internal readonly record struct WigglePlacement(Baseline Baseline, double PixelsPerSecond);

/// <summary>Traces as curves, filled red where positive and blue where negative.</summary>
internal static class Wiggles
{
    public const string NoteOnPale = "Pale traces were too large for the common scale, and are shrunk.";

    /// <summary>The curve leaves out samples that it passes as near as this.</summary>
    public const double TolerancePixels = 0.2;

    public static readonly Color Positive = Color.FromHex("#D0342C");
    public static readonly Color Negative = Color.FromHex("#2F66B3");

    /// <summary>
    /// Draws the part of a trace that is in the scale's window. A trace that has to be shrunk is drawn pale.
    /// </summary>
    public static void Add(Figure figure, Waveform trace, TraceScale scale, WiggleStyle style, WigglePlacement place)
    {
        double? shrinkFactor = scale.ShrinkFactor(trace);
        WiggleStyle shrunk = style with { Gain = style.Gain * (shrinkFactor ?? 1) };
        AddWhole(figure, scale.Cut(trace), shrunk, place, isPale: shrinkFactor is not null);
    }

    public static void AddWhole(
        Figure figure,
        Waveform shown,
        WiggleStyle style,
        WigglePlacement place,
        bool isPale = false
    )
    {
        if (shown.Length < 2)
            return;
        var (below, above) = Room(figure.Frame, place.Baseline, style.LimitPixels);
        double[] heights = Heights(shown, style.Gain, below, above);

        // The curve starts and ends on the baseline, which closes its lobes.
        Pixel Point(int i, double height) => new(place.PixelsPerSecond * shown.TimeOf(i), -height);
        Outline curve = new Outline().MoveTo(Point(0, 0));
        foreach (int i in Corners(heights, Math.Abs(place.PixelsPerSecond) * shown.IntervalS))
            curve.LineTo(Point(i, heights[i]));
        curve.LineTo(Point(heights.Length - 1, 0));

        Color Tint(Color colour) => isPale ? colour.MixedWith(Colors.White, 0.55) : colour;
        Shape wiggle = new(curve, Tint(Positive), Tint(Figure.Ink), style.LineWidth);
        figure.Shapes.Add(wiggle with { Baseline = place.Baseline, FillBelow = Tint(Negative) });
    }

    /// <summary>
    /// The samples between which straight lines keep within the tolerance. Each sample that a line passes narrows the
    /// range of slopes that it may have, and the line ends before the first sample that lies outside that range.
    /// </summary>
    /// <param name="step">Pixels from one sample to the next.</param>
    public static List<int> Corners(double[] heights, double step)
    {
        List<int> corners = [0];
        int from = 0;
        var (leastSlope, greatestSlope) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int i = 1; i < heights.Length - 1; i++)
        {
            // The tolerance is across the curve, so on a steep flank it allows more in height.
            double flank = (heights[i + 1] - heights[i - 1]) / (2 * step);
            bool isTurn = (heights[i + 1] - heights[i]) * (heights[i] - heights[i - 1]) <= 0;
            double leeway = isTurn ? TolerancePixels : TolerancePixels * Math.Sqrt(1 + flank * flank);
            double rise = heights[i] - heights[from];
            leastSlope = double.MaxNative(leastSlope, (rise - leeway) / (i - from));
            greatestSlope = double.MinNative(greatestSlope, (rise + leeway) / (i - from));

            double slopeToNext = (heights[i + 1] - heights[from]) / (i + 1 - from);
            if (slopeToNext < leastSlope || slopeToNext > greatestSlope)
            {
                corners.Add(from = i);
                (leastSlope, greatestSlope) = (double.NegativeInfinity, double.PositiveInfinity);
            }
        }

        corners.Add(heights.Length - 1);
        return corners;
    }

    /// <summary>How far a trace may swing each way, in pixels.</summary>
    private static (double Below, double Above) Room(PixelRect frame, Baseline baseline, double limitPixels)
    {
        Pixel origin = baseline.Origin;
        var (below, above) = baseline.IsUpright
            ? (origin.X - frame.Left, frame.Right - origin.X)
            : (frame.Bottom - origin.Y, origin.Y - frame.Top);
        return (Math.Clamp(below, 0, limitPixels), Math.Clamp(above, 0, limitPixels));
    }

    private static double[] Heights(Waveform trace, double gain, double below, double above)
    {
        double[] heights = new double[trace.Length];
        for (int i = 0; i < heights.Length; i++)
            heights[i] = float.IsFinite(trace.Samples[i]) ? Math.Clamp(gain * trace.Samples[i], -below, above) : 0;
        return heights;
    }
}
