using Moho.Reports.Figures;
using Moho.Workflow.Settings;

namespace Moho.Reports.Report;

/// <summary>Sets figures in a page, and writes the files of each that the settings ask for.</summary>
internal sealed class PageFigures(string folder, FigureFiles files)
{
    /// <summary>Disposes of the figure.</summary>
    /// <param name="name">Unique in the page. It names the files.</param>
    public Html? Add(string name, Figure? figure, string caption)
    {
        if (figure is null)
            return null;
        using (figure)
        {
            SaveFiles(name, figure);
            return $"""
                <figure id="{name}">{Svg.Of(figure, name, withLinks: true)}
                <figcaption><span class="save">{SaveButton("SVG")}{SaveButton("PNG")}</span>{caption}</figcaption>
                </figure>

                """;
        }
    }

    private static Html SaveButton(string format) =>
        $"""<button type="button" data-save="{format.ToLowerInvariant()}" title="Save as {format}">{format}</button>""";

    private void SaveFiles(string name, Figure figure)
    {
        if (files is FigureFiles.Svg or FigureFiles.Both)
            figure.Save(Path.Combine(folder, name + ".svg"));
        if (files is FigureFiles.Png or FigureFiles.Both)
            figure.Save(Path.Combine(folder, name + ".png"));
    }
}
