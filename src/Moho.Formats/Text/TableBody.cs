using System.Text.RegularExpressions;
using Moho.Seismology;

namespace Moho.Formats.Text;

/// <summary>
/// One pass over the lines under a header. It tells rows from comments, and keeps account of whatever it leaves out or
/// has to assume.
/// </summary>
/// <param name="isRagged">Whether rows may have any number of cells.</param>
internal sealed partial class TableBody(string text, TableHeader header, bool isRagged)
{
    /// <summary>The most line breaks within one cell.</summary>
    private const int MaxLinesInCell = 20;

    /// <summary>Names of a first column that only numbers the rows, so that #2 could be its content.</summary>
    private static readonly string[] RowNumbers =
    [
        "",
        .. "id no nr n num number index row rank name event eventid evid layer".Split(' '),
    ];

    private readonly Tally _commentedOut = new();
    private readonly Tally _short = new();

    public LineProblems Problems { get; } = new();

    public IEnumerable<(int LineNumber, List<Cell> Cells)> Rows()
    {
        int lastUsed = 0;
        foreach (TextLine line in TextLine.Of(text, after: header.Line))
        {
            if (line.Number <= lastUsed)
                continue;
            if (line.IsCutShort)
            {
                Problems.Add(line.Number, $"it is over {TextLine.MaxLength:N0} characters long.");
                continue;
            }

            // The ISC's files end so, and notes follow.
            if (isRagged && line.Text.Trim() == "STOP")
                yield break;

            List<Cell> cells = header.Split(line.Text);
            if (cells.TrueForAll(cell => cell.IsBlank))
                continue;
            if (!cells.Exists(cell => cell.BeginsWithNumber) && header.ColumnsNamedBy(line) is { } columns)
            {
                if (columns.SequenceEqual(header.Columns))
                    continue;
                if (!line.Text.TrimStart().StartsWith('#') || columns.Length == header.Columns.Length)
                {
                    Problems.Add(
                        line.Number,
                        "a header with other columns begins here, so no row below it is used. "
                            + "Put each table in a file of its own."
                    );
                    yield break;
                }
            }

            if (IsLeftOut(cells, line.Number))
                continue;
            if (cells.Exists(cell => cell.HasOpenQuote))
                (cells, lastUsed) = WithLineBreaks(line) ?? (cells, line.Number);
            yield return (line.Number, cells);
        }
    }

    /// <inheritdoc cref="TableHeader.Arrange"/>
    public string[] Arrange(List<Cell> cells, int lineNumber)
    {
        if (isRagged)
            return [.. cells.Select(cell => cell.Text)];
        if (header.LacksCells(cells) && header.Separator != ' ' && cells.Count > 1)
            _short.Add(lineNumber);
        return header.Arrange(cells);
    }

    public IEnumerable<string> Assumptions()
    {
        if (_commentedOut.Count > 0)
            yield return $"a # at the start made a comment of {_commentedOut}.";
        if (_short.Count > 0)
            yield return $"there are fewer cells than column names in {_short}. The last columns were taken as blank.";
    }

    /// <summary>Whether the line begins with a # that is not known to be part of its first cell.</summary>
    private bool IsLeftOut(List<Cell> cells, int lineNumber)
    {
        string first = cells[0].Text.Trim();
        if (!first.StartsWith('#'))
            return false;
        bool looksLikeRow =
            cells.Count >= Math.Max(2, header.Columns.Length - 1) && cells.Skip(1).Any(cell => cell.BeginsWithNumber);
        bool isFull = cells.Count == header.Columns.Length && header.Separator != ' ' && !cells[^1].IsBlank;
        if ((looksLikeRow || isFull) && SpreadsheetError().IsMatch(first))
            return false;
        if (!looksLikeRow)
            return true;

        if (RowNumbers.Contains(header.Columns[0]) && NumberSign().IsMatch(first))
        {
            Problems.Add(
                lineNumber,
                $"'{first}' could number a row or begin a comment. Remove the #, or put a space after it."
            );
        }
        else if (header.Separator != ' ' || 2 * cells.Count(cell => cell.BeginsWithNumber) >= cells.Count)
        {
            _commentedOut.Add(lineNumber);
        }
        return true;
    }

    /// <summary>
    /// The cells of a row in which a quoted cell goes on over further lines, and the number of the last. Null if the
    /// quotation is not closed before a line that is a row itself.
    /// </summary>
    private (List<Cell> Cells, int LastLine)? WithLineBreaks(TextLine first)
    {
        string row = first.Text;
        foreach (TextLine line in TextLine.Of(text, after: first).Take(MaxLinesInCell))
        {
            List<Cell> alone = header.Split(line.Text);
            if (alone.Count >= header.Columns.Length && !IsTailOfCell(first, alone))
                return null;
            row += $"\n{line.Text}";
            List<Cell> cells = header.Split(row);
            if (!cells.Exists(cell => cell.HasOpenQuote))
                return isRagged || cells.Count <= header.Columns.Length ? (cells, line.Number) : null;
        }

        return null;
    }

    /// <summary>Where the first cell has the line break, the next line holds as many cells as a whole row.</summary>
    private bool IsTailOfCell(TextLine first, List<Cell> next) =>
        header.LacksCells(header.Split(first.Text)) && next[0].Text.EndsWith('"');

    /// <summary>#N/A, #DIV/0!, #NAME? and their like in other languages, or the #### of too narrow a column.</summary>
    [GeneratedRegex(@"^#(N/?[AVD]|N/B|[¡¿]?[\p{Lu}/0]+[!?]|#{2,})$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"^#[0-9]+$")]
    private static partial Regex NumberSign();

    /// <summary>Rows that share a fault.</summary>
    private sealed class Tally
    {
        private int _firstLine;

        public int Count { get; private set; }

        public void Add(int lineNumber)
        {
            if (Count == 0)
                _firstLine = lineNumber;
            Count++;
        }

        public override string ToString() => $"{Names.Count(Count, "row")}, the first on line {_firstLine}";
    }
}
