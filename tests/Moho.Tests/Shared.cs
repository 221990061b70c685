using System.Globalization;

namespace Moho.Tests;

/// <summary>
/// Finds what the tests compare Moho with. Tables computed from a stated model are fixtures, and are committed. Real
/// records, and numbers derived from them, lie outside the repository, as docs/data.md describes.
/// </summary>
internal static class Shared
{
    public static string Repository { get; } = FindRepository();

    private static string Root =>
        Path.GetFullPath(Environment.GetEnvironmentVariable("MOHO_REFERENCE_DATA") ?? "../shared", Repository);

    /// <summary>A file or folder outside the repository. Skips the calling test where it is missing.</summary>
    public static string PathOf(string relative)
    {
        string path = Path.Combine(Root, relative);
        Assert.SkipUnless(
            Path.Exists(path),
            $"{path} is missing. Set MOHO_REFERENCE_DATA to the folder of reference data."
        );
        return path;
    }

    /// <summary>A table outside the repository. Skips the calling test where it is missing.</summary>
    public static List<Row> Table(string relative) => Row.ReadAll(PathOf(relative));

    /// <summary>A committed table. Every clone has it, so a test that misses it fails and is not skipped.</summary>
    public static string FixturePath(string relative) =>
        Path.Combine(Repository, "tests", "Moho.Tests", "Fixtures", "reference", relative);

    public static List<Row> FixtureTable(string relative) => Row.ReadAll(FixturePath(relative));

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
