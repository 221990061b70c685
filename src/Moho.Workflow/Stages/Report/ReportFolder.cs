using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Report;

/// <summary>Where each part of a report lies.</summary>
internal sealed class ReportFolder(Survey survey)
{
    public const string Stations = "stations";

    private const string Figures = "figures";

    private const string Withdrawn = """
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <title>Out of date · Moho</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="assets/moho.css">
        <link rel="stylesheet" href="assets/report.css">
        </head>
        <body><main>
        <header><h1>This report is out of date</h1></header>
        <p>The survey's results have changed since it was drawn, or a command is changing them now.</p>
        <p>To draw it again, run <code>moho report</code> on the survey's folder.</p>
        </main></body>
        </html>

        """;

    /// <summary>A draft that is older was left by a command that was killed.</summary>
    private static readonly TimeSpan LongestWrite = TimeSpan.FromMinutes(10);

    public PageFile Overview =>
        new(Path.Combine(survey.ReportFolder, "index.html"), Path.Combine(survey.ReportFolder, Figures, "overview"));

    public string AssetsFolder => Path.Combine(survey.ReportFolder, "assets");

    public IEnumerable<string> Assets => Directory.Exists(AssetsFolder) ? Directory.GetFiles(AssetsFolder) : [];

    /// <summary>A station's name has a full stop, so its figures cannot collide with the overview's.</summary>
    public PageFile Of(StationId station)
    {
        string name = Survey.FileName(station);
        string figures = name is "." or ".." ? "unnamed" : name;
        return new(
            Path.Combine(survey.ReportFolder, Stations, name + ".html"),
            Path.Combine(survey.ReportFolder, Figures, figures)
        );
    }

    /// <summary>Leaves a note in the overview's place, for whoever has it open or bookmarked.</summary>
    public void WithdrawOverview()
    {
        if (File.Exists(Overview.Path))
            Overview.Write(output => output.Write(Withdrawn));
        Overview.DeleteFigures();
        RemoveAllBut(survey.Stations);
    }

    /// <summary>
    /// Removes the pages of other stations than these, and unfinished ones. A file that Moho did not write stays.
    /// </summary>
    public void RemoveAllBut(IEnumerable<StationId> stations)
    {
        string folder = Path.Combine(survey.ReportFolder, Stations);
        if (!Directory.Exists(folder))
            return;
        foreach (string path in Directory.GetFiles(folder).Except(stations.Select(station => Of(station).Path)))
        {
            PageFile page = Of(Survey.StationOf(path));
            if (IsAbandonedDraft(path))
                File.Delete(path);
            else if (page.Path == path && page.IsMohos)
                page.Delete();
        }
    }

    private static bool IsAbandonedDraft(string path) =>
        path.EndsWith(".tmp", StringComparison.Ordinal)
        && DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > LongestWrite;
}
