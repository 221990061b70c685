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
    public static string Number(double? value, int decimals)
    {
        if (value is null)
            return "";

        // Adding zero turns -0 into 0.
        double rounded = Math.Round(value.Value, decimals) + 0.0;
        string text = rounded.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        return text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text;
    }

    public void Row(params ReadOnlySpan<string?> cells)
    {
        using SepWriter.Row row = _writer.NewRow();
        for (int i = 0; i < cells.Length; i++)
            row[i].Set(CouldBeFormula(cells[i]) ? "'" + cells[i] : cells[i]);
    }

    public void Dispose() => _writer.Dispose();

    /// <summary>
    /// Names come from headers, and a spreadsheet runs what begins with one of these signs unless an apostrophe comes
    /// first.
    /// </summary>
    private static bool CouldBeFormula(string? cell) =>
        cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
