using System.Globalization;
using System.Text;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>
/// SVG path data in whole fifths of a pixel, each point relative to the last: far shorter than what Skia writes.
/// </summary>
internal sealed class Outline
{
    public const int UnitsPerPixel = 5;

    private readonly StringBuilder _data = new();

    // Where the pen is.
    private int _x;
    private int _y;

    /// <summary>Whether the last command drew a line. The next line then needs no letter of its own.</summary>
    private bool _inLine;

    public bool IsEmpty => _data.Length == 0;

    public Outline MoveTo(Pixel point)
    {
        _x = Units(point.X);
        _y = Units(point.Y);
        _inLine = false;
        _data.Append(CultureInfo.InvariantCulture, $"M{_x} {_y}");
        return this;
    }

    public Outline LineTo(Pixel point)
    {
        int x = Units(point.X);
        int y = Units(point.Y);
        if (_inLine)
            AppendSeparated(x - _x);
        else
            _data.Append('l').Append(x - _x);
        AppendSeparated(y - _y);
        _x = x;
        _y = y;
        _inLine = true;
        return this;
    }

    public Outline Line(Pixel from, Pixel to) => MoveTo(from).LineTo(to);

    /// <summary>Two half circles, from the leftmost point and back: one arc cannot end where it starts.</summary>
    public Outline Circle(Pixel centre, double radius)
    {
        int r = Units(radius);
        MoveTo(new(centre.X - radius, centre.Y));
        _data.Append(CultureInfo.InvariantCulture, $"a{r} {r} 0 0 0 {2 * r} 0a{r} {r} 0 0 0 {-2 * r} 0z");
        return this;
    }

    /// <summary>Pointing up, with its corners at this radius.</summary>
    public Outline Triangle(Pixel centre, double radius) => Polygon(centre, radius, corners: 3);

    public Outline Diamond(Pixel centre, double radius) => Polygon(centre, radius, corners: 4);

    public override string ToString() => _data.ToString();

    public static int Units(double pixels) => (int)Math.Round(pixels * UnitsPerPixel);

    private Outline Polygon(Pixel centre, double radius, int corners)
    {
        MoveTo(new(centre.X, centre.Y - radius));
        for (int corner = 1; corner <= corners; corner++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * corner / corners);
            LineTo(new(centre.X + radius * sin, centre.Y - radius * cos));
        }
        return this;
    }

    /// <summary>A minus sign separates numbers as well as a space does.</summary>
    private void AppendSeparated(int number)
    {
        if (number >= 0)
            _data.Append(' ');
        _data.Append(number);
    }
}
