using System.Globalization;
using System.Numerics;
using Moho.Seismology;

namespace Moho.Formats.Stations;

/// <summary>One blockette of SEED's control headers. Its fields are text, and are read in their order.</summary>
/// <param name="text">What follows the blockette's type and length.</param>
internal sealed class SeedBlockette(int type, string text)
{
    private int _position;

    public int Type => type;

    public bool HasMore => _position < text.Length;

    public void Skip(int width) => _position += width;

    public string Fixed(int width)
    {
        if (_position + width > text.Length)
            throw new BadFileException($"Blockette {type} is cut short.");
        _position += width;
        return text.Substring(_position - width, width).Trim();
    }

    /// <summary>A field of any length, which a tilde ends.</summary>
    public string Variable()
    {
        int end = HasMore ? text.IndexOf('~', _position) : -1;
        if (end < 0)
            throw new BadFileException($"Blockette {type} is cut short.");
        string field = Fixed(end - _position);
        Skip(1);
        return field;
    }

    /// <summary>Null for a blank field.</summary>
    public double? Number(int width)
    {
        string field = Fixed(width);
        if (field == "")
            return null;
        if (!double.TryParse(field, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            throw new BadFileException($"Blockette {type} has '{field}' where a number belongs.");
        return value;
    }

    public int Count(int width) => (int)Math.Clamp(Number(width) ?? 0, 0, 9999);

    /// <summary>A count, and then so many complex numbers, each with its error.</summary>
    public Complex[] Roots()
    {
        const int Width = 12;
        var roots = new Complex[Math.Min(Count(3), ResponseStages.MaxRoots + 1)];
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = new(Number(Width) ?? 0, Number(Width) ?? 0);
            Skip(2 * Width);
        }

        return roots;
    }

    /// <summary>Null for an empty field.</summary>
    public Instant? Time()
    {
        string field = Variable();
        return field == "" ? null : DayOfYearTime.Parse(field);
    }
}
