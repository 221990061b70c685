using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>On a map, bars for fast axes and arrows for dips. Each is as long as its split or its dip is large.</summary>
internal static class DirectionMarks
{
    private const float PixelsPerSecond = 90;
    private const float PixelsPerDegree = 3;
    private const float HeadPixels = 8;

    /// <param name="towards">Any step in the bar's direction.</param>
    public static void AddBar(Figure figure, Pixel middle, Pixel towards, double splitS)
    {
        double half = splitS * PixelsPerSecond / 2;
        figure.Stroke(
            new Outline().Line(Step(middle, Angle(towards), -half), Step(middle, Angle(towards), half)),
            Figure.Series[0],
            3
        );
    }

    public static void AddArrow(Figure figure, Pixel tail, Pixel towards, double dipDeg)
    {
        double angle = Angle(towards);
        Pixel tip = Step(tail, angle, dipDeg * PixelsPerDegree);
        Outline arrow = new Outline()
            .Line(tail, tip)
            .MoveTo(Step(tip, angle + 0.45, -HeadPixels))
            .LineTo(tip)
            .LineTo(Step(tip, angle - 0.45, -HeadPixels));
        figure.Stroke(arrow, Figure.Series[1], 2);
    }

    public static void AddKey(Figure figure, Pixel centre)
    {
        Pixel east = new(1, 0);
        AddBar(figure, new(centre.X, centre.Y - 14), east, splitS: 0.5);
        figure.AddText("0.5 s split", new Pixel(centre.X, centre.Y - 26), Alignment.MiddleCenter, size: 11);
        AddArrow(figure, new(centre.X - 7.5f * PixelsPerDegree, centre.Y + 16), east, dipDeg: 15);
        figure.AddText("15° dip", new Pixel(centre.X, centre.Y + 4), Alignment.MiddleCenter, size: 11);
    }

    private static double Angle(Pixel step) => Math.Atan2(step.Y, step.X);

    private static Pixel Step(Pixel start, double angle, double pixels) =>
        new(start.X + pixels * Math.Cos(angle), start.Y + pixels * Math.Sin(angle));
}
