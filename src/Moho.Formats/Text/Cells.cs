namespace Moho.Formats.Text;

/// <summary>A cell's text, and where it stands in its line.</summary>
/// <param name="End">The place after its last letter.</param>
/// <param name="HasOpenQuote">It begins with a quotation mark that its line does not close.</param>
internal readonly record struct Cell(string Text, int Start, int End, bool HasOpenQuote = false)
{
    public bool IsBlank => string.IsNullOrWhiteSpace(Text);

    /// <summary>As a number, a date or a time does.</summary>
    public bool BeginsWithNumber => Text.AsSpan().TrimStart(" +-.") is [>= '0' and <= '9', ..];

    public Cell JoinedTo(Cell next) => new($"{Text} {next.Text}", Start, next.End);
}

/// <summary>
/// Cuts a line into cells. Quotation marks count only where they enclose a whole cell, so a stray one, as in
/// <c>5" pipe</c>, cannot swallow the cells or rows after it.
/// </summary>
internal static class Cells
{
    /// <param name="separator">A space stands for any run of spaces and tabs.</param>
    public static List<Cell> Split(string line, char separator)
    {
        string separators = separator == ' ' ? " \t" : $"{separator}";
        List<Cell> cells = [];
        int start = 0;
        while (start <= line.Length)
        {
            Cell cell = CellAt(line, start, separators);
            if (separator != ' ' || cell.End > cell.Start)
                cells.Add(cell);
            start = cell.End + 1;
        }

        return cells;
    }

    /// <summary>Makes one cell of each two neighbours that belong together.</summary>
    public static void Join(List<Cell> cells, Func<Cell, Cell, bool> belongTogether)
    {
        for (int i = cells.Count - 1; i > 0; i--)
        {
            if (!belongTogether(cells[i - 1], cells[i]))
                continue;
            cells[i - 1] = cells[i - 1].JoinedTo(cells[i]);
            cells.RemoveAt(i);
        }
    }

    private static Cell CellAt(string line, int start, string separators)
    {
        int end = NextSeparator(line, start, separators);
        if (!line.AsSpan(start..end).TrimStart().StartsWith('"'))
            return new(line[start..end], start, end);

        int opening = line.IndexOf('"', start);
        int closing = ClosingQuote(line, opening);
        if (closing < 0)
            return new(line[start..end], start, end, HasOpenQuote: true);

        int quotedEnd = NextSeparator(line, closing + 1, separators);
        bool enclosesCell = line.AsSpan((closing + 1)..quotedEnd).IsWhiteSpace();
        return enclosesCell
            ? new(line[(opening + 1)..closing].Replace("\"\"", "\""), start, quotedEnd)
            : new(line[start..end], start, end);
    }

    private static int NextSeparator(string line, int from, string separators)
    {
        int distance = line.AsSpan(from).IndexOfAny(separators);
        return distance < 0 ? line.Length : from + distance;
    }

    /// <summary>Negative if there is none. Two marks in a row stand for one within the cell.</summary>
    private static int ClosingQuote(string line, int opening)
    {
        int at = line.IndexOf('"', opening + 1);
        while (at >= 0 && line.AsSpan(at + 1).StartsWith('"'))
            at = line.IndexOf('"', at + 2);
        return at;
    }
}
