using Moho.Formats;

namespace Moho.Workflow.Stages.Report;

/// <summary>A page of the report, and the folder for its figures' files.</summary>
internal sealed record PageFile(string Path, string FiguresFolder)
{
    /// <summary>How every page of Moho's begins, which tells it from a file of the user's.</summary>
    private const string Opening = "<!DOCTYPE html><!-- moho ";

    public bool IsMohos =>
        File.Exists(Path)
        && File.ReadLines(Path).FirstOrDefault()?.StartsWith(Opening, StringComparison.Ordinal) == true;

    public IEnumerable<string> Files =>
        Directory.Exists(FiguresFolder)
            ? [Path, .. Directory.GetFiles(FiguresFolder).Order(StringComparer.Ordinal)]
            : [Path];

    /// <param name="write">Writes the element <c>html</c>.</param>
    public void Write(Action<TextWriter> write) => AtomicFile.WriteText(Path, output =>
        {
            output.Write($"{Opening}report -->\n");
            write(output);
        });

    public void DeleteFigures()
    {
        if (Directory.Exists(FiguresFolder))
            Directory.Delete(FiguresFolder, recursive: true);
    }

    public void Delete()
    {
        if (File.Exists(Path))
            File.Delete(Path);
        DeleteFigures();
    }
}
