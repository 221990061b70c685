using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A colour map spread over a range of values. Those beyond it get the colours of its ends.</summary>
internal sealed class ColourScale(double least, double greatest, IColormap colours) : IHasColorAxis
{
    /// <summary>Blue through white to red, of equal lightness on both sides (ColorBrewer's RdBu).</summary>
    private static readonly IColormap Diverging = new ScottPlot.Colormaps.CustomInterpolated([
        .. new[]
        {
            "#2166AC",
            "#4393C3",
            "#92C5DE",
            "#D1E5F0",
            "#FFFFFF",
            "#FDDBC7",
            "#F4A582",
            "#D6604D",
            "#B2182B",
        }.Select(Color.FromHex),
    ]);

    public IColormap Colormap { get; set; } = colours;

    /// <summary>White at zero, and red where positive.</summary>
    public static ColourScale AboutZero(double limit) => new(-limit, limit, Diverging);

    /// <summary>Of many values the outermost fiftieths, which are mostly failures, do not set the scale.</summary>
    /// <param name="minSpan">So that differences within the errors do not look large.</param>
    public static ColourScale Over(IEnumerable<double> values, double minSpan, IColormap colours)
    {
        double[] sorted = [.. values.Where(double.IsFinite).DefaultIfEmpty(0).Order()];
        int outermost = sorted.Length / 50;
        double middle = (sorted[outermost] + sorted[^(outermost + 1)]) / 2;
        double span = Math.Max(minSpan, sorted[^(outermost + 1)] - sorted[outermost]);
        return new(middle - span / 2, middle + span / 2, colours);
    }

    /// <summary>For errors: from pale at zero to dark.</summary>
    public static ColourScale FromZero(IEnumerable<double> values, double minSpan)
    {
        IColormap colours = new ScottPlot.Colormaps.Amp();
        return new(0, Math.Max(minSpan, Over(values, minSpan: 0, colours).GetRange().Max), colours);
    }

    public ScottPlot.Range GetRange() => new(least, greatest);

    /// <summary>White for null.</summary>
    public Color Of(double? value) =>
        value is { } known ? Colormap.GetColor(Math.Clamp((known - least) / (greatest - least), 0, 1)) : Colors.White;
}
