using Moho.Formats;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>Where each part of a report lies, and whether it is still current.</summary>
internal sealed class ReportFolder(Survey survey)
{
    public const string Stations = "stations";

    private const string Figures = "figures";

    private static readonly string[] AssetNames =
    [
        "moho.css",
        "report.css",
        "report.js",
        Assets.RegularFont,
        Assets.BoldFont,
    ];

    public PageFile Overview =>
        new(Path.Combine(survey.ReportFolder, "index.html"), Path.Combine(survey.ReportFolder, Figures, "overview"));

    /// <summary>A station's name has a full stop, so its figures cannot collide with the overview's.</summary>
    public PageFile Of(StationId station) =>
        new(
            Path.Combine(survey.ReportFolder, Stations, Survey.FileName(station) + ".html"),
            Path.Combine(
                survey.ReportFolder,
                Figures,
                Survey.FileName(station) is "." or ".." ? "unnamed" : Survey.FileName(station)
            )
        );

    public void WriteAssets()
    {
        foreach (string name in AssetNames)
        {
            var (path, bytes) = (Path.Combine(survey.ReportFolder, "assets", name), Assets.Read(name));
            if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
                AtomicFile.Write(path, output => output.Write(bytes));
        }
    }

    /// <summary>Removes the pages and figures of other stations than these, and pages that were never finished. A file that Moho did not write stays.</summary>
    public void RemoveAllBut(IEnumerable<StationId> stations)
    {
        HashSet<string> wanted = [.. stations.Select(station => Of(station).Path)];
        string folder = Path.Combine(survey.ReportFolder, Stations);
        foreach (string path in Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
        {
            if (
                path.EndsWith(".tmp", StringComparison.Ordinal)
                && File.GetLastWriteTimeUtc(path) < DateTime.UtcNow.AddMinutes(-10)
            )
            {
                File.Delete(path);
            }
            else if (
                !wanted.Contains(path)
                && Of(StationId.Parse(Uri.UnescapeDataString(Path.GetFileNameWithoutExtension(path)))) is var page
                && page.Path == path
                && page.Stamp is not null
            )
            {
                page.Delete();
            }
        }
    }
}
