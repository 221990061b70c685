using System.Numerics.Tensors;
using Moho.Seismology.Stacking;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>An H-κ surface, with each method's estimate and its errors.</summary>
internal static class HkFigure
{
    private const int Cells = 125;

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

    /// <summary>The whole grid, with the recommended estimate and a box around what <see cref="Detail"/> shows.</summary>
    public static Figure Whole(HkSurface surface, IReadOnlyList<CrustEstimate> estimates)
    {
        Figure figure = Draw(
            Plate("H-κ stack"),
            surface,
            Extent(surface),
            [.. estimates.Where(estimate => estimate.Method == CrustEstimate.Best)],
            Viridis
        );
        CoordinateRect box = Around(surface, estimates);
        figure.Shapes.Add(
            new(
                new Outline()
                    .MoveTo(figure.At(box.Left, box.Top))
                    .LineTo(figure.At(box.Right, box.Top))
                    .LineTo(figure.At(box.Right, box.Bottom))
                    .LineTo(figure.At(box.Left, box.Bottom))
                    .LineTo(figure.At(box.Left, box.Top)),
                null,
                Colors.White.WithAlpha(0.8)
            )
        );
        return figure;
    }

    /// <summary>The part of the grid that holds every method's estimate. Errors are often too small to see on the whole.</summary>
    public static Figure Detail(HkSurface surface, IReadOnlyList<CrustEstimate> estimates)
    {
        CoordinateRect box = Around(surface, estimates);

        // A correction with nothing to correct gives the plain stack's answer, and shares its marker.
        CrustEstimate[] methods =
        [
            .. estimates
                .Where(estimate => estimate.Method != CrustEstimate.Best)
                .GroupBy(
                    estimate => (estimate.Crust, estimate.HErrorKm, estimate.KappaError),
                    (_, same) =>
                        same.First() with
                        {
                            Method = string.Join(", ", same.Select(estimate => estimate.Method)),
                        }
                ),
        ];
        Figure figure = Draw(Plate("Every method's estimate"), surface, box, methods, Pale);

        // The ridge runs from upper left to lower right, which leaves the other corners free.
        bool upperRightIsBusy = methods.Any(method =>
            method.Crust.ThicknessKm > box.Left + 0.5 * box.Width && method.Crust.Kappa > box.Bottom + 0.7 * box.Height
        );
        figure.Plot.ShowLegend(upperRightIsBusy ? Alignment.LowerLeft : Alignment.UpperRight);
        return figure;
    }

    /// <summary>For the review page.</summary>
    public static Figure Small(HkSurface surface, CrustEstimate peak) =>
        Draw(new("", "H (km)", "κ", 360, 220, new(50, 82, 44, 8)), surface, Extent(surface), [peak], Viridis);

    private static Figure Plate(string title) =>
        new(title, "Crustal thickness H (km)", "Vp/Vs ratio κ", height: 420, margins: Figure.Margins(colourBar: true));

    private static CoordinateRect Extent(HkSurface surface) =>
        new(
            surface.Thickness.First - surface.Thickness.Step / 2,
            surface.Thickness.Last + surface.Thickness.Step / 2,
            surface.Kappa.First - surface.Kappa.Step / 2,
            surface.Kappa.Last + surface.Kappa.Step / 2
        );

    private static CoordinateRect Around(HkSurface surface, IReadOnlyList<CrustEstimate> estimates)
    {
        CoordinateRect grid = Extent(surface);
        (double Low, double High) Span(
            Func<CrustEstimate, (double Value, double Error)> of,
            double margin,
            double min,
            double max
        ) =>
            (
                Math.Max(
                    min,
                    estimates
                        .Select(of)
                        .Min(estimate => Math.Min(estimate.Value, max) - Math.Max(margin, 1.3 * estimate.Error))
                ),
                Math.Min(
                    max,
                    estimates
                        .Select(of)
                        .Max(estimate => Math.Max(estimate.Value, min) + Math.Max(margin, 1.3 * estimate.Error))
                )
            );
        var (left, right) = Span(
            estimate => (estimate.Crust.ThicknessKm, estimate.HErrorKm),
            2.5,
            grid.Left,
            grid.Right
        );
        var (bottom, top) = Span(estimate => (estimate.Crust.Kappa, estimate.KappaError), 0.06, grid.Bottom, grid.Top);
        return new(left, right, bottom, top);
    }

    private static Figure Draw(
        Figure figure,
        HkSurface surface,
        CoordinateRect box,
        CrustEstimate[] estimates,
        IColormap colours
    )
    {
        double peak = Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(surface.Values)), 1e-30);
        double[,] image = new double[Cells, Cells];
        for (int row = 0; row < Cells; row++)
        {
            for (int column = 0; column < Cells; column++)
            {
                image[row, column] =
                    Interpolate(
                        surface,
                        box.Left + (column + 0.5) * box.Width / Cells,
                        box.Top - (row + 0.5) * box.Height / Cells
                    ) / peak;
            }
        }

        var map = figure.Plot.Add.Heatmap(image);
        (map.Colormap, map.Smooth, map.Rectangle, map.ManualRange) = (
            colours,
            true,
            box,
            new(Math.Min(0, TensorPrimitives.Min(surface.Values) / peak), 1)
        );
        figure.AddColourBar(map, "Relative amplitude");
        figure.Plot.Axes.SetLimits(box.Left, box.Right, box.Bottom, box.Top);
        figure.Plot.HideGrid();
        figure.Plot.HideLegend();

        // All bars go under all markers, and later markers are smaller, so that methods that agree can still be seen.
        foreach (var (index, estimate) in estimates.Index().Reverse())
        {
            var (x, y) = (estimate.Crust.ThicknessKm, estimate.Crust.Kappa);
            foreach (var (dx, dy) in new[] { (estimate.HErrorKm, 0.0), (0.0, estimate.KappaError) })
            {
                figure.Plot.Add.Line(x - dx, y - dy, x + dx, y + dy).LineStyle = new()
                {
                    Color = Figure.Series[index % Figure.Series.Count],
                    Width = 2,
                    AntiAlias = true,
                };
            }
        }

        foreach (var (index, estimate) in estimates.Index())
        {
            float size = estimates.Length == 1 ? 9 : Math.Max(10, 14 - index);
            var marker = figure.Plot.Add.Marker(
                estimate.Crust.ThicknessKm,
                estimate.Crust.Kappa,
                Markers[index % Markers.Length],
                size,
                Figure.Series[index % Figure.Series.Count]
            );
            (marker.LegendText, marker.MarkerStyle.OutlineColor, marker.MarkerStyle.OutlineWidth) = (
                estimate.Method,
                Colors.White,
                1
            );
        }

        return figure;
    }

    private static double Interpolate(HkSurface surface, double hKm, double kappa)
    {
        static (int Below, int Above, double Along) Locate(GridAxis axis, double value)
        {
            double position = Math.Clamp((value - axis.First) / axis.Step, 0, axis.Count - 1);
            return ((int)position, Math.Min((int)position + 1, axis.Count - 1), position % 1);
        }

        var (h, k) = (Locate(surface.Thickness, hKm), Locate(surface.Kappa, kappa));
        double InRow(int row) => double.Lerp(surface.Row(row)[h.Below], surface.Row(row)[h.Above], h.Along);
        return double.Lerp(InRow(k.Below), InRow(k.Above), k.Along);
    }
}
