using System.Globalization;

namespace Moho.Tests;

/// <summary>The real records and reference numbers, which are not part of the repository.</summary>
internal static class Shared
{
    public static string Repository { get; } = FindRepository();

    private static string Root =>
        Path.GetFullPath(Environment.GetEnvironmentVariable("MOHO_REFERENCE_DATA") ?? "../shared", Repository);

    /// <summary>Skips the calling test where the data are missing.</summary>
    public static string PathOf(string relative)
    {
        string path = Path.Combine(Root, relative);
        Assert.SkipUnless(
            Path.Exists(path),
            $"{path} is missing. Set MOHO_REFERENCE_DATA to the folder of reference data."
        );
        return path;
    }

    public static List<Row> Table(string relative) => Row.ReadAll(PathOf(relative));

    private static string FindRepository()
    {
        DirectoryInfo folder = new(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Moho.slnx")))
            folder = folder.Parent!;
        return folder.FullName;
    }
}

/// <summary>A line of a CSV file, read independently of the product's CSV code.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public static List<Row> ReadAll(string path) => Parse(File.ReadAllText(path));

    public static List<Row> Parse(string text)
    {
        using Microsoft.VisualBasic.FileIO.TextFieldParser parser = new(new StringReader(text)) { Delimiters = [","] };
        string[] header = parser.ReadFields()!;
        List<Row> rows = [];
        while (parser.ReadFields() is { } fields)
            rows.Add(new(header.Zip(fields).ToDictionary()));
        return rows;
    }

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
}
