using Moho.Seismology.Imaging;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>One station's RFs stacked in depth: a trace for each phase, side by side.</summary>
internal static class DepthStackFigure
{
    /// <summary>Of the room between two traces.</summary>
    private const double MaxSwing = 0.62;

    /// <param name="estimatedKm">The Moho below sea level by the station's H.</param>
    /// <param name="scaledFromKm">The traces are scaled to the amplitudes below this depth.</param>
    public static Figure Draw(CcpImage image, double? estimatedKm, double scaledFromKm)
    {
        ImagedPhase[] phases = image.Conversion == Conversion.Ps ? Enum.GetValues<ImagedPhase>() : [image.Shown];
        int top = image.Depths.Nearest(scaledFromKm);
        float peak = image
            .Phases.SelectMany(trace => trace[top..])
            .Where(float.IsFinite)
            .DefaultIfEmpty()
            .Max(Math.Abs);
        double apart = 2 * Math.Max(1e-6, peak);

        Figure figure = new(
            phases.Length > 1 ? "Stacks in depth" : "Stack in depth",
            phases.Length > 1
                ? $"The traces stand {apart:G2} apart in amplitude"
                : $"The largest amplitude is {peak:G2}",
            DepthSectionFigure.DepthAxis,
            height: 480
        );
        figure.Plot.Axes.SetLimits(-0.7, phases.Length - 0.3, image.Depths.Last, image.Depths.First);
        figure.Plot.Axes.Bottom.SetTicks(
            [.. phases.Select(phase => (double)phase)],
            [.. phases.Select(phase => DepthSectionFigure.NameOf(image, phase))]
        );
        foreach (ImagedPhase phase in phases)
            AddTrace(figure, image, phase, apart);

        if (estimatedKm is { } km)
            AddLevel(figure, km, "H", Figure.Series[2], LinePattern.Dashed);
        if (image.Moho is { DepthsKm: [var pickedKm and not float.NaN], ErrorsKm: [var errorKm] })
        {
            AddLevel(
                figure,
                pickedKm,
                $"Picked Moho, {pickedKm:0.0} ± {errorKm:0.0} km",
                Colors.Black,
                LinePattern.Solid
            );
        }
        if (image.Drop is { DepthsKm: [var dropKm and not float.NaN], ErrorsKm: [var dropErrorKm] })
        {
            AddLevel(
                figure,
                dropKm,
                $"Drop in speed, {dropKm:0} ± {dropErrorKm:0} km",
                DepthSectionFigure.DropColour,
                LinePattern.Solid
            );
        }
        figure.Plot.ShowLegend(Alignment.LowerRight);
        return figure;
    }

    private static void AddTrace(Figure figure, CcpImage image, ImagedPhase phase, double apart)
    {
        float[] trace = image.Phases[(int)phase];
        int[] known = [.. Enumerable.Range(0, trace.Length).Where(depth => float.IsFinite(trace[depth]))];
        if (known.Length == 0)
            return;
        Pixel At(int depth, double amplitude) =>
            figure.At((int)phase + Math.Clamp(amplitude / apart, -MaxSwing, MaxSwing), image.Depths[depth]);
        Pixel[] Line(Func<int, double> amplitudeAt) => [.. known.Select(depth => At(depth, amplitudeAt(depth)))];
        void Fill(Pixel[] side, Pixel[] otherSide, Color colour) =>
            figure.Plot.Add.Plottable(
                Underlay.Lines(
                    [
                        [.. side, .. Enumerable.Reverse(otherSide)],
                    ],
                    colour,
                    width: 0,
                    colour
                )
            );

        ColourScale colours = ColourScale.AboutZero(1);
        Fill(Line(depth => Math.Max(0, trace[depth])), Line(_ => 0), colours.Of(0.7));
        Fill(Line(depth => Math.Min(0, trace[depth])), Line(_ => 0), colours.Of(-0.6));
        if (phase == image.Shown)
        {
            double ErrorAt(int depth) => float.IsNaN(image.Errors[depth]) ? 0 : image.Errors[depth];
            Fill(
                Line(depth => trace[depth] - ErrorAt(depth)),
                Line(depth => trace[depth] + ErrorAt(depth)),
                Figure.Ink.WithAlpha(0.25)
            );
        }
        figure.Plot.Add.Plottable(Underlay.Lines([Line(depth => trace[depth])], Figure.Ink, width: 1));
    }

    private static void AddLevel(Figure figure, double depthKm, string name, Color colour, LinePattern pattern)
    {
        var line = figure.Plot.Add.HorizontalLine(depthKm, width: 1.4f, colour, pattern);
        line.LegendText = name;
    }
}
