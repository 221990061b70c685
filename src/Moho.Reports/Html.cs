using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;

namespace Moho.Reports;

/// <summary>
/// Markup, written as an interpolated string. The literal parts are markup; every value is escaped unless it is <see
/// cref="Html"/> itself,
/// so a name from a file can only ever be text. A plain string does not convert to it.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    /// <summary>
    /// Strings and inner markup, which is not copied: a figure is large, and lies many levels deep in its page.
    /// </summary>
    private readonly List<object> _parts = new(formattedCount + (literalLength > 0 ? formattedCount + 1 : 0));

    /// <summary>For where the compiler would make a string of an interpolation, as in a conditional.</summary>
    public static Html Of(Html markup) => markup;

    /// <summary>Only for markup that a library made and escaped.</summary>
    public static Html Trusted(string markup)
    {
        Html html = new(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html?> markup)
    {
        Html all = new(0, 0);
        foreach (T item in items)
            all.AppendFormatted(markup(item));
        return all;
    }

    public static Html Join(IEnumerable<Html?> parts) => Each(parts, part => part);

    public static Html? If(bool condition, Html markup) => condition ? markup : null;

    public void AppendLiteral(string markup) => _parts.Add(markup);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is Html inner)
        {
            _parts.Add(inner);
            return;
        }
        string? text = value is IFormattable number
            ? number.ToString(format, CultureInfo.InvariantCulture)
            : value?.ToString();
        _parts.Add(WebUtility.HtmlEncode(text) ?? "");
    }

    public void WriteTo(TextWriter output)
    {
        foreach (object part in _parts)
        {
            if (part is Html inner)
                inner.WriteTo(output);
            else
                output.Write((string)part);
        }
    }

    public override string ToString()
    {
        using StringWriter text = new();
        WriteTo(text);
        return text.ToString();
    }
}
