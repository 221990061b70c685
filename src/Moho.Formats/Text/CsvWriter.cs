using System.Globalization;
using nietras.SeparatedValues;

namespace Moho.Formats.Text;

/// <summary>Comma-separated UTF-8 with a header, even when there are no rows.</summary>
internal sealed class CsvWriter : IDisposable
{
    private readonly SepWriter _writer;

    /// <summary>The <paramref name="output"/> stays open.</summary>
    public CsvWriter(TextWriter output, params string[] columns)
        : this(output) => Row(columns);

    private CsvWriter(TextWriter output) =>
        _writer = new Sep(',')
            .Writer(options => options with { Escape = true, WriteHeader = false })
            .To(output, leaveOpen: true);

    /// <summary>Some of a table's lines, for a table that several threads put together.</summary>
    public static string Lines(Action<CsvWriter> write)
    {
        using StringWriter text = new();
        using (CsvWriter csv = new(text))
            write(csv);
        return text.ToString();
    }

    /// <summary>A number with at most so many decimals; empty for null.</summary>
    public static string Number(double? value, int decimals) =>
        value is { } number
            ? Trimmed((Math.Round(number, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture))
            : "";

    public void Row(params ReadOnlySpan<string?> cells)
    {
        using SepWriter.Row row = _writer.NewRow();
        for (int i = 0; i < cells.Length; i++)
            row[i].Set(CouldBeFormula(cells[i]) ? "'" + cells[i] : cells[i]);
    }

    public void Dispose() => _writer.Dispose();

    private static string Trimmed(string number) => number.Contains('.') ? number.TrimEnd('0').TrimEnd('.') : number;

    /// <summary>Names come from headers, and a spreadsheet runs what begins with one of these signs unless an apostrophe comes first.</summary>
    private static bool CouldBeFormula(string? cell) =>
        cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
