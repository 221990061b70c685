using Moho.Seismology.Synthetics;

namespace Moho.Formats.Models;

/// <summary>A layer as a row of numbers, in model files and in data sets.</summary>
internal static class LayerColumns
{
    public static IReadOnlyList<string> Names { get; } =
    [
        "thickness_km",
        "vp_km_s",
        "vs_km_s",
        "density_g_cm3",
        "anisotropy_percent",
        "trend_deg",
        "plunge_deg",
        "strike_deg",
        "dip_deg",
        "s_anisotropy_percent",
        "qp",
        "qs",
    ];

    /// <summary>The header of a table that has only the columns that it must.</summary>
    public static string RequiredHeader => string.Join(',', Names.Take(4));

    public static double[] Of(Layer layer) =>
        [
            layer.ThicknessKm,
            layer.Vp,
            layer.Vs,
            layer.Density,
            layer.AnisotropyPercent,
            layer.TrendDeg,
            layer.PlungeDeg,
            layer.StrikeDeg,
            layer.DipDeg,
            layer.ShearAnisotropyPercent,
            layer.Qp,
            layer.Qs,
        ];

    public static Layer ToLayer(float[] row) =>
        new(row[0], row[1], row[2], row[3])
        {
            AnisotropyPercent = row[4],
            TrendDeg = row[5],
            PlungeDeg = row[6],
            StrikeDeg = row[7],
            DipDeg = row[8],
            ShearAnisotropyPercent = row[9],
            Qp = row[10],
            Qs = row[11],
        };
}
