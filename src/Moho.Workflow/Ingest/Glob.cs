using Moho.Seismology;

namespace Moho.Workflow.Ingest;

/// <summary>Expands a path as a shell would: * and ? within a name, and ** across folders.</summary>
internal static class Glob
{
    /// <summary>The full paths of the files and folders that match. A path that exists is taken as it stands.</summary>
    /// <exception cref="UsageException">Nothing matches.</exception>
    public static string[] Expand(string glob)
    {
        if (Path.Exists(glob))
            return [Path.GetFullPath(glob)];
        if (!glob.AsSpan().ContainsAny('*', '?'))
            throw new UsageException($"{glob} does not exist.");

        string path = Path.GetFullPath(glob);
        int firstWildcard = path.AsSpan().IndexOfAny('*', '?');
        string root = Path.GetDirectoryName(path[..(firstWildcard + 1)])!;
        string[] names = path[root.Length..].Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        string[] matches = Directory.Exists(root) ? [.. Match(new DirectoryInfo(root), names)] : [];
        return matches.Length > 0 ? matches : throw new UsageException($"No file matches {glob}.");
    }

    /// <param name="names">What is left of the glob below <paramref name="at"/>, one name a level.</param>
    private static IEnumerable<string> Match(FileSystemInfo at, string[] names)
    {
        if (names.Length == 0)
            return [at.FullName];
        if (at is not DirectoryInfo folder)
            return [];

        string[] rest = names[1..];
        if (names[0] == "**")
        {
            var subfolders = folder.EnumerateDirectories().Where(inner => inner.LinkTarget is null);
            return Match(folder, rest).Concat(subfolders.SelectMany(inner => Match(inner, names)));
        }

        var entries = folder.EnumerateFileSystemInfos(names[0], new EnumerationOptions());
        return entries.SelectMany(entry => Match(entry, rest));
    }
}
