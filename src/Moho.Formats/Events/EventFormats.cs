using Moho.Formats.Text;

namespace Moho.Formats.Events;

/// <summary>The formats of catalogues that are neither XML nor a table.</summary>
internal static class EventFormats
{
    /// <summary>Null if the file is none of them.</summary>
    public static FileContents? Read(InputFile file, string head)
    {
        string opening = TextFile.Opening(file, head);
        if (Ndk.Recognises(opening))
            return Ndk.Read(TextFile.Read(file));
        if (CmtSolution.Recognises(opening))
            return CmtSolution.Read(TextFile.Read(file));
        return Isf.Recognises(opening) ? Isf.Read(TextFile.Read(file)) : null;
    }
}
