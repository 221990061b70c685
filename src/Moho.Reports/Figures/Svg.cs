using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>
/// A figure as an SVG element that can stand alone in a file or among others in a page. Its text stays text.
/// </summary>
internal static class Svg
{
    /// <summary>The width of a typical letter, as a share of the font's size.</summary>
    private const double LetterWidth = 0.58;

    public static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";
    private static readonly XNamespace Xlink = "http://www.w3.org/1999/xlink";

    /// <summary>
    /// A link's title holds a station's name as its files gave it, with whatever characters that has.
    /// </summary>
    private static readonly XmlWriterSettings Writing = new() { OmitXmlDeclaration = true, CheckCharacters = false };

    /// <param name="id">Unique in the page.</param>
    public static Html Of(Figure figure, string id, bool withLinks)
    {
        XElement svg = figure.HasPlot ? RenderPlot(figure) : new(Namespace + "svg", Area(figure));
        svg.AddFirst(Background(figure));
        svg.SetAttributeValue("viewBox", $"0 0 {figure.Width} {figure.Height}");
        svg.SetAttributeValue("font-family", "Inter, Helvetica, Arial, sans-serif");
        RemoveRepetition(svg);
        RenumberIds(svg, id);
        foreach (XElement text in svg.Descendants(Namespace + "text"))
            PlaceAsWhole(text);
        svg.Add(SvgShapes.Of(figure.Shapes, id, withLinks));
        if (figure.Letterings.Count > 0)
            svg.Add(SvgShapes.Of(figure.Letterings));

        StringBuilder markup = new();
        using (XmlWriter writer = XmlWriter.Create(markup, Writing))
            svg.WriteTo(writer);
        return Html.Trusted(markup.ToString());
    }

    public static string ToTenths(double value) => Math.Round(value, 1).ToString(CultureInfo.InvariantCulture);

    private static XAttribute[] Area(Figure figure) => [new("width", figure.Width), new("height", figure.Height)];

    private static IEnumerable<XElement> Background(Figure figure)
    {
        yield return new(Namespace + "rect", new XAttribute("fill", "white"), Area(figure));
        if (figure.Backdrop is not { } backdrop)
            yield break;
        XElement image = new(Namespace + "image");
        image.SetAttributeValue("x", figure.Frame.Left);
        image.SetAttributeValue("y", figure.Frame.Top);
        image.SetAttributeValue("width", figure.Frame.Width);
        image.SetAttributeValue("height", figure.Frame.Height);
        image.SetAttributeValue("preserveAspectRatio", "none");
        image.SetAttributeValue(Xlink + "href", backdrop.ToDataAddress());
        yield return image;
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

    /// <summary>Skia states what SVG assumes anyway, and defines the same clip anew for each thing that it clips.</summary>
    private static void RemoveRepetition(XElement svg)
    {
        svg.Descendants().Attributes("stroke-miterlimit").Where(limit => limit.Value == "4").Remove();
        svg.Descendants().Attributes("stroke-width").Where(width => width.Value == "1").Remove();

        XElement? clip = null;
        XElement? clipped = null;
        foreach (XElement next in svg.Elements(Namespace + "clipPath").ToList())
        {
            if (next.NextNode is not XElement group || group.Name != Namespace + "g")
                continue;
            if (
                clipped is not null
                && next.PreviousNode == clipped
                && XNode.DeepEquals(next.FirstNode, clip!.FirstNode)
            )
            {
                clipped.Add(group.Elements());
                group.Remove();
                next.Remove();
            }
            else
            {
                (clip, clipped) = (next, group);
            }
        }
    }
}
