using System.IO.Enumeration;
using Moho.Formats;
using Moho.Seismology;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>Turns files, folders and globs into paths, each once and always in the same order. Only one folder's names are in memory at a time.</summary>
internal sealed class InputFiles
{
    private readonly SortedSet<string> _files = new(StringComparer.Ordinal),
        _folders = new(StringComparer.Ordinal);
    private readonly List<SkippedInput> _skipped = [];
    private readonly Func<string, bool> _ignore;

    /// <param name="ignore">Paths to pass over inside folders. Hidden files and folders are passed over too.</param>
    public InputFiles(IEnumerable<string> inputs, Func<string, bool>? ignore = null)
    {
        _ignore = ignore ?? (_ => false);
        foreach (
            string path in inputs.SelectMany(input => Path.Exists(input) ? [Path.GetFullPath(input)] : Expand(input))
        )
        {
            (Directory.Exists(path) ? _folders : _files).Add(path);
        }
    }

    /// <summary>Folders that could not be listed, once <see cref="List"/> has run to its end.</summary>
    public IReadOnlyList<SkippedInput> Skipped => _skipped;

    public IEnumerable<string> List()
    {
        HashSet<string> visited = [];
        return _files.Concat(
            _folders.SelectMany(folder => Walk(folder, visited)).Where(path => !_files.Contains(path))
        );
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
        try
        {
            // Opening a named pipe would wait for ever.
            return stamp == 0
                    ? new Skipped(SkipCause.UnreadableFile, "The file is empty, a pipe, or a link to nothing.")
                : FileContents.Read(path, options) is { } contents ? contents
                : new Skipped(SkipCause.UnknownFormat, $"The file is not {FileContents.KnownFormats}.");
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return new Skipped(SkipCause.UnreadableFile, exception.Message);
        }
    }

    /// <summary>As a shell would: * and ? within a name, ** across folders, and a folder that matches is read whole.</summary>
    private static string[] Expand(string glob)
    {
        static IEnumerable<FileSystemInfo> Match(FileSystemInfo at, string[] names) =>
            (at, names) switch
            {
                (_, []) => [at],
                (DirectoryInfo folder, ["**", .. var rest]) => Match(folder, rest)
                    .Concat(
                        folder
                            .EnumerateDirectories()
                            .Where(inner => inner.LinkTarget is null)
                            .SelectMany(inner => Match(inner, names))
                    ),
                (DirectoryInfo folder, [var name, .. var rest]) => folder
                    .EnumerateFileSystemInfos(name, new EnumerationOptions())
                    .SelectMany(entry => Match(entry, rest)),
                _ => [],
            };

        if (!glob.AsSpan().ContainsAny('*', '?'))
            throw new UsageException($"{glob} does not exist.");
        string path = Path.GetFullPath(glob),
            root = Path.GetDirectoryName(path[..(path.AsSpan().IndexOfAny('*', '?') + 1)])!;
        string[] names = path[root.Length..].Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        string[] matches = Directory.Exists(root)
            ? [.. Match(new DirectoryInfo(root), names).Select(entry => entry.FullName)]
            : [];
        return matches.Length > 0 ? matches : throw new UsageException($"No file matches {glob}.");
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
            {
                entries.AddRange(
                    new FileSystemEnumerable<(string, bool)>(
                        folder,
                        (ref entry) => (entry.FileName.ToString(), entry.IsDirectory),
                        new() { AttributesToSkip = 0, IgnoreInaccessible = false }
                    )
                );
            }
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
            foreach (string file in isFolder ? Walk(path, visited) : [path])
                yield return file;
        }
    }
}
