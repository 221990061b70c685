using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>
/// Answers every request for a font with the built-in one, so that figures look the same on any machine, even one
/// with no fonts.
/// </summary>
internal sealed class EmbeddedFont : IFontResolver
{
    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic)
    {
        byte[] file = Assets.Read(bold ? Assets.BoldFont : Assets.RegularFont);
        return SKTypeface.FromData(SKData.CreateCopy(file));
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        CreateTypeface(fontName, weight >= FontWeight.SemiBold, italic: false);
}
