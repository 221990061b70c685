namespace Moho.Formats.Text;

/// <summary>One row of a <see cref="Table"/>, whose cells are found by the names of their columns.</summary>
internal sealed class TableRow(Table table, string[] cells)
{
    /// <summary>The cell under the first of these names that the table has.</summary>
    public Field this[params ReadOnlySpan<string> names] =>
        new(names[0], cells.ElementAtOrDefault(table.IndexOf(names)), table.Dates, table.DecimalCommas);

    public int Count => cells.Length;

    /// <summary>For columns that share a name, or have none.</summary>
    public Field At(int index, string name) => new(name, cells.ElementAtOrDefault(index));
}
