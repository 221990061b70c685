namespace Moho.Formats;

/// <summary>
/// Writes beside the target and then renames, so that a reader, or a later run after a crash, sees the old file or the
/// new but never half of one.
/// </summary>
internal static class AtomicFile
{
    /// <summary>A full stop, the 32 digits of a GUID, and ".tmp".</summary>
    private const int DraftSuffixLength = 37;

    public static void Write(string path, Action<Stream> write)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (FileStream stream = File.Create(temporary))
                write(stream);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write)
    {
        void Encode(Stream stream)
        {
            using StreamWriter writer = new(stream, bufferSize: 1 << 14);
            write(writer);
        }

        Write(path, Encode);
    }

    /// <summary>
    /// Whether <paramref name="other"/> is what a write to <paramref name="path"/> leaves if its process is killed.
    /// </summary>
    public static bool IsDraftOf(string path, string other) =>
        other.Length == path.Length + DraftSuffixLength
        && other.StartsWith(path, StringComparison.Ordinal)
        && other.EndsWith(".tmp", StringComparison.Ordinal);
}
