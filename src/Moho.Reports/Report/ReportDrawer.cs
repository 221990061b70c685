using Moho.Formats;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Report;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>Draws the pages that the report stage asks for, and their figures' files.</summary>
internal sealed class ReportDrawer : IReportDrawer
{
    private static readonly string[] AssetNames =
    [
        "moho.css",
        "report.css",
        "report.js",
        Assets.RegularFont,
        Assets.BoldFont,
    ];

    public string Build { get; } = Fingerprint.OfBuild(typeof(ReportDrawer));

    public void Check(ReportSettings settings) => OverviewLines.Given(settings);

    public void DrawStation(StationResults station, StepWork work)
    {
        PageFile page = new ReportFolder(work.Survey).Of(station.Station);
        PageFigures figures = FiguresOf(page, work.Settings.Report);
        page.Write(new StationPage(station, work.Survey, work.Settings.Report, figures).ToHtml().WriteTo);
    }

    public void DrawOverview(StepWork work)
    {
        ReportFolder folder = new(work.Survey);
        WriteAssets(folder);
        List<StationSummary> stations = work.Results.EachStation("Reading stations", work.Run, station =>
            StationSummary.Read(station, work.Survey)
        );
        PageFigures figures = FiguresOf(folder.Overview, work.Settings.Report);
        folder.Overview.Write(
            new OverviewPage(work, stations, Skipped(work.Survey, stations), figures).ToHtml().WriteTo
        );
    }

    /// <summary>Clears away the files of the page's earlier figures.</summary>
    private static PageFigures FiguresOf(PageFile page, ReportSettings settings)
    {
        page.DeleteFigures();
        if (settings.Figures != FigureFiles.None)
            Directory.CreateDirectory(page.FiguresFolder);
        return new(page.FiguresFolder, settings.Figures);
    }

    private static SkippedTable Skipped(Survey survey, List<StationSummary> stations)
    {
        SkippedTable skipped = SkippedTable.Read(survey.SkippedTablePath);
        foreach (StationId damaged in survey.Stations.Except(stations.Select(summary => summary.Station)))
        {
            skipped.Add(
                "damaged-station",
                survey.PathOf(damaged),
                "The station's file is damaged, so the report leaves it out."
            );
        }
        return skipped;
    }

    private static void WriteAssets(ReportFolder folder)
    {
        foreach (string name in AssetNames)
        {
            string path = Path.Combine(folder.AssetsFolder, name);
            byte[] bytes = Assets.Read(name);
            if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
                AtomicFile.Write(path, output => output.Write(bytes));
        }
    }
}
