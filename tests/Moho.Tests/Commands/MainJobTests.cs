using System.Security.Cryptography;
using MathNet.Numerics.Statistics;
using Moho.Experiments.Simulation;

namespace Moho.Tests.Commands;

public sealed class MainJobTests : IDisposable
{
    private readonly Site _site = new();

    private List<Row> Best =>
        Row.ReadAll(Path.Combine(_site.Output, "crust.csv")).FindAll(row => row["method"] == "best");

    public void Dispose() => _site.Dispose();

    [Fact]
    public void The_demo_finds_its_crusts()
    {
        Assert.Contains("true H", Command.Run("demo", "-o", _site.Output).Output);
        Assert.All(DemoArray.Stations, truth =>
        {
            Row found = Best.Single(row => row["station"] == $"{truth.Id}");
            Assert.Equal(truth.Crust.ThicknessKm, found.Number("h_km"), 1.5);
            Assert.Equal(truth.Crust.Kappa, found.Number("kappa"), 0.04);
        });

        Command.Run("export", _site.Output, "-o", _site.Folder["virtual"], "--what", "virtual", "--subtract-mean");
        Assert.NotEmpty(Directory.GetFiles(_site.Folder["virtual/SY.PLAIN"], "SY.PLAIN.baz*_dist*.T.sac"));
    }

    [Fact]
    public void Kaapvaal_agrees_with_the_literature_better_than_seispy_does()
    {
        Command.Run("run", Shared.PathOf("data/kaapvaal"), "-o", _site.Output, "--vp", "6.5", "--skip", "report");
        double[] differences =
        [
            .. Shared
                .Table("reference/kaapvaal-crust.csv")
                .Join(
                    Best,
                    row => row["station"].Split('.')[^1],
                    row => row["station"].Split('.')[1],
                    (published, ours) => Math.Abs(published.Number("published_h_km") - ours.Number("h_km"))
                ),
        ];
        Assert.InRange(differences.Length, 20, 22);
        Assert.InRange(differences.Median(), 0, 2);
    }

    [Theory]
    [InlineData("chile-pb01", 7, 1)]
    [InlineData("bermuda", 36, 1)]
    [InlineData("ears-z16a", 43, 1)]
    [InlineData("ecuador/records", 719, 8)]
    [InlineData("ecuador/funclab", 719, 8)]
    public void Real_data_run_as_they_are_and_stay_unchanged(string folder, int rfs, int stations)
    {
        string input = Shared.PathOf($"data/{folder}");
        string[] Contents() =>
            [
                .. Directory
                    .GetFiles(input, "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(path => path + Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))),
            ];
        string[] before = Contents();
        Command.Run("run", input, "-o", _site.Output);
        Assert.Equal((rfs, stations), (_site.RfTable.Count, Best.Count));
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void The_tables_begin_with_the_promised_columns()
    {
        _site.Sac(Site.Quake(0));
        Command.Run("run", _site.Input, "-o", _site.Input);
        string Header(string name) => File.ReadLines(Path.Combine(_site.Input, name)).First();
        Assert.StartsWith(
            "station,event_time,distance_deg,back_azimuth_deg,slowness_s_per_km,magnitude,snr,fit_percent,quality,keep,decided_by",
            Header("receiver-functions.csv")
        );
        Assert.StartsWith(
            "station,latitude,longitude,method,h_km,h_error_km,kappa,kappa_error,vp_km_s,rf_count,flags",
            Header("crust.csv")
        );
        Assert.StartsWith("source,station,event_time,reason", Header("skipped.csv"));

        // The survey lies among its own input, and none of its files is taken for one.
        Assert.Contains(
            "1 RF at 1 station from 3 files",
            Command.Run("compute", _site.Input, "-o", _site.Input).Output
        );
    }

    [Theory]
    [InlineData("run missing -o out", "missing does not exist")]
    [InlineData("run . -o out --skp qc", "Unrecognized option '--skp'")]
    [InlineData("run . -o out --skip plots", "one of compute, qc, denoise, hk, anisotropy, invert")]
    [InlineData("run . -o out --partition long", "--partition needs --slurm")]
    [InlineData("hk .", "not a survey folder")]
    [InlineData("export . -o out --format segy", "one of sac, seispy, rf, hdf5")]
    public void Wrong_usage_exits_with_two_and_says_why(string line, string cause) =>
        Assert.Contains(cause, Command.Run(2, line.Split(' ')).Error);

    [Fact]
    public void A_damaged_station_file_is_reported_and_the_others_go_on()
    {
        _site.Sac(Site.Quake(0), [.. Site.Record(Site.Quake(0)), .. Site.Record(Site.Quake(0), "TWO..BH")]);
        _site.Compute();
        File.WriteAllText(Path.Combine(_site.Output, "stations", "XX.ONE.sqlite"), new string('x', 5000));
        Assert.Contains("XX.ONE.sqlite is damaged", Command.Run("run", _site.Input, "-o", _site.Output).Error);
        Assert.Equal("XX.TWO", Assert.Single(Best)["station"]);
    }
}
