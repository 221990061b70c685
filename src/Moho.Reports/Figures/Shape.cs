using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>
/// An outline with its paint. What a figure has many of, such as wiggles and stations, is drawn as shapes.
/// </summary>
/// <param name="Width">Of the stroke, in pixels.</param>
internal sealed record Shape(Outline Outline, Color? Fill, Color? Stroke = null, double Width = 1)
{
    /// <summary>Where a click on it leads, in a page.</summary>
    public Link? Link { get; init; }
}

/// <summary>A page's address, with the text that shows while the pointer rests on the link.</summary>
internal sealed record Link(string Address, string Title);
