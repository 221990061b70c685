using System.IO.Enumeration;
using Moho.Formats;
using Moho.Seismology;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Turns files, folders and globs into paths, each once and always in the same order. Only one folder's names are in
/// memory at a time.
/// </summary>
internal sealed class InputFiles
{
    public static readonly Skipped UnknownFormat = new(
        SkipCause.UnknownFormat,
        $"The file is not {FileContents.KnownFormats}."
    );

    private readonly SortedSet<string> _files = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _folders = new(StringComparer.Ordinal);
    private readonly List<SkippedInput> _skipped = [];
    private readonly Func<string, bool> _ignore;

    /// <param name="ignore">Paths to pass over inside folders. Hidden files and folders are passed over too.</param>
    public InputFiles(IEnumerable<string> inputs, Func<string, bool>? ignore = null)
    {
        _ignore = ignore ?? (_ => false);
        foreach (string path in inputs.SelectMany(Glob.Expand))
        {
            if (Directory.Exists(path))
                _folders.Add(path);
            else
                _files.Add(path);
        }
    }

    /// <summary>Folders that could not be listed, once <see cref="List"/> has run to its end.</summary>
    public IReadOnlyList<SkippedInput> Skipped => _skipped;

    public IEnumerable<string> List()
    {
        HashSet<string> visited = [];
        var inFolders = _folders.SelectMany(folder => Walk(folder, visited));
        return _files.Concat(inFolders.Where(path => !_files.Contains(path)));
    }

    /// <summary>Changes when the file does. Zero if it is empty, gone or no regular file.</summary>
    public static long StampOf(string path)
    {
        try
        {
            FileInfo file = new(path);
            if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint))
                file = (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return file is { Exists: true, Length: > 0 } ? file.LastWriteTimeUtc.Ticks * 31 + file.Length : 0;
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return 0;
        }
    }

    /// <summary>Whatever is wrong with a file becomes a reason, so that it cannot stop a run.</summary>
    public static Outcome<FileContents> Read(string path, long stamp, ReadOptions options = default)
    {
        // Opening a named pipe would wait for ever.
        if (stamp == 0)
            return new Skipped(SkipCause.UnreadableFile, "The file is empty, a pipe, or a link to nothing.");

        try
        {
            if (FileContents.Read(path, options) is { } contents)
                return contents;
            return UnknownFormat;
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return new Skipped(SkipCause.UnreadableFile, exception.Message);
        }
    }

    private static FileSystemEnumerable<(string Name, bool IsFolder)> EntriesOf(string folder)
    {
        EnumerationOptions everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };
        return new(folder, (ref entry) => (entry.FileName.ToString(), entry.IsDirectory), everything);
    }

    private IEnumerable<string> Walk(string folder, HashSet<string> visited)
    {
        List<(string Name, bool IsFolder)> entries = [];
        try
        {
            // Links can lead in a circle, so a folder is known by where it really is.
            folder = Path.TrimEndingDirectorySeparator(folder);
            folder = Directory.ResolveLinkTarget(folder, returnFinalTarget: true)?.FullName ?? folder;
            if (visited.Add(Path.TrimEndingDirectorySeparator(folder)))
                entries.AddRange(EntriesOf(folder));
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            _skipped.Add(new(folder, null, null, new(SkipCause.UnreadableFile, exception.Message)));
        }

        entries.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        foreach (var (name, isFolder) in entries)
        {
            string path = Path.Join(folder, name);
            if (name.StartsWith('.') || _ignore(path))
                continue;
            IEnumerable<string> files = isFolder ? Walk(path, visited) : [path];
            foreach (string file in files)
                yield return file;
        }
    }
}
