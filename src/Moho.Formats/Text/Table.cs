using System.Text.RegularExpressions;

namespace Moho.Formats.Text;

/// <summary>
/// Delimited text under a header, as people save it: any usual separator, a preamble above, blank rows, column names in
/// any case.
/// </summary>
internal sealed partial class Table
{
    /// <summary>In the order in which they are tried.</summary>
    private const string Separators = "|\t;, ";

    private readonly string _text;
    private readonly TableHeader _header;
    private readonly Dictionary<string, int> _indexByName = [];
    private DateOrder? _dates;
    private bool? _decimalCommas;

    private Table(string text, TableHeader header)
    {
        _text = text;
        _header = header;
    }

    /// <summary>Each name in lower case, with only its letters and digits.</summary>
    public IReadOnlyList<string> Columns => _header.Columns;

    public DateOrder Dates => _dates ??= TimeText.OrderIn(_text, Math.Min(_header.Line.NextStart, _text.Length));

    public bool DecimalCommas => _decimalCommas ??= _header.Separator is ';' or '\t' && CommaInNumber().IsMatch(_text);

    /// <summary>What the last reading had to assume about the layout of the rows.</summary>
    public IReadOnlyList<string> Assumptions { get; private set; } = [];

    /// <summary>
    /// The table under a line that, split by some separator, is a header that <paramref name="accepts"/>. A preamble
    /// may name the columns too, so the last such line above the first row counts. Null if there is none.
    /// </summary>
    public static Table? Find(string text, Func<Table, bool> accepts)
    {
        Table? found = null;
        foreach (TextLine line in TextLine.Of(text).Take(Limits.PreambleLines + 1))
        {
            Table? under = Separators
                .Where(line.Text.Contains)
                .Select(separator => new Table(text, new(line, separator)))
                .FirstOrDefault(accepts);
            if (under is not null && !IsRemarkOn(found, under))
                found = under;
            else if (found is not null && found._header.CouldHaveRow(line.Text))
                break;
        }

        return found;
    }

    /// <summary>Whether there is a column by any of these names. Only letters and digits count, in any case.</summary>
    public bool Has(params ReadOnlySpan<string> names) => IndexOf(names) >= 0;

    /// <summary>
    /// Reads each row that is not blank, a comment or the header again. A row that throws
    /// <see cref="BadFileException"/> becomes a problem that names its line.
    /// </summary>
    /// <param name="isRagged">For a format whose rows may have any number of cells.</param>
    public (List<T> Items, List<string> Problems) Read<T>(Func<TableRow, T> read, bool isRagged = false)
    {
        List<T> items = [];
        TableBody body = new(_text, _header, isRagged);
        foreach (var (lineNumber, cells) in body.Rows())
        {
            try
            {
                items.Add(read(new(this, body.Arrange(cells, lineNumber))));
            }
            catch (BadFileException exception)
            {
                body.Problems.Add(lineNumber, exception.Message);
            }
        }

        Assumptions = [.. body.Assumptions()];
        return (items, body.Problems.Messages);
    }

    /// <inheritdoc cref="TableHeader.NameOf"/>
    public string NameOf(string column) => _header.NameOf(column);

    public int IndexOf(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (!_indexByName.TryGetValue(name, out int index))
            {
                index = Array.IndexOf(_header.Columns, TableHeader.Key(name));
                _indexByName.Add(name, index);
            }
            if (index >= 0)
                return index;
        }

        return -1;
    }

    /// <summary>Whether the later line is a comment under a better header, and so only speaks of its columns.</summary>
    private static bool IsRemarkOn(Table? earlier, Table later) =>
        earlier is not null && later._header.IsComment && earlier._header.Formality > later._header.Formality;

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex CommaInNumber();
}
