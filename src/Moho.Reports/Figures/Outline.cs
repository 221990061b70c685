using System.Globalization;
using System.Text;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>SVG path data in whole tenths of a pixel, each point relative to the last: a fifth of the size that Skia writes.</summary>
internal sealed class Outline
{
    public const int UnitsPerPixel = 10;

    private readonly StringBuilder _data = new();
    private int _x,
        _y;
    private bool _inLine;

    public bool IsEmpty => _data.Length == 0;

    public Outline MoveTo(Pixel point)
    {
        (_x, _y, _inLine) = (Units(point.X), Units(point.Y), false);
        _data.Append(CultureInfo.InvariantCulture, $"M{_x} {_y}");
        return this;
    }

    public Outline LineTo(Pixel point)
    {
        int x = Units(point.X),
            y = Units(point.Y);
        Append(x - _x, _inLine ? ' ' : 'l');
        Append(y - _y, ' ');
        (_x, _y, _inLine) = (x, y, true);
        return this;
    }

    public Outline Line(Pixel from, Pixel to) => MoveTo(from).LineTo(to);

    public Outline Circle(Pixel centre, double radius)
    {
        int r = Units(radius);
        MoveTo(new(centre.X - radius, centre.Y))
            ._data.Append(CultureInfo.InvariantCulture, $"a{r} {r} 0 0 0 {2 * r} 0a{r} {r} 0 0 0 {-2 * r} 0z");
        return this;
    }

    public override string ToString() => _data.ToString();

    private static int Units(double pixels) => (int)Math.Round(pixels * UnitsPerPixel);

    /// <summary>A minus sign separates numbers as well as a space does.</summary>
    private void Append(int number, char before) =>
        (number < 0 && before == ' ' ? _data : _data.Append(before)).Append(number);
}

/// <summary>An outline with its paint. What a figure has many of, such as wiggles and stations, is drawn as shapes.</summary>
/// <param name="Width">Of the stroke, in pixels.</param>
internal sealed record Shape(Outline Outline, Color? Fill, Color? Stroke = null, double Width = 1)
{
    /// <summary>Where a click on it leads, in a page.</summary>
    public Link? Link { get; init; }
}

internal sealed record Link(string Address, string Title);
