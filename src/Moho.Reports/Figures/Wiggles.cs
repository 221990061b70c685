using Moho.Seismology.Signal;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>How large and how heavy a figure draws its traces.</summary>
/// <param name="Gain">Pixels for each unit of amplitude.</param>
/// <param name="LimitPixels">A trace is cut off at this height.</param>
internal sealed record WiggleStyle(double Gain, double LimitPixels, double LineWidth);

/// <summary>From a time and a deflection in pixels to the point in the figure.</summary>
internal delegate Pixel WigglePlacement(double timeS, double height);

/// <summary>Traces as curves, filled red where positive and blue where negative.</summary>
internal static class Wiggles
{
    public const string NoteOnPale = "Pale traces were too large for the common scale, and are shrunk.";

    /// <summary>A lower lobe is hidden by the curve itself.</summary>
    private const double MinLobePixels = 0.3;

    public static readonly Color Positive = Color.FromHex("#D0342C");
    public static readonly Color Negative = Color.FromHex("#2F66B3");

    /// <summary>
    /// The part of a trace that is in the scale's window. A trace that has to be shrunk is drawn pale.
    /// </summary>
    public static Shape[] Of(Waveform trace, TraceScale scale, WiggleStyle style, WigglePlacement place)
    {
        double? shrinkFactor = scale.ShrinkFactor(trace);
        Waveform shown = scale.Cut(trace);
        double[] heights = Heights(shown, style.Gain * (shrinkFactor ?? 1), style.LimitPixels);
        if (heights.Length < 2)
            return [];

        Deflections deflections = new(shown, heights, place);
        var (positive, negative) = deflections.Lobes();
        Color Tint(Color colour) => shrinkFactor is null ? colour : colour.MixedWith(Colors.White, 0.55);
        return
        [
            new(positive, Tint(Positive)),
            new(negative, Tint(Negative)),
            new(deflections.Curve(), Fill: null, Tint(Figure.Ink), style.LineWidth),
        ];
    }

    /// <summary>In pixels, to a tenth.</summary>
    private static double[] Heights(Waveform trace, double gain, double limitPixels)
    {
        double HeightOf(float sample) =>
            float.IsFinite(sample) ? Math.Round(Math.Clamp(gain * sample, -limitPixels, limitPixels), 1) : 0;

        return Array.ConvertAll(trace.Samples, HeightOf);
    }

    /// <summary>A trace as heights in pixels, from which its outlines are drawn.</summary>
    private sealed class Deflections(Waveform trace, double[] heights, WigglePlacement place)
    {
        /// <summary>A level stretch needs only its ends.</summary>
        public Outline Curve()
        {
            Outline curve = new Outline().MoveTo(Point(0));
            for (int i = 1; i < heights.Length - 1; i++)
            {
                bool isLevel = heights[i] == heights[i - 1] && heights[i] == heights[i + 1];
                if (!isLevel)
                    curve.LineTo(Point(i));
            }
            return curve.LineTo(Point(heights.Length - 1));
        }

        /// <summary>A lobe is a run of samples of one sign.</summary>
        public (Outline Positive, Outline Negative) Lobes()
        {
            Outline positive = new();
            Outline negative = new();
            int first = 0;
            while (first < heights.Length)
            {
                int sign = Math.Sign(heights[first]);
                int end = first;
                double peak = 0;
                for (; end < heights.Length && Math.Sign(heights[end]) == sign; end++)
                    peak = Math.Max(peak, Math.Abs(heights[end]));
                if (peak >= MinLobePixels)
                    AddLobe(sign > 0 ? positive : negative, first, end);
                first = end;
            }
            return (positive, negative);
        }

        private void AddLobe(Outline lobes, int first, int end)
        {
            lobes.MoveTo(ZeroCrossing(first, first - 1));
            for (int i = first; i < end; i++)
                lobes.LineTo(Point(i));
            lobes.LineTo(ZeroCrossing(end - 1, end));
        }

        private Pixel Point(int i) => place(trace.TimeOf(i), heights[i]);

        /// <summary>
        /// Between a lobe's outermost sample and the next. At an end of the trace it is under that sample.
        /// </summary>
        private Pixel ZeroCrossing(int inside, int outside)
        {
            if (outside < 0 || outside == heights.Length)
                return place(trace.TimeOf(inside), 0);
            double fraction = heights[inside] / (heights[inside] - heights[outside]);
            return place(double.Lerp(trace.TimeOf(inside), trace.TimeOf(outside), fraction), 0);
        }
    }
}
