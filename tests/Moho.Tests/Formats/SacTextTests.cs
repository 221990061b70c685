using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Moho.Formats;
using static Moho.Tests.Site;

namespace Moho.Tests.Formats;

public sealed class SacTextTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("\n", false)]
    [InlineData("\r\n", true)]
    public void The_text_form_gives_the_rf_of_the_binary(string lineEnd, bool isTrimmed)
    {
        _site.Sac(Quake(0));
        _site.Compute();
        using Site asText = new();
        foreach (string path in Directory.GetFiles(_site.Input))
        {
            var lines = LinesOf(path).Select(line => isTrimmed ? line.TrimEnd() : line);
            asText.Folder.Write($"in/{Path.GetFileName(path)}", string.Join(lineEnd, lines));
        }

        asText.Compute();
        Assert.Equal(Assert.Single(_site.Rfs).Rf.Radial.Samples, Assert.Single(asText.Rfs).Rf.Radial.Samples);
    }

    [Theory]
    [InlineData(5, "where a number belongs")]
    [InlineData(25, "lost its columns")]
    [InlineData(31, "cut short")]
    public void A_missing_line_is_named(int line, string cause)
    {
        List<string> lines = Short();
        lines.RemoveAt(line);
        string path = _site.Folder.Write("a.txt", string.Join('\n', lines));
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => FileContents.Read(path)).Message);
    }

    [Fact]
    public void Unevenly_sampled_data_are_refused()
    {
        List<string> lines = Short();
        lines[21] = "0 1 1 0 0";
        string path = _site.Folder.Write("a.txt", string.Join('\n', [.. lines, .. lines[30..]]));
        Assert.Contains("x-y data", Assert.Throws<BadFileException>(() => FileContents.Read(path)).Message);
    }

    [Fact]
    public void Damaged_text_gives_a_result_or_a_named_error() =>
        ContainerFuzz.Run(Encoding.ASCII.GetBytes(string.Join('\n', Short())), _site.Folder["damaged"], cases: 600);

    /// <summary>In the columns of SAC's manual, with enough digits to lose nothing.</summary>
    private static List<string> LinesOf(string binaryPath)
    {
        static IEnumerable<string> Rows<T>(ReadOnlySpan<byte> bytes, string format, int width)
            where T : struct, IFormattable
        {
            string Cell(T value) => value.ToString(format, CultureInfo.InvariantCulture).PadLeft(width);
            return MemoryMarshal.Cast<byte, T>(bytes).ToArray().Select(Cell).Chunk(5).Select(row => string.Concat(row));
        }

        byte[] bytes = File.ReadAllBytes(binaryPath);
        return
        [
            .. Rows<float>(bytes.AsSpan(0..280), "G9", 15),
            .. Rows<int>(bytes.AsSpan(280..440), "D", 10),
            .. bytes[440..632].Chunk(24).Select(Encoding.ASCII.GetString),
            .. Rows<float>(bytes.AsSpan(632..), "G9", 15),
        ];
    }

    private List<string> Short() => LinesOf(_site.Sac(Channel(Quake(0), "BHZ", fromS: 0, toS: 1), Header(Quake(0))));
}
