using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Moho.Formats.Text;

/// <summary>
/// Delimited text under a header, as people save it: any usual separator, a title above, blank rows, column names in
/// any case.
/// </summary>
internal sealed partial class Table
{
    private const int MaxTitleLines = 50;

    /// <summary>In the order in which they are tried.</summary>
    private const string Separators = "|\t;, ";

    private readonly string _text;
    private readonly char _separator;
    private readonly int _headerLine;
    private readonly string[] _columns;
    private DateOrder? _dates;
    private bool? _decimalCommas;

    /// <param name="headerLine">The number of the line that holds <paramref name="header"/>, from 1.</param>
    private Table(string text, char separator, int headerLine, string header)
    {
        _text = text;
        _separator = separator;
        _headerLine = headerLine;
        string names = separator == ' ' ? Squeezed(header.TrimStart(' ', '#')) : header;
        _columns = Array.ConvertAll(names.Split(separator), Key);
    }

    /// <summary>Each name in lower case, with only its letters and digits.</summary>
    public IReadOnlyList<string> Columns => _columns;

    public DateOrder Dates => _dates ??= TimeText.OrderIn(_text);

    public bool DecimalCommas => _decimalCommas ??= _separator is ';' or '\t' && CommaInNumber().IsMatch(_text);

    /// <summary>
    /// The table under the first line that, split by some separator, is a header that <paramref name="accepts"/>. Null
    /// if there is none.
    /// </summary>
    public static Table? Find(string text, Func<Table, bool> accepts)
    {
        using StringReader lines = new(text);
        for (int number = 1; number <= MaxTitleLines; number++)
        {
            string? line = lines.ReadLine();
            if (line is null)
                break;
            foreach (char separator in Separators)
            {
                Table table = new(text, separator, number, line);
                if (accepts(table))
                    return table;
            }
        }

        return null;
    }

    /// <summary>Whether there is a column by any of these names. Only letters and digits count, in any case.</summary>
    public bool Has(params ReadOnlySpan<string> names) => IndexOf(names) >= 0;

    /// <summary>
    /// Reads each row that is not blank, a comment or the header again. A row that throws
    /// <see cref="BadFileException"/> becomes a problem that names its line.
    /// </summary>
    public (List<T> Items, List<string> Problems) Read<T>(Func<TableRow, T> read)
    {
        List<T> items = [];
        List<string> problems = [];
        using SepReader reader = OpenBody();
        try
        {
            foreach (SepReader.Row row in reader)
            {
                string[] cells = row[..].ToStringsArray();
                if (!HoldsData(cells))
                    continue;
                try
                {
                    CheckWidth(cells);
                    items.Add(read(new(this, cells)));
                }
                catch (BadFileException exception)
                {
                    problems.Add($"Line {_headerLine - 1 + row.LineNumberFrom}: {exception.Message}");
                }
            }
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidDataException)
        {
            throw new BadFileException("The table has a quotation mark that is never closed.", exception);
        }

        return (items, problems);
    }

    public int IndexOf(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            int index = Array.IndexOf(_columns, Key(name));
            if (index >= 0)
                return index;
        }

        return -1;
    }

    /// <summary>Reads the lines under the header.</summary>
    private SepReader OpenBody()
    {
        string body = _text.Split('\n', _headerLine + 1).ElementAtOrDefault(_headerLine) ?? "";
        if (_separator == ' ')
            body = string.Join('\n', body.Split('\n').Select(WithOneSpaceBetweenCells));

        // FDSN text has no quoting, and a site's name may hold a lone quotation mark.
        bool quoted = _separator != '|' || body.StartsWith('"');
        SepReaderOptions options = new(new Sep(_separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = quoted,
            DisableQuotesParsing = !quoted,
        };

        // Sep numbers its very first row wrongly, so that row is a comment.
        return options.FromText("#\n" + body);
    }

    /// <summary>A date and the time after it are one cell, unless the date has a column of its own.</summary>
    private string WithOneSpaceBetweenCells(string line) =>
        Has("date") ? Squeezed(line) : SpaceBeforeClock().Replace(Squeezed(line), "T");

    private bool HoldsData(string[] cells)
    {
        if (cells.All(string.IsNullOrWhiteSpace))
            return false;
        bool isComment = cells[0].TrimStart().StartsWith('#');
        bool isHeader = cells.Select(Key).SequenceEqual(_columns);
        return !isComment && !isHeader;
    }

    /// <summary>A decimal comma, or a space in a name, splits a cell in two and shifts those after it.</summary>
    private void CheckWidth(string[] cells)
    {
        if (_separator is ',' or ' ' && !cells.Skip(_columns.Length).All(string.IsNullOrWhiteSpace))
            throw new BadFileException($"there are {cells.Length} fields under {_columns.Length} column names.");
    }

    private static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static string Squeezed(string line) =>
        string.Join(' ', line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"(?<=\d[-/]\d\d) (?=\d\d?:\d\d)")]
    private static partial Regex SpaceBeforeClock();
}
