using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Moho.Formats.Text;

/// <summary>Delimited text under a header, as people save it: any usual separator, a title above, blank rows, column names in any case.</summary>
internal sealed partial class Table
{
    private const int MaxTitleLines = 50;

    private readonly string _text;
    private readonly char _separator;
    private readonly int _headerLine;
    private readonly string[] _columns;
    private DateOrder? _dates;
    private bool? _decimalCommas;

    private Table(string text, char separator, int headerLine, string[] columns) =>
        (_text, _separator, _headerLine, _columns) = (text, separator, headerLine, [.. columns.Select(Key)]);

    /// <summary>Each name in lower case, with only its letters and digits.</summary>
    public IReadOnlyList<string> Columns => _columns;

    public DateOrder Dates => _dates ??= TimeText.OrderIn(_text);

    public bool DecimalCommas => _decimalCommas ??= _separator is ';' or '\t' && CommaInNumber().IsMatch(_text);

    /// <summary>The table under the first line that, split by some separator, is a header that <paramref name="accepts"/>. Null if there is none.</summary>
    public static Table? Find(string text, Func<Table, bool> accepts)
    {
        using StringReader lines = new(text);
        for (int number = 1; number <= MaxTitleLines && lines.ReadLine() is { } line; number++)
        {
            foreach (char separator in "|\t;, ")
            {
                if (
                    new Table(
                        text,
                        separator,
                        number,
                        (separator == ' ' ? Squeezed(line.TrimStart(' ', '#')) : line).Split(separator)
                    )
                        is var table
                    && accepts(table)
                )
                {
                    return table;
                }
            }
        }

        return null;
    }

    /// <summary>Whether there is a column by any of these names. Only letters and digits count, in any case.</summary>
    public bool Has(params ReadOnlySpan<string> names) => IndexOf(names) >= 0;

    /// <summary>Reads each row that is not blank, a comment or the header again. A row that throws <see cref="BadFileException"/> becomes a problem that names its line.</summary>
    public (List<T> Items, List<string> Problems) Read<T>(Func<TableRow, T> read)
    {
        List<T> items = [];
        List<string> problems = [];
        string body = _text.Split('\n', _headerLine + 1).ElementAtOrDefault(_headerLine) ?? "";

        if (_separator == ' ')
        {
            body = string.Join(
                '\n',
                body.Split('\n')
                    .Select(Squeezed)
                    .Select(line => Has("date") ? line : SpaceBeforeClock().Replace(line, "T"))
            );
        }

        // FDSN text has no quoting, and a site's name may hold a lone quotation mark.
        bool quoted = _separator != '|' || body.StartsWith('"');

        // Sep numbers its very first row wrongly, so that row is a comment.
        body = "#\n" + body;
        using SepReader reader = new Sep(_separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = quoted,
                    DisableQuotesParsing = !quoted,
                }
            )
            .FromText(body);
        try
        {
            foreach (SepReader.Row row in reader)
            {
                string[] cells = row[..].ToStringsArray();
                if (
                    cells.All(string.IsNullOrWhiteSpace)
                    || cells[0].TrimStart().StartsWith('#')
                    || cells.Select(Key).SequenceEqual(_columns)
                )
                {
                    continue;
                }
                try
                {
                    if (
                        _separator is ',' or ' '
                        && cells.Skip(_columns.Length).Any(cell => !string.IsNullOrWhiteSpace(cell))
                    )
                    {
                        throw new BadFileException(
                            $"there are {cells.Length} fields under {_columns.Length} column names."
                        );
                    }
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
            if (Array.IndexOf(_columns, Key(name)) is >= 0 and var index)
                return index;
        }

        return -1;
    }

    private static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static string Squeezed(string line) =>
        string.Join(' ', line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"(?<=\d[-/]\d\d) (?=\d\d?:\d\d)")]
    private static partial Regex SpaceBeforeClock();
}

internal sealed class TableRow(Table table, string[] cells)
{
    /// <summary>The cell under the first of these names that the table has.</summary>
    public Field this[params ReadOnlySpan<string> names] =>
        new(names[0], cells.ElementAtOrDefault(table.IndexOf(names)), table.Dates, table.DecimalCommas);
}
