using System.Text;
using System.Text.Unicode;

namespace Moho.Formats.Text;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    public static string Read(string path)
    {
        using InputFile file = new(path);
        return Read(file);
    }

    public static string Read(InputFile file)
    {
        if (file.Length > Limits.TextBytes)
        {
            throw new BadFileException(
                $"The file is over {Limits.TextBytes >> 20} MB, the limit for a table or a text catalogue. "
                    + "Keep only the rows that you need, or split it."
            );
        }
        return Decode(file.ReadAll());
    }

    /// <summary>Enough of a file to know its format under a long preamble.</summary>
    /// <param name="head">The decoded <see cref="InputFile.Head"/>. No more is read of a binary file.</param>
    public static string Opening(InputFile file, string head) =>
        head.Contains('\0') ? head : Decode(file.Read(0, Limits.PreambleBytes));

    /// <summary>Lines end in \n, and no-break spaces and typographic minus signs become the plain ones.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        EncodingOf(bytes)
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\0', '\u001A')
            .Replace("\r\n", "\n")
            .Replace('\r', '\n')
            .Replace('\u00A0', ' ')
            .Replace('\u2212', '-');

    /// <summary>
    /// A byte-order mark decides, or else the zero bytes of UTF-16. What is not UTF-8 is read as Latin-1:
    /// every field that Moho uses is ASCII, and so the same in any code page.
    /// </summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0xff, 0xfe, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
            [0xef, 0xbb, 0xbf, ..] => Encoding.UTF8,
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
}
