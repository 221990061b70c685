using Moho.Formats.Text;

namespace Moho.Formats.Events;

/// <summary>The formats of catalogues that are neither XML nor a table.</summary>
internal static class EventFormats
{
    /// <summary>Null if the file is none of them.</summary>
    public static FileContents? Read(InputFile file, string head) =>
        Ndk.Recognises(head) ? Ndk.Read(TextFile.Decode(file.ReadAll())) : null;
}
