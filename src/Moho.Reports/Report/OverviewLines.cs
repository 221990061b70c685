using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Image;

namespace Moho.Reports.Report;

/// <summary>The lines along which the overview shows an array.</summary>
internal static class OverviewLines
{
    /// <summary>Null where the settings give no line.</summary>
    /// <exception cref="UsageException">They give one that is none.</exception>
    public static ProfileLine? Given(ReportSettings settings) =>
        ProfileLine.Parse(settings.Profile, "report.profile") switch
        {
            [] => null,
            [var only] => only,
            _ => throw new UsageException("report.profile must be two different places, and no more."),
        };

    public static NamedLine[] Imaged(SurveyImage? image) =>
        [.. Sections(image).Select((bins, index) => new NamedLine(ProfileLine.Letter(index), bins.Line))];

    /// <summary>
    /// The line in the report's settings, or else those of the image, or else the array's long axis. None where all
    /// stations are in one place.
    /// </summary>
    public static LineStations[] Of(IReadOnlyList<StationSummary> stations, ReportSettings settings, SurveyImage? image)
    {
        NamedLine[] imaged = Imaged(image);
        ProfileLine? own = Given(settings);
        if (own is null && imaged.Length > 0)
        {
            return
            [
                .. imaged.Zip(Sections(image), (line, bins) =>
                    LineStations.Of(line, stations, settings, bins.HalfWidthKm)
                ),
            ];
        }

        IEnumerable<Position?> withKeptRfs = stations
            .Where(station => station.Counts.Kept > 0)
            .Select(station => station.Position);
        own ??= ProfileLine.Through([.. withKeptRfs.OfType<Position>()]);
        if (own is null)
            return [];
        NamedLine named = Array.Find(imaged, line => line.Line == own) ?? new(ProfileLine.Letter(imaged.Length), own);
        return [LineStations.Of(named, stations, settings, imagedKm: 0)];
    }

    private static IEnumerable<SectionBins> Sections(SurveyImage? image) =>
        image?.Images.Select(each => each.Bins).OfType<SectionBins>() ?? [];
}
