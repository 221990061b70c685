using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>
/// A figure as an SVG element that can stand alone in a file or among others in a page. Its text stays text.
/// </summary>
internal static class Svg
{
    /// <summary>The width of a typical letter, as a share of the font's size.</summary>
    private const double LetterWidth = 0.58;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>
    /// A link's title holds a station's name as its files gave it, with whatever characters that has.
    /// </summary>
    private static readonly XmlWriterSettings Writing = new() { OmitXmlDeclaration = true, CheckCharacters = false };

    /// <param name="id">Unique in the page.</param>
    public static Html Of(Figure figure, string id, bool withLinks)
    {
        XElement svg = RenderPlot(figure);
        svg.SetAttributeValue("viewBox", $"0 0 {figure.Width} {figure.Height}");
        svg.SetAttributeValue("font-family", "Inter, Helvetica, Arial, sans-serif");
        RenumberIds(svg, id);
        foreach (XElement text in svg.Descendants(Namespace + "text"))
            PlaceAsWhole(text);
        svg.Add(ShapeGroup(figure, withLinks));

        StringBuilder markup = new();
        using (XmlWriter writer = XmlWriter.Create(markup, Writing))
            svg.WriteTo(writer);
        return Html.Trusted(markup.ToString());
    }

    /// <summary>What ScottPlot draws. Its own export rasterises the plot first, which takes most of its time.</summary>
    private static XElement RenderPlot(Figure figure)
    {
        using MemoryStream stream = new();
        using (SKCanvas canvas = SKSvgCanvas.Create(new(0, 0, figure.Width, figure.Height), stream))
            figure.RenderPlot(canvas);
        string xml = Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);

        // A character that the font lacks comes out as NUL, which no XML parser accepts.
        return XElement.Parse(xml.Replace('\0', '\uFFFD'));
    }

    /// <summary>
    /// Skia numbers clips and images from a counter that all threads share, so no two runs would agree.
    /// </summary>
    private static void RenumberIds(XElement svg, string prefix)
    {
        Dictionary<string, string> references = [];
        foreach (var (number, id) in svg.Descendants().Attributes("id").Index())
        {
            string renumbered = $"{prefix}-{number}";
            references[$"#{id.Value}"] = $"#{renumbered}";
            references[$"url(#{id.Value})"] = $"url(#{renumbered})";
            id.Value = renumbered;
        }

        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            if (references.TryGetValue(attribute.Value, out string? renumbered))
                attribute.Value = renumbered;
        }
    }

    /// <summary>
    /// Skia places each letter. A text that is placed as a whole can be edited, and looks right in whichever font
    /// the reader has.
    /// </summary>
    private static void PlaceAsWhole(XElement text)
    {
        string[] lefts = ListIn(text, "x");
        if (lefts.Length == 0)
            return;
        double lastLetterWidth = LetterWidth * (double)text.Attribute("font-size")!;
        double middle = (XmlConvert.ToDouble(lefts[0]) + XmlConvert.ToDouble(lefts[^1]) + lastLetterWidth) / 2;
        double baseline = XmlConvert.ToDouble(ListIn(text, "y")[0]);

        text.SetAttributeValue("text-anchor", "middle");
        text.SetAttributeValue("x", ToTenths(middle));
        text.SetAttributeValue("y", ToTenths(baseline));
        text.Attribute("font-family")?.Remove();
        text.Attribute("font-weight")?.SetValue("600");
        text.Value = text.Value.Trim();
    }

    private static string[] ListIn(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Split(", ", StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static XElement ShapeGroup(Figure figure, bool withLinks)
    {
        XElement group = new(Namespace + "g");
        group.SetAttributeValue("transform", $"scale({XmlConvert.ToString(1.0 / Outline.UnitsPerPixel)})");
        group.SetAttributeValue("stroke-linejoin", "round");
        foreach (Shape shape in figure.Shapes.Where(shape => !shape.Outline.IsEmpty))
        {
            XElement path = PathOf(shape);
            group.Add(withLinks && shape.Link is { } link ? Linked(path, link) : path);
        }
        return group;
    }

    private static XElement PathOf(Shape shape)
    {
        XElement path = new(Namespace + "path");
        Paint(path, "fill", shape.Fill);
        if (shape.Stroke is not null)
        {
            Paint(path, "stroke", shape.Stroke);
            path.SetAttributeValue("stroke-width", ToTenths(shape.Width * Outline.UnitsPerPixel));
        }
        path.SetAttributeValue("d", shape.Outline.ToString());
        return path;
    }

    private static XElement Linked(XElement path, Link link) =>
        new(Namespace + "a", new XAttribute("href", link.Address), new XElement(Namespace + "title", link.Title), path);

    /// <param name="part">Either <c>fill</c> or <c>stroke</c>.</param>
    private static void Paint(XElement path, string part, Color? colour)
    {
        path.SetAttributeValue(part, colour?.ToStringRGB() ?? "none");
        if (colour is { Alpha: < byte.MaxValue } translucent)
        {
            path.SetAttributeValue(
                $"{part}-opacity",
                translucent.Opacity.ToString("0.##", CultureInfo.InvariantCulture)
            );
        }
    }

    private static string ToTenths(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);
}
