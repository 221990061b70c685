namespace Moho.Formats.Text;

/// <summary>A line of a decoded text, from which the next can be reached without copying the rest.</summary>
/// <param name="Number">From 1.</param>
/// <param name="NextStart">Where in the text the next line begins.</param>
internal readonly record struct TextLine(string Text, int Number, int NextStart)
{
    /// <summary>No table or catalogue has longer lines, and cutting up a huge one would take much memory.</summary>
    public const int MaxLength = 1 << 16;

    public bool IsCutShort => Text.Length == MaxLength;

    /// <summary>The lines that follow <paramref name="after"/>, or else all of them.</summary>
    public static IEnumerable<TextLine> Of(string text, TextLine after = default)
    {
        TextLine line = after;
        while (line.NextStart < text.Length)
        {
            int start = line.NextStart;
            int lineBreak = text.IndexOf('\n', start);
            int end = lineBreak < 0 ? text.Length : lineBreak;
            line = new(text.Substring(start, Math.Min(end - start, MaxLength)), line.Number + 1, end + 1);
            yield return line;
        }
    }
}
