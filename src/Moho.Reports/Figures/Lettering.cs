using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>A line of text that goes over a figure's shapes.</summary>
/// <param name="Place">On the text's baseline.</param>
/// <param name="Size">In pixels.</param>
internal sealed record Lettering(string Text, Pixel Place, float Size = Lettering.UsualSize)
{
    public const float UsualSize = 12;

    /// <summary>Which point of the text stands at <see cref="Place"/>.</summary>
    public SKTextAlign Anchor { get; init; } = SKTextAlign.Center;

    public Color Colour { get; init; } = Figure.Ink;

    public bool IsBold { get; init; }

    /// <summary>Reading upward.</summary>
    public bool IsUpright { get; init; }
}
