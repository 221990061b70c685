using Moho.Formats;
using Moho.Workflow.Ingest;

namespace Moho.Workflow.Storage;

/// <summary>
/// What the last whole run printed, kept with a fingerprint of what it was asked and of the folder as it left it.
/// While both hold there is nothing to do, and no stage need look at a station to learn that.
/// </summary>
internal sealed record LastRun(string Output, IReadOnlyList<string> Warnings)
{
    private const char Separator = '\0';

    public static LastRun? Find(Survey survey, string request) =>
        File.Exists(PathIn(survey))
        && File.ReadAllText(PathIn(survey)).Split(Separator) is [var asked, var state, var output, .. var warnings]
        && asked == request
        && state == StateOf(survey)
            ? new(output, warnings)
            : null;

    public void Save(Survey survey, string request) =>
        AtomicFile.WriteText(PathIn(survey), file =>
            file.Write(string.Join(Separator, [request, StateOf(survey), Output, .. Warnings]))
        );

    private static string PathIn(Survey survey) => Path.Combine(survey.CacheFolder, "last-run");

    private static string StateOf(Survey survey) =>
        Fingerprint.Of(survey.Results.Select(path => $"{path} {InputFiles.StampOf(path)} {ChangeCount(path)}"));

    /// <summary>SQLite counts its transactions in the file's header, which shows a change too quick for the file's time to.</summary>
    private static int ChangeCount(string path)
    {
        if (!path.EndsWith(Survey.StationExtension, StringComparison.Ordinal))
            return 0;
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        Span<byte> counter = stackalloc byte[4];
        RandomAccess.Read(file, counter, 24);
        return BitConverter.ToInt32(counter);
    }
}
