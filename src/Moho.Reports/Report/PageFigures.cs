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
            if (files is FigureFiles.Svg or FigureFiles.Both)
                figure.Save(Path.Combine(folder, name + ".svg"));
            if (files is FigureFiles.Png or FigureFiles.Both)
                figure.Save(Path.Combine(folder, name + ".png"));
            return Html.Of(
                $"""
                <figure id="{name}">{Svg.Of(figure, name, withLinks: true)}
                <figcaption><span class="save"><button type="button" data-save="svg" title="Save as SVG">SVG</button><button type="button" data-save="png" title="Save as PNG">PNG</button></span>{caption}</figcaption></figure>

                """
            );
        }
    }
}
