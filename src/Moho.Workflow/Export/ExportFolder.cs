using Moho.Formats;
using Moho.Seismology;

namespace Moho.Workflow.Export;

/// <summary>
/// A folder remembers which of its files an export wrote. The next export replaces those, so that RFs rejected
/// since then do not linger, and touches no others.
/// </summary>
internal static class ExportFolder
{
    private const string ListName = ".moho-export";

    public static void Replace(string folder, IReadOnlyList<(string Name, Action<string> Write)> files)
    {
        string list = Path.Combine(folder, ListName);
        string[] earlier = File.Exists(list)
            ?
            [
                .. File.ReadLines(list)
                    .Select(line => Path.GetFileName(line))
                    .Where(name => name is not ("" or "." or "..")),
            ]
            : [];
        string[] names = [.. files.Select(file => file.Name)];
        if (names.Except(earlier).FirstOrDefault(name => Path.Exists(Path.Combine(folder, name))) is { } foreign)
        {
            throw new UsageException(
                $"{Path.Combine(folder, foreign)} exists, and no export wrote it. Choose another folder with -o."
            );
        }
        if (earlier.Length + names.Length == 0)
            return;

        void Remember(IEnumerable<string> own) =>
            AtomicFile.WriteText(list, text => text.Write(string.Join('\n', own)));
        Remember(earlier.Union(names));
        foreach (var (name, write) in files)
            write(Path.Combine(folder, name));
        foreach (string name in earlier.Except(names))
            File.Delete(Path.Combine(folder, name));
        Remember(names);
    }
}
