using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>
/// The part of a survey's cache in which compressed archives lie unpacked, in one folder for each batch of the index.
/// </summary>
internal sealed class UnpackedArchives(Survey survey)
{
    private readonly string _root = Path.Combine(survey.CacheFolder, "unpacked");

    /// <summary>The index points here by full paths, which a survey that is moved leaves behind.</summary>
    private readonly string _place = $".{Fingerprint.Of([survey.Folder])}";

    /// <summary>The keys of the batches that were unpacked when the survey lay elsewhere.</summary>
    public IEnumerable<string> Moved => Folders.Where(folder => Path.GetExtension(folder) != _place).Select(KeyOf);

    private string[] Folders => Directory.Exists(_root) ? Directory.GetDirectories(_root) : [];

    public string FolderOf(string key) => Path.Combine(_root, key + _place);

    /// <param name="keys">Those of the index. Each may have a suffix, after a space.</param>
    public void KeepOnly(IEnumerable<string> keys)
    {
        HashSet<string> wanted = [.. keys.Select(key => FolderOf(key.Split(' ')[0]))];
        foreach (string folder in Folders.Where(folder => !wanted.Contains(folder)))
            Directory.Delete(folder, recursive: true);
    }

    private static string KeyOf(string folder) => Path.GetFileNameWithoutExtension(folder);
}
