using System.Numerics.Tensors;
using Moho.Seismology.Stacking;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>An H-κ surface, with each method's estimate and its errors.</summary>
internal static class HkFigure
{
    /// <summary>Along each side of the image of a surface.</summary>
    private const int Cells = 125;

    // The box of the detail reaches this far beyond each estimate, or a little beyond its error bar if that is longer.
    private const double MarginKm = 2.5;
    private const double MarginKappa = 0.06;
    private const double MarginErrors = 1.3;

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledTriangleDown,
    ];

    private static readonly IColormap Viridis = new ScottPlot.Colormaps.Viridis();

    /// <summary>Even steps of lightness, on which the methods' colours stand out.</summary>
    private static readonly IColormap Pale = new ScottPlot.Colormaps.Custom([Color.FromHex("#4A5866"), Colors.White]);

    /// <summary>
    /// The whole grid, with the recommended estimate and a box around what <see cref="Detail"/> shows.
    /// </summary>
    public static Figure Whole(HkSurface surface, IReadOnlyList<CrustEstimate> estimates)
    {
        Figure figure = Blank("H-κ stack");
        AddSurface(figure, surface, Extent(surface), Viridis);
        AddEstimates(figure, [.. estimates.Where(estimate => estimate.Method == CrustEstimate.Best)]);

        CoordinateRect box = Around(surface, estimates);
        Outline border = new Outline()
            .MoveTo(figure.At(box.Left, box.Top))
            .LineTo(figure.At(box.Right, box.Top))
            .LineTo(figure.At(box.Right, box.Bottom))
            .LineTo(figure.At(box.Left, box.Bottom))
            .LineTo(figure.At(box.Left, box.Top));
        figure.Stroke(border, Colors.White.WithAlpha(0.8));
        return figure;
    }

    /// <summary>
    /// The part of the grid that holds every method's estimate. Errors are often too small to see on the whole.
    /// </summary>
    public static Figure Detail(HkSurface surface, IReadOnlyList<CrustEstimate> estimates)
    {
        CoordinateRect box = Around(surface, estimates);
        CrustEstimate[] methods = MergeEqual(estimates.Where(estimate => estimate.Method != CrustEstimate.Best));
        Figure figure = Blank("Every method's estimate");
        AddSurface(figure, surface, box, Pale);
        AddEstimates(figure, methods);

        // The ridge runs from upper left to lower right, which leaves the other corners free.
        bool upperRightIsBusy = methods.Any(method =>
            method.Crust.ThicknessKm > box.Left + 0.5 * box.Width && method.Crust.Kappa > box.Bottom + 0.7 * box.Height
        );
        figure.Plot.ShowLegend(upperRightIsBusy ? Alignment.LowerLeft : Alignment.UpperRight);
        return figure;
    }

    /// <summary>For the review page.</summary>
    public static Figure Small(HkSurface surface, CrustEstimate peak)
    {
        Figure figure = new("", "H (km)", "κ", width: 360, height: 220, margins: new(50, 82, 44, 8));
        AddSurface(figure, surface, Extent(surface), Viridis);
        AddEstimates(figure, [peak]);
        return figure;
    }

    private static Figure Blank(string title) =>
        new(title, "Crustal thickness H (km)", "Vp/Vs ratio κ", height: 420, margins: Figure.Margins(colourBar: true));

    /// <summary>A correction with nothing to correct gives the plain stack's answer, and shares its marker.</summary>
    private static CrustEstimate[] MergeEqual(IEnumerable<CrustEstimate> estimates)
    {
        static CrustEstimate Merge(IEnumerable<CrustEstimate> equal)
        {
            string methods = string.Join(", ", equal.Select(estimate => estimate.Method));
            return equal.First() with { Method = methods };
        }

        return [.. estimates.GroupBy(each => (each.Crust, each.HErrorKm, each.KappaError)).Select(Merge)];
    }

    /// <summary>The grid out to the edges of its cells.</summary>
    private static CoordinateRect Extent(HkSurface surface) =>
        new(
            surface.Thickness.First - surface.Thickness.Step / 2,
            surface.Thickness.Last + surface.Thickness.Step / 2,
            surface.Kappa.First - surface.Kappa.Step / 2,
            surface.Kappa.Last + surface.Kappa.Step / 2
        );

    /// <summary>
    /// A box within the grid that holds the estimates. One that lies off the grid counts as on its edge.
    /// </summary>
    private static CoordinateRect Around(HkSurface surface, IReadOnlyList<CrustEstimate> estimates)
    {
        static double HMargin(CrustEstimate estimate) => Math.Max(MarginKm, MarginErrors * estimate.HErrorKm);
        static double KappaMargin(CrustEstimate estimate) => Math.Max(MarginKappa, MarginErrors * estimate.KappaError);

        CoordinateRect grid = Extent(surface);
        double left = estimates.Min(each => Math.Min(each.Crust.ThicknessKm, grid.Right) - HMargin(each));
        double right = estimates.Max(each => Math.Max(each.Crust.ThicknessKm, grid.Left) + HMargin(each));
        double bottom = estimates.Min(each => Math.Min(each.Crust.Kappa, grid.Top) - KappaMargin(each));
        double top = estimates.Max(each => Math.Max(each.Crust.Kappa, grid.Bottom) + KappaMargin(each));
        return new(
            Math.Max(grid.Left, left),
            Math.Min(grid.Right, right),
            Math.Max(grid.Bottom, bottom),
            Math.Min(grid.Top, top)
        );
    }

    /// <summary>
    /// Fills the frame with the part of the surface that is in the box, relative to the peak of the whole.
    /// </summary>
    private static void AddSurface(Figure figure, HkSurface surface, CoordinateRect box, IColormap colours)
    {
        double peak = Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(surface.Values)), 1e-30);
        ColourScale scale = new(Math.Min(0, TensorPrimitives.Min(surface.Values) / peak), 1, colours);
        Color ColourAt(double across, double down) =>
            scale.Of(Interpolate(surface, box.Left + across * box.Width, box.Top - down * box.Height) / peak);

        figure.Backdrop = new(Cells, Cells, ColourAt);
        figure.AddColourBar(scale, "Relative amplitude");
        figure.Plot.Axes.SetLimits(box.Left, box.Right, box.Bottom, box.Top);
        figure.Plot.HideGrid();
        figure.Plot.HideLegend();
    }

    /// <summary>
    /// All bars go under all markers, and later markers are smaller, so that methods that agree can still be seen.
    /// </summary>
    private static void AddEstimates(Figure figure, CrustEstimate[] estimates)
    {
        static Color ColourOf(int index) => Figure.Series[index % Figure.Series.Count];

        foreach (var (index, estimate) in estimates.Index().Reverse())
            AddErrorBars(figure.Plot, estimate, ColourOf(index));

        foreach (var (index, estimate) in estimates.Index())
        {
            float size = estimates.Length == 1 ? 9 : Math.Max(10, 14 - index);
            MarkerShape shape = Markers[index % Markers.Length];
            Crust crust = estimate.Crust;
            var marker = figure.Plot.Add.Marker(crust.ThicknessKm, crust.Kappa, shape, size, ColourOf(index));
            marker.LegendText = estimate.Method;
            marker.MarkerStyle.OutlineColor = Colors.White;
            marker.MarkerStyle.OutlineWidth = 1;
        }
    }

    private static void AddErrorBars(Plot plot, CrustEstimate estimate, Color colour)
    {
        LineStyle Style() =>
            new()
            {
                Color = colour,
                Width = 2,
                AntiAlias = true,
            };

        double h = estimate.Crust.ThicknessKm;
        double kappa = estimate.Crust.Kappa;
        plot.Add.Line(h - estimate.HErrorKm, kappa, h + estimate.HErrorKm, kappa).LineStyle = Style();
        plot.Add.Line(h, kappa - estimate.KappaError, h, kappa + estimate.KappaError).LineStyle = Style();
    }

    /// <summary>Bilinear, and constant beyond the grid.</summary>
    private static double Interpolate(HkSurface surface, double hKm, double kappa)
    {
        var h = Locate(surface.Thickness, hKm);
        var k = Locate(surface.Kappa, kappa);
        double InRow(int row) => double.Lerp(surface.Row(row)[h.Below], surface.Row(row)[h.Above], h.Fraction);
        return double.Lerp(InRow(k.Below), InRow(k.Above), k.Fraction);
    }

    private static (int Below, int Above, double Fraction) Locate(GridAxis axis, double value)
    {
        double position = Math.Clamp((value - axis.First) / axis.Step, 0, axis.Count - 1);
        int below = (int)position;
        return (below, Math.Min(below + 1, axis.Count - 1), position - below);
    }
}
