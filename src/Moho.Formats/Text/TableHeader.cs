using System.Text.RegularExpressions;

namespace Moho.Formats.Text;

/// <summary>A table's line of column names, which decides how each line under it is cut into cells.</summary>
internal sealed partial class TableHeader
{
    /// <summary>Names of a last column that holds free words, or nothing.</summary>
    private static readonly string[] Remarks =
        "comment comments note notes remark remarks description region place eventlocationname sitename".Split(' ');

    private readonly List<Cell> _names;

    public TableHeader(TextLine line, char separator)
    {
        Line = line;
        Separator = separator;
        _names = Cells.Split(line.Text, separator);
        if (separator == ' ')
        {
            if (_names.Count > 0 && _names[0].Text.Trim('#') == "")
                _names.RemoveAt(0);

            // A unit, as in "Depth (km)", is part of the name before it.
            Cells.Join(_names, (_, next) => next.Text.StartsWith('(') || next.Text.StartsWith('['));
        }

        Columns = [.. _names.Select(name => Key(name.Text))];
    }

    public TextLine Line { get; }

    public char Separator { get; }

    /// <summary>The <see cref="Key"/> of each name.</summary>
    public string[] Columns { get; }

    public bool IsComment => Line.Text.AsSpan().TrimStart().StartsWith('#');

    /// <summary>How unlike a sentence the line is: visible separators count most, and then the lack of a #.</summary>
    public int Formality => (Separator == ' ' ? 0 : 2) + (IsComment ? 0 : 1);

    private bool EndsInRemarks => Remarks.Contains(Columns[^1]);

    /// <summary>A name in lower case, with only its letters and digits.</summary>
    public static string Key(string name) => NotInKey().Replace(name, "").ToLowerInvariant();

    /// <summary>As the file spells it.</summary>
    public string NameOf(string column) => _names[Array.IndexOf(Columns, column)].Text.Trim();

    /// <summary>Between spaces, a date and the time after it are one cell, unless the date has a column.</summary>
    public List<Cell> Split(string line)
    {
        List<Cell> cells = Cells.Split(line, Separator);
        if (Separator == ' ' && !Columns.Contains("date"))
            Cells.Join(cells, AreDateAndClock);
        return cells;
    }

    /// <summary>Whether a line is more like one of this table's rows than like a sentence or a comment.</summary>
    public bool CouldHaveRow(string line)
    {
        if (line.AsSpan().TrimStart().StartsWith('#'))
            return false;
        List<Cell> cells = Split(line);
        if (Separator != ' ')
            return cells.Count(cell => !cell.IsBlank) > 1;
        return cells.Count == Columns.Length || 2 * cells.Count(cell => cell.BeginsWithNumber) > cells.Count;
    }

    /// <summary>The columns that a line names if it is a header too, as in files put end to end; else null.</summary>
    public string[]? ColumnsNamedBy(TextLine line)
    {
        string[] names = new TableHeader(line, Separator).Columns;
        int shared = names.Count(name => name != "" && Columns.Contains(name));
        bool isHeader = shared >= 3 && 3 * shared >= 2 * names.Count(name => name != "");
        return isHeader || names.SequenceEqual(Columns) ? names : null;
    }

    /// <summary>A last column of remarks, or one with no name, needs no cell.</summary>
    public bool LacksCells(List<Cell> cells) =>
        cells.Count < (EndsInRemarks || Columns[^1] == "" ? Columns.Length - 1 : Columns.Length);

    /// <summary>The cells' texts by column. They are fewer than the columns only between visible separators.</summary>
    /// <exception cref="BadFileException">It is not clear which cell belongs to which column.</exception>
    public string[] Arrange(List<Cell> cells)
    {
        // A decimal comma, or a separator in a name, splits a cell in two and shifts those after it.
        if (cells.Skip(Columns.Length).Any(cell => !cell.IsBlank) && !HasLongRemark(cells))
            throw new BadFileException($"there are {cells.Count} fields under {Columns.Length} column names.");

        if (Separator != ' ' || !LacksCells(cells))
            return [.. cells.Select(cell => cell.Text)];
        return ByPosition(cells)
            ?? throw new BadFileException(
                $"there are {cells.Count} fields under {Columns.Length} column names, and spaces do not show which "
                    + "is blank. Write NaN in a blank cell, or put commas between the columns."
            );
    }

    private static bool AreDateAndClock(Cell first, Cell next) =>
        EndOfDate().IsMatch(first.Text) && StartOfClock().IsMatch(next.Text);

    /// <summary>Whether the surplus cells are only further words of the last column.</summary>
    private bool HasLongRemark(List<Cell> cells) =>
        Separator != ',' && EndsInRemarks && cells[Columns.Length - 1] is { IsBlank: false, BeginsWithNumber: false };

    /// <summary>
    /// Null unless the header is padded to its columns' widths, and each cell begins or ends just where one name does.
    /// </summary>
    private string[]? ByPosition(List<Cell> cells)
    {
        if (!Line.Text.Trim().Contains("  ", StringComparison.Ordinal) || Line.Text.Contains('\t'))
            return null;

        string[] texts = [.. Columns.Select(_ => "")];
        foreach (Cell cell in cells)
        {
            List<Cell> above = _names.FindAll(name => name.Start < cell.End && cell.Start < name.End);
            if (above.Count != 1 || (above[0].Start != cell.Start && above[0].End != cell.End))
                return null;
            int column = _names.IndexOf(above[0]);
            if (texts[column] != "")
                return null;
            texts[column] = cell.Text;
        }

        return texts;
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInKey();

    [GeneratedRegex(@"\d[-/]\d\d$")]
    private static partial Regex EndOfDate();

    [GeneratedRegex(@"^\d\d?:\d\d")]
    private static partial Regex StartOfClock();
}
