namespace Moho.Workflow.Storage;

/// <summary>The files that belong to a result, such as a page or a model, each with a digest of its content.</summary>
internal static class ResultFiles
{
    /// <summary>By path within the survey, which can then be moved. Files that do not exist are left out.</summary>
    public static Dictionary<string, string> Describe(Survey survey, IEnumerable<string> paths) =>
        paths
            .Where(File.Exists)
            .ToDictionary(path => Path.GetRelativePath(survey.Folder, path).Replace('\\', '/'), Fingerprint.OfFile);

    /// <summary>False if one was deleted or changed, so that the step must write it again.</summary>
    public static bool AreIntact(Survey survey, IReadOnlyDictionary<string, string> files)
    {
        foreach (var (name, digest) in files)
        {
            string path = Path.Combine(survey.Folder, name);
            if (!File.Exists(path) || Fingerprint.OfFile(path) != digest)
                return false;
        }

        return true;
    }
}
