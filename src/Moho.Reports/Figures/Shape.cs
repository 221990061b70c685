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

    /// <summary>From which the outline is measured. Null for the figure's corner.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>Takes the place of <see cref="Fill"/> below the <see cref="Baseline"/>.</summary>
    public Color? FillBelow { get; init; }
}

/// <summary>A page's address, with the text that shows while the pointer rests on the link.</summary>
internal sealed record Link(string Address, string Title);

/// <summary>The line about which a trace swings.</summary>
/// <param name="IsUpright">Turned a quarter clockwise, so that what was above the line is to its right.</param>
internal readonly record struct Baseline(Pixel Origin, bool IsUpright = false);
