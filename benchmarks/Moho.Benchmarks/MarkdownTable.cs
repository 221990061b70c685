namespace Moho.Benchmarks;

/// <summary>Prints figures in the form that the docs take them in.</summary>
internal static class MarkdownTable
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine("|" + string.Concat(Enumerable.Repeat("---|", columns.Length)));
    }

    public static void Row(params string[] cells) =>
        Console.WriteLine("|" + string.Concat(cells.Select(cell => cell == "" ? " |" : $" {cell} |")));
}
