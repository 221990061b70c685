using Moho.Formats;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>A page, and the folder for its figures' files. The page's first line holds the fingerprint of what it was made from.</summary>
internal sealed record PageFile(string Path, string FiguresFolder)
{
    private const string Opening = "<!DOCTYPE html><!-- moho ",
        Closing = " -->";

    /// <summary>Null if there is no such page of Moho's.</summary>
    public string? Stamp =>
        File.Exists(Path)
        && File.ReadLines(Path).FirstOrDefault() is { } line
        && line.StartsWith(Opening, StringComparison.Ordinal)
        && line.EndsWith(Closing, StringComparison.Ordinal)
            ? line[Opening.Length..^Closing.Length]
            : null;

    /// <summary>The page is written last, so a run that is killed leaves none that passes for current.</summary>
    public void Update(string fingerprint, FigureFiles files, Func<PageFigures, Html> make)
    {
        string stamp = Fingerprint.Of(fingerprint, $"{files} {typeof(PageFile).Module.ModuleVersionId}");
        if (Stamp == stamp && (files == FigureFiles.None || Directory.Exists(FiguresFolder)))
            return;
        if (Directory.Exists(FiguresFolder))
            Delete();
        if (files != FigureFiles.None)
            Directory.CreateDirectory(FiguresFolder);
        Html page = make(new(FiguresFolder, files));
        AtomicFile.WriteText(Path, output =>
        {
            output.Write($"{Opening}{stamp}{Closing}\n");
            page.WriteTo(output);
        });
    }

    public void Delete()
    {
        if (File.Exists(Path))
            File.Delete(Path);
        if (Directory.Exists(FiguresFolder))
            Directory.Delete(FiguresFolder, recursive: true);
    }
}
