using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Imaging;
using Moho.Workflow.Stages.Image;

namespace Moho.Reports.Report;

/// <summary>The overview's images in depth.</summary>
internal sealed class ImageSection(SurveyImage survey, PageFigures figures)
{
    private const double DeepestScaledKm = 450;

    private static readonly LineQuantity Halves = new(
        "Alternate earthquakes",
        DepthSectionFigure.DepthAxis,
        MinSpan: 10,
        RunsDown: true
    );

    private readonly NamedLine[] _lines = OverviewLines.Imaged(survey);

    private MapContent Map =>
        new([.. survey.Stations.Select(station => new MapPoint(station.Id.Code, station.Position))], _lines);

    /// <summary>Amplitudes are scaled to show the Moho, or in a deep image the far weaker 410 and 660.</summary>
    private double ScaledFromKm => Math.Max(survey.MohoRange.TopKm, survey.Images[0].Depths.Last - DeepestScaledKm);

    public Html ToHtml()
    {
        var sections = _lines.Zip(survey.Sections).ToList();
        Html?[] small =
        [
            .. survey.Volume is { } volume ? MohoMaps(volume) : [],
            survey.Volume is { Drop.Count: > 0 } withDrop ? DropMap(withDrop) : null,
            survey.Images[0].Bins is SiteBin ? DepthStack(survey.Images[0]) : null,
            PiercingPoints(),
            .. sections.Select(section => AlternateEarthquakes(section.First, section.Second)),
        ];
        Html wide = Html.Each(sections, section => Section(section.First, section.Second));
        return $"""{wide}<div class="plates">{Html.Join(small)}</div><p class="note">{Files()}</p>""";
    }

    private Html Files()
    {
        List<string> names = [];
        for (int index = 0; index < survey.Sections.Count(); index++)
            names.AddRange(ImageFiles.SectionName(index), ImageFiles.MohoName(index));
        if (survey.Volume is not null)
            names.AddRange(ImageFiles.VolumeName, ImageFiles.MohoMapName);
        return Html.Each(names, name => Html.Of($"""<a href="../image/{name}">{name}</a> """));
    }

    private Html Section(NamedLine line, CcpImage image)
    {
        var bins = (SectionBins)image.Bins;
        double reachKm = bins.Shape == BinShape.Rectangle ? bins.HalfWidthKm : bins.RadiusKm;
        double slackKm = bins.SpacingKm / 2;
        SectionStation[] stations =
        [
            .. from station in survey.Stations
            let place = bins.Line.Project(station.Position)
            where
                place.OffKm <= reachKm
                && place.AlongKm >= -slackKm
                && place.AlongKm <= (bins.Count - 1) * bins.SpacingKm + slackKm
            orderby place.AlongKm
            select new SectionStation(station.Id.Code, place.AlongKm, station.HeightKm, station.Best),
        ];
        Html? main = figures.Add(
            line.FigureName("image"),
            DepthSectionFigure.Draw(line, image, stations, ScaledFromKm),
            $"Red is a speed that rises with depth. Cells with few RFs fade to grey. Above stand the "
                + $"{Names.Count(stations.Length, "station")} within {reachKm:#,0.#} km of the line, at their heights. "
                + (image.Moho.Count > 0 ? "The Moho is drawn only where the data show it." : "The data show no Moho.")
        );
        if (image.Conversion == Conversion.Sp)
            return $"{main}";

        Html? Phase(ImagedPhase phase) =>
            figures.Add(
                line.FigureName($"image-{Names.Word(phase)}"),
                DepthSectionFigure.DrawPhase(line, image, phase, ScaledFromKm),
                phase == ImagedPhase.Combined
                    ? "The three arrivals together. What only one of them shows is damped."
                    : "A true interface is red at the same depth in all three arrivals."
            );

        Html others = Html.Join(
            Enum.GetValues<ImagedPhase>().Where(phase => phase != image.Shown).Select(Phase).ToList()
        );
        return $"{main}<details><summary>The other arrivals along {line.Name}</summary>{others}</details>";
    }

    private Html? DepthStack(CcpImage image)
    {
        ImageStation station = survey.Stations[0];
        return figures.Add(
            "image",
            DepthStackFigure.Draw(image, station.Best?.Crust.ThicknessKm - station.HeightKm, ScaledFromKm),
            $"{Names.Count(survey.RfCount, "RF")} moved to depth"
                + (
                    image.Conversion == Conversion.Ps
                        ? " as each arrival. A true interface is red in all. Direct P is clipped. "
                        : ". "
                )
                + "The grey band is one standard deviation."
        );
    }

    private Html? PiercingPoints() =>
        figures.Add(
            "map-piercing-points",
            MapFigure.PiercingPoints($"Piercing points at {survey.PiercingDepthKm:0} km", Map, survey.PiercingPoints),
            $"Stations, and where {Names.Count(survey.PiercingPoints.Count, "ray")} of theirs cross that depth."
        );

    private Html?[] MohoMaps(CcpImage volume)
    {
        HorizonPicks moho = volume.Moho;
        if (moho.Count == 0)
            return [];
        var bins = (VolumeBins)volume.Bins;
        ColourScale depths = ColourScale.Over(
            moho.DepthsKm.Select(km => (double)km),
            minSpan: 5,
            new ScottPlot.Colormaps.Viridis()
        );
        ColourScale errors = ColourScale.FromZero(moho.ErrorsKm.Select(km => (double)km), minSpan: 1);
        return
        [
            figures.Add(
                "map-moho",
                MapFigure.Surface("The picked Moho", Map, bins, moho.DepthsKm, (depths, DepthSectionFigure.DepthAxis)),
                $"It is blank where the data show no Moho.{Agreement(moho)}"
            ),
            figures.Add(
                "map-moho-error",
                MapFigure.Surface("The picked Moho: error", Map, bins, moho.ErrorsKm, (errors, "Error (km)")),
                "One standard deviation over resampled earthquakes. It takes the speeds as exact."
            ),
        ];
    }

    private Html? DropMap(CcpImage volume)
    {
        float[] depthsKm = volume.Drop!.DepthsKm;
        ColourScale depths = ColourScale.Over(
            depthsKm.Select(km => (double)km),
            minSpan: 20,
            new ScottPlot.Colormaps.Viridis()
        );
        return figures.Add(
            "map-drop",
            MapFigure.Surface(
                "The drop in speed",
                Map,
                (VolumeBins)volume.Bins,
                depthsKm,
                (depths, DepthSectionFigure.DepthAxis)
            ),
            "The strongest beneath the Moho. It is blank where the data show none."
        );
    }

    private static string Agreement(HorizonPicks moho) =>
        moho.HalvesDifferenceKm is { } km ? $" Alternate earthquakes differ there by {km:0.0} km, as a median." : "";

    /// <summary>Null where the line has no pick.</summary>
    private Html? AlternateEarthquakes(NamedLine line, CcpImage image)
    {
        LineSeries Series(string name, int colour, float[] depthsKm) =>
            new(
                name,
                Figure.Series[colour],
                [
                    .. from bin in Enumerable.Range(0, depthsKm.Length)
                    where float.IsFinite(depthsKm[bin])
                    select new LinePoint(bin * image.Bins.SpacingKm, depthsKm[bin]),
                ]
            );

        HorizonPicks moho = image.Moho;
        if (moho.Count == 0)
            return null;
        LineSeries[] series =
        [
            Series("Odd", 0, moho.OddKm),
            Series("Even", 1, moho.EvenKm),
            Series("All", 6, moho.DepthsKm),
        ];
        return figures.Add(
            line.FigureName("image-halves"),
            AlongLineFigure.Draw(line, Halves, series, (Figure.HalfWidth, 480)),
            $"The Moho from every second earthquake, and from all where they show one.{Agreement(moho)}"
        );
    }
}
