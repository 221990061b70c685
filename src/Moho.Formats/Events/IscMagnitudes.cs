using Moho.Formats.Text;

namespace Moho.Formats.Events;

/// <summary>
/// The end of a row in the ISC's CSV: any number of magnitudes, each as an author, a type and a value. The header names
/// only the first.
/// </summary>
internal static class IscMagnitudes
{
    private static readonly string[] Columns = ["author", "type", "mag"];

    public static bool Recognises(Table table) => table.Has("depfix", "depqual") && FirstColumn(table) >= 0;

    public static Field Best(Table table, TableRow row)
    {
        // Only the first columns have a fixed number, so a row that lost or gained a cell there shows in this one.
        if (double.TryParse(row["depfix", "depqual"].Text, out _))
            throw new BadFileException("DEPFIX holds a number, so the row has a cell too many.");
        if (row.Count < FirstColumn(table) - 1)
            throw new BadFileException("the row is cut short.");

        List<ReportedMagnitude> magnitudes = [];
        for (int author = FirstColumn(table); author < row.Count; author += Columns.Length)
            magnitudes.Add(new(row.At(author + 1, "type").Text, row.At(author + 2, "magnitude")));
        return ReportedMagnitude.Best(magnitudes);
    }

    /// <summary>Negative if the header has no such columns.</summary>
    private static int FirstColumn(Table table)
    {
        int first = table.IndexOf(Columns[^1]) - (Columns.Length - 1);
        return first >= 0 && table.Columns.Skip(first).Take(Columns.Length).SequenceEqual(Columns) ? first : -1;
    }
}
