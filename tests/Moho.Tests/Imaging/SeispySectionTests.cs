using System.Formats.Tar;
using System.IO.Compression;
using MathNet.Numerics.Statistics;

namespace Moho.Tests.Imaging;

/// <summary>384 simulated RFs over a step in the Moho, and the sections that seispy makes of them.</summary>
public sealed class SeispySectionTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_section_is_seispy_s_and_the_picked_Moho_is_the_true_one()
    {
        using FileStream packed = File.OpenRead(Shared.PathOf("reference/ccp/rfs.tar.gz"));
        using GZipStream tar = new(packed, CompressionMode.Decompress);
        TarFile.ExtractToDirectory(tar, _folder.Path, overwriteFiles: false);
        Row line = Shared.Table("reference/ccp/line.csv")[0];
        string[] ends = ["start_latitude_deg", "start_longitude_deg", "end_latitude_deg", "end_longitude_deg"];
        Command.Run("compute", _folder["rfs"], "-o", _folder["survey"], "--threads", "1");

        Image("--profile", string.Join(',', ends.Select(end => line[end])), "--velocities", "iasp91");
        AssertTrueMoho(line);

        string[] asSeispy =
        [
            "ccp.bin_size=fixed",
            "ccp.scaling=peak",
            $"ccp.bin_spacing_km={line["bin_spacing_km"]}",
            $"ccp.bin_radius_km={line["bin_radius_km"]}",
            $"ccp.half_width_km={line["station_half_width_km"]}",
        ];
        foreach (var (shape, file) in new[] { ("circle", "profile-circle.csv"), ("rectangle", "profile-rect.csv") })
        {
            Image([.. asSeispy.Append($"ccp.bin_shape={shape}").SelectMany(setting => new[] { "--set", setting })]);
            AssertSameSection(Shared.Table($"reference/ccp/{file}"));
            AssertTrueMoho(line);
        }
    }

    private static void Note(string figure) => TestContext.Current.TestOutputHelper!.WriteLine(figure);

    private void Image(params string[] options) =>
        Command.Run(["image", _folder["survey"], "--threads", "1", .. options]);

    private void AssertSameSection(List<Row> seispy)
    {
        static (double, double) Cell(Row row) => (row.Number("distance_km"), row.Number("depth_km"));
        static bool IsKnown(Row row) => row["amplitude"] is not ("" or "nan");

        var own = Row.ReadAll(_folder["survey/image/section.csv"]).ToDictionary(Cell);
        Row[] inBoth = [.. seispy.Where(row => IsKnown(row) && IsKnown(own[Cell(row)]))];
        Assert.InRange(inBoth.Length, 0.99 * seispy.Count(IsKnown), seispy.Count);

        // Direct P alone would make any two sections alike.
        foreach (double topKm in (double[])[0, 10])
        {
            Row[] rows = [.. inBoth.Where(row => row.Number("depth_km") >= topKm)];
            double correlation = Correlation.Pearson(
                rows.Select(row => row.Number("amplitude")),
                rows.Select(row => own[Cell(row)].Number("amplitude"))
            );
            Note($"From {topKm} km down the sections correlate at {correlation:0.0000}.");
            Assert.InRange(correlation, 0.98, 1);
        }
        Assert.InRange(
            inBoth.Average(row => Math.Abs(row.Number("amplitude") - own[Cell(row)].Number("amplitude"))),
            0,
            0.005
        );
    }

    private void AssertTrueMoho(Row line)
    {
        double stepKm = line.Number("step_at_km");
        double MissKm(Row pick) =>
            Math.Abs(
                pick.Number("depth_km")
                    - line.Number(pick.Number("distance_km") < stepKm ? "moho_before_km" : "moho_after_km")
            );

        Row[] picks =
        [
            .. Row.ReadAll(_folder["survey/image/moho.csv"])
                .Where(row => Math.Abs(row.Number("distance_km") - stepKm) >= 15),
        ];
        Assert.All(picks, pick => Assert.NotEqual("", pick["depth_km"]));
        Note($"The {picks.Length} picks are within {picks.Max(MissKm):0.00} km.");
        Assert.InRange(picks.Max(MissKm), 0, 1);
    }
}
