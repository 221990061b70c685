using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using ScottPlot;
using SkiaSharp;
using static Moho.Reports.Figures.Svg;

namespace Moho.Reports.Figures;

/// <summary>A figure's shapes and letterings as SVG.</summary>
internal static class SvgShapes
{
    /// <summary>Consecutive shapes that are painted alike share a group, which says so once.</summary>
    /// <param name="id">Unique in the page.</param>
    public static XElement Of(List<Shape> shapes, string id, bool withLinks)
    {
        XElement all = new(Namespace + "g");
        all.SetAttributeValue("transform", $"scale({XmlConvert.ToString(1.0 / Outline.UnitsPerPixel)})");
        all.SetAttributeValue("stroke-linejoin", "round");

        Dictionary<(Color?, Color), string> splitFills = [];
        Shape? previous = null;
        XElement alike = all;
        foreach (Shape shape in shapes.Where(shape => !shape.Outline.IsEmpty))
        {
            if (previous is null || PaintOf(previous) != PaintOf(shape))
            {
                alike = Painted(shape);
                if (shape.FillBelow is { } below)
                    alike.SetAttributeValue("fill", $"url(#{SplitFill(shape.Fill, below)})");
                all.Add(alike);
            }

            XElement path = PathOf(shape);
            alike.Add(withLinks && shape.Link is { } link ? Linked(path, link) : path);
            previous = shape;
        }

        return all;

        string SplitFill(Color? above, Color below)
        {
            if (!splitFills.TryGetValue((above, below), out string? name))
            {
                splitFills[(above, below)] = name = $"{id}-fill-{splitFills.Count}";
                all.AddFirst(AbruptGradient(name, above ?? below, below));
            }

            return name;
        }
    }

    public static XElement Of(List<Lettering> letterings)
    {
        XElement group = new(Namespace + "g", letterings.Select(TextOf));
        Paint(group, "fill", Figure.Ink);
        group.SetAttributeValue("font-size", Lettering.UsualSize);
        group.SetAttributeValue("text-anchor", "middle");
        return group;
    }

    private static (Color?, Color?, Color?, double) PaintOf(Shape shape) =>
        (shape.Fill, shape.FillBelow, shape.Stroke, shape.Width);

    private static XElement Painted(Shape shape)
    {
        XElement group = new(Namespace + "g");
        Paint(group, "fill", shape.Fill);
        if (shape.Stroke is not null)
        {
            Paint(group, "stroke", shape.Stroke);
            group.SetAttributeValue("stroke-width", ToTenths(shape.Width * Outline.UnitsPerPixel));
        }
        return group;
    }

    /// <summary>It changes colour at y = 0, so one path fills a trace's lobes of both signs.</summary>
    private static XElement AbruptGradient(string id, Color above, Color below)
    {
        static XElement Stop(int offset, Color colour) =>
            new(
                Namespace + "stop",
                new XAttribute("offset", offset),
                new XAttribute("stop-color", colour.ToStringRGB())
            );

        XElement gradient = new(Namespace + "linearGradient", Stop(0, above), Stop(1, below));
        gradient.SetAttributeValue("id", id);
        gradient.SetAttributeValue("gradientUnits", "userSpaceOnUse");
        gradient.SetAttributeValue("x2", 0);
        gradient.SetAttributeValue("y1", -1);
        gradient.SetAttributeValue("y2", 1);
        return gradient;
    }

    private static XElement PathOf(Shape shape)
    {
        XElement path = new(Namespace + "path");
        if (shape.Baseline is var (origin, isUpright))
        {
            string move = $"translate({Outline.Units(origin.X)} {Outline.Units(origin.Y)})";
            path.SetAttributeValue("transform", isUpright ? $"{move} rotate(90)" : move);
        }
        path.SetAttributeValue("d", shape.Outline.ToString());
        return path;
    }

    private static XElement Linked(XElement path, Link link) =>
        new(Namespace + "a", new XAttribute("href", link.Address), new XElement(Namespace + "title", link.Title), path);

    private static XElement TextOf(Lettering lettering)
    {
        static char Allowed(char letter) => XmlConvert.IsXmlChar(letter) ? letter : '\uFFFD';

        var (x, y) = (ToTenths(lettering.Place.X), ToTenths(lettering.Place.Y));
        XElement text = new(Namespace + "text", string.Concat(lettering.Text.Select(Allowed)));
        text.SetAttributeValue("x", x);
        text.SetAttributeValue("y", y);
        if (lettering.Size != Lettering.UsualSize)
            text.SetAttributeValue("font-size", lettering.Size);
        if (lettering.Anchor != SKTextAlign.Center)
            text.SetAttributeValue("text-anchor", lettering.Anchor == SKTextAlign.Left ? "start" : "end");
        if (lettering.Colour != Figure.Ink)
            Paint(text, "fill", lettering.Colour);
        if (lettering.IsBold)
            text.SetAttributeValue("font-weight", 600);
        if (lettering.IsUpright)
            text.SetAttributeValue("transform", $"rotate(-90 {x} {y})");
        return text;
    }

    /// <param name="part">Either <c>fill</c> or <c>stroke</c>.</param>
    private static void Paint(XElement element, string part, Color? colour)
    {
        element.SetAttributeValue(part, colour?.ToStringRGB() ?? "none");
        if (colour is { Alpha: < byte.MaxValue } translucent)
        {
            string opacity = translucent.Opacity.ToString("0.##", CultureInfo.InvariantCulture);
            element.SetAttributeValue($"{part}-opacity", opacity);
        }
    }
}
