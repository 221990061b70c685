using Moho.Formats;
using Moho.Seismology;

namespace Moho.Workflow.Export;

/// <summary>A file that an export is about to write.</summary>
/// <param name="WriteTo">Writes it, given its path.</param>
internal sealed record ExportFile(string Name, Action<string> WriteTo);

/// <summary>
/// A folder remembers which of its files an export wrote. The next export replaces those, so that RFs rejected
/// since then do not linger, and touches no others.
/// </summary>
internal static class ExportFolder
{
    private const string ListName = ".moho-export";

    public static void Replace(string folder, IReadOnlyList<ExportFile> files)
    {
        string listPath = Path.Combine(folder, ListName);
        string[] earlier = ReadList(listPath);
        string[] names = [.. files.Select(file => file.Name)];
        foreach (string name in names.Except(earlier))
        {
            string path = Path.Combine(folder, name);
            if (Path.Exists(path))
                throw new UsageException($"{path} exists, and no export wrote it. Choose another folder with -o.");
        }
        if (earlier.Length == 0 && names.Length == 0)
            return;

        // Both sets are listed first, so that an export that is killed leaves no file that the next takes as foreign.
        WriteList(listPath, earlier.Union(names));
        foreach (ExportFile file in files)
            file.WriteTo(Path.Combine(folder, file.Name));
        foreach (string name in earlier.Except(names))
            File.Delete(Path.Combine(folder, name));
        WriteList(listPath, names);
    }

    /// <summary>Only bare names are taken, so that no list can have a file outside its folder deleted.</summary>
    private static string[] ReadList(string path)
    {
        if (!File.Exists(path))
            return [];
        IEnumerable<string> names = File.ReadLines(path).Select(line => Path.GetFileName(line));
        return [.. names.Where(name => name is not ("" or "." or ".."))];
    }

    private static void WriteList(string path, IEnumerable<string> names) =>
        AtomicFile.WriteText(path, text => text.Write(string.Join('\n', names)));
}
