using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Fetching;

/// <summary>
/// Where fetched files go, and a journal of what has been asked, so that a later run asks only for what is missing.
/// The journal and the list of gaps are hidden, since <c>moho run</c> would take them for input.
/// </summary>
internal sealed class FetchFolder : IDisposable
{
    private readonly FileStream _journal;
    private readonly ConcurrentDictionary<string, string> _answers = [];

    public FetchFolder(string root)
    {
        Root = root;
        _journal = LockJournal(root);
        ReadJournal();
        RemoveUnfinished(root);
        RemoveUnfinished(EventsFolder);
    }

    public string Root { get; }

    public string StationsPath => Path.Combine(Root, "stations.xml");

    public string GapsPath => Path.Combine(Root, ".fetch", "missing.csv");

    private string EventsFolder => Path.Combine(Root, "events");

    /// <summary>Deletes what <see cref="Formats.AtomicFile"/> leaves in a folder when its process is killed.</summary>
    public static void RemoveUnfinished(string folder)
    {
        if (!Directory.Exists(folder))
            return;
        foreach (string path in Directory.GetFiles(folder, "*.tmp").Where(IsUnfinished))
            File.Delete(path);
    }

    public string EventsPath(int year) => Path.Combine(EventsFolder, $"{year}.xml");

    /// <summary>
    /// For a copy of the user's own catalogue, named by its content so that another never replaces it.
    /// </summary>
    public string OwnEventsPath(byte[] content, string extension) =>
        Path.Combine(EventsFolder, $"own-{XxHash32.HashToUInt32(content):x8}{extension}");

    public string FolderOf(StationId station) => Path.Combine(Root, "records", $"{station}");

    public string PathOf(Window window) =>
        Path.Combine(FolderOf(window.Station), $"{window.Origin.ToDateTime():yyyyMMddTHHmmss}.{window.Sensor}.mseed");

    /// <summary>The last answer to a question, or null if it was never asked.</summary>
    public string? Recall(string question) => _answers.GetValueOrDefault(question);

    /// <summary>
    /// A line begins with its line break and ends with a tab, so one that a kill cut short is known, and spoils no
    /// other.
    /// </summary>
    public void Remember(string question, string answer)
    {
        if (Recall(question) == answer)
            return;
        _answers[question] = answer;
        lock (_journal)
            _journal.Write(Encoding.UTF8.GetBytes($"\n{question}\t{answer}\t"));
    }

    public void Dispose() => _journal.Dispose();

    /// <summary>The journal is shared with nobody, which keeps a second fetch out of the folder.</summary>
    private static FileStream LockJournal(string root)
    {
        DirectoryInfo hidden = Directory.CreateDirectory(Path.Combine(root, ".fetch"));
        string path = Path.Combine(hidden.FullName, "journal.tsv");
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException exception) when (File.Exists(path))
        {
            throw new MohoException(
                $"Another moho fetch is writing to {root}. Wait for it, or choose another folder.",
                exception
            );
        }
    }

    /// <summary>Its name is that of a fetched file, then a GUID, then <c>.tmp</c>.</summary>
    private static bool IsUnfinished(string path) =>
        Path.GetFileName(path).Split('.') is [.., "xml" or "mseed", var unique, _] && Guid.TryParse(unique, out _);

    private void ReadJournal()
    {
        using StreamReader lines = new(_journal, leaveOpen: true);
        while (lines.ReadLine() is { } line)
        {
            if (line.Split('\t') is [var question, var answer, ""])
                _answers[question] = answer;
        }
    }
}
