namespace Moho.Cli.Terminal;

/// <summary>Plain, aligned columns that survive a pipe. Columns of numbers are aligned to the right.</summary>
internal static class TextTable
{
    public static void Write(TextWriter output, string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];
        int[] widths = [.. header.Select((_, column) => rows.Max(row => row[column].Length))];
        bool[] numeric =
        [
            .. header.Select(
                (_, column) =>
                    rows.Skip(1)
                        .All(row => row[column] == "" || double.TryParse(row[column].Split(' ')[0], out double _))
            ),
        ];
        foreach (string[] row in rows)
        {
            output.WriteLine(
                string.Join(
                        "  ",
                        row.Select(
                            (cell, column) =>
                                numeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column])
                        )
                    )
                    .TrimEnd()
            );
        }
    }
}
