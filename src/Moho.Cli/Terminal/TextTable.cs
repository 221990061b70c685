namespace Moho.Cli.Terminal;

/// <summary>Plain, aligned columns that survive a pipe. Columns of numbers are aligned to the right.</summary>
internal static class TextTable
{
    public static void Write(TextWriter output, string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];
        Column[] columns = [.. header.Select((_, index) => Column.Of(Array.ConvertAll(rows, row => row[index])))];
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = row.Select((cell, index) => columns[index].Pad(cell));
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    /// <summary>How one column's cells are padded.</summary>
    private readonly record struct Column(int Width, bool IsNumeric)
    {
        /// <param name="cells">The heading first.</param>
        public static Column Of(string[] cells) => new(cells.Max(cell => cell.Length), cells.Skip(1).All(MayBeNumber));

        public string Pad(string cell) => IsNumeric ? cell.PadLeft(Width) : cell.PadRight(Width);

        /// <summary>A unit or an error may follow the number.</summary>
        private static bool MayBeNumber(string cell) => cell == "" || double.TryParse(cell.Split(' ')[0], out double _);
    }
}
