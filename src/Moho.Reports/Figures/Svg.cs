using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace Moho.Reports.Figures;

/// <summary>A figure as an SVG element that can stand alone in a file or among others in a page. Its text stays text.</summary>
internal static partial class Svg
{
    /// <param name="id">Unique in the page.</param>
    public static Html Of(Figure figure, string id, bool withLinks) =>
        $"""
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{figure.Width}" height="{figure.Height}" viewBox="0 0 {figure.Width} {figure.Height}" font-family="Inter, Helvetica, Arial, sans-serif">
            {Html.Trusted(Frame(figure, id))}
            <g transform="scale({1.0 / Outline.UnitsPerPixel})" stroke-linejoin="round">{Html.Each(
                figure.Shapes.Where(shape => !shape.Outline.IsEmpty),
                shape => Element(shape, withLinks)
            )}</g>
            </svg>
            """;

    /// <summary>What ScottPlot draws, without its root element. Skia numbers ids from a counter that all threads share, so they are numbered afresh.</summary>
    private static string Frame(Figure figure, string id)
    {
        // ScottPlot's own export rasterises the plot first, which takes most of its time.
        using MemoryStream stream = new();
        using (SKCanvas canvas = SKSvgCanvas.Create(new(0, 0, figure.Width, figure.Height), stream))
            figure.RenderPlot(canvas);
        string xml = Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);

        // A character that the font lacks comes out as NUL, which XML forbids.
        string body = xml[
            (xml.IndexOf('>', xml.IndexOf("<svg", StringComparison.Ordinal)) + 1)..xml.LastIndexOf(
                "</svg>",
                StringComparison.Ordinal
            )
        ]
            .Replace('\0', '\uFFFD');
        Dictionary<string, string> ids = [];
        return Id()
            .Replace(Text().Replace(body, Centred), match =>
            {
                ids.TryAdd(match.Groups[2].Value, $"{id}-{ids.Count}");
                return match.Groups[1].Value + ids[match.Groups[2].Value];
            });
    }

    /// <summary>Skia places each letter. A text that is placed as a whole can be edited, and looks right in whichever font the reader has.</summary>
    private static string Centred(Match text)
    {
        double Number(string name) =>
            double.Parse(
                text.Groups[name].Success ? text.Groups[name].ValueSpan : text.Groups["first"].ValueSpan,
                CultureInfo.InvariantCulture
            );
        double middle = (Number("first") + Number("last") + 0.58 * Number("size")) / 2;
        return FormattableString.Invariant(
            $"""font-size="{Number("size")}"{(text.Groups["bold"].Success ? " font-weight=\"600\"" : "")} text-anchor="middle" x="{middle:0.#}" y="{Number("y"):0.#}">"""
        );
    }

    private static Html Element(Shape shape, bool withLinks)
    {
        Html path =
            $"""<path{Paint("fill", shape.Fill)}{Html.If(shape.Stroke is not null, $""" {Paint("stroke", shape.Stroke)} stroke-width="{shape.Width * Outline.UnitsPerPixel:0.#}" """)} d="{Html.Trusted(shape.Outline.ToString())}"/>""";
        return withLinks && shape.Link is { } link
            ? Html.Of($"""<a href="{link.Address}"><title>{link.Title}</title>{path}</a>""")
            : path;
    }

    private static Html Paint(string name, Color? colour) =>
        $""" {name}="{colour?.ToStringRGB() ?? "none"}"{Html.If(colour is { Alpha: < 255 }, $""" {name}-opacity="{colour?.Opacity:0.##}" """)}""";

    [GeneratedRegex("""( id="|url\(#|href="#)(\w+)""")]
    private static partial Regex Id();

    [GeneratedRegex(
        """font-size="(?<size>[^"]+)"(?<bold> font-weight="[^"]*")? font-family="[^"]*" x="(?<first>[^,"]+), (?:(?<last>[^,"]+), )*" y="(?<y>[^,"]+)[^"]*">\s*"""
    )]
    private static partial Regex Text();
}
