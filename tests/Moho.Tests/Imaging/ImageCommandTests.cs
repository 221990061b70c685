using System.Buffers.Binary;
using Moho.Formats.NetCdf;
using Moho.Seismology.Earth;
using Moho.Tests.Reports;
using Moho.Workflow.Pipeline;

namespace Moho.Tests.Imaging;

/// <summary>The stations' crusts have a Vp of 6.3 km/s and a κ of 1.75.</summary>
public sealed class ImageCommandTests : IDisposable
{
    private const int Rfs = 16;

    private readonly TestSurvey _test = new();

    private string Overview => File.ReadAllText(_test.InReport("index.html"));

    public void Dispose() => _test.Dispose();

    [Fact]
    public void A_station_alone_gets_a_stack_whose_depths_are_below_sea_level()
    {
        _test.With("XX.A", Rfs, hKm: 60);
        using (StationResults station = SurveyResults.Of(_test.Survey).Open(new("XX", "A")))
            station.Store.SaveRfs(new(new(new(30, 90), ElevationM: 4300, SensorDepthM: 100), [], [], []));
        _test.Run("hk");
        _test.Run("image");
        _test.Run("report");

        Assert.Equal(55.8, Assert.Single(Table("moho.csv")).Number("depth_km"), 0.5);
        Row[] known = [.. Table("section.csv").Where(row => row["amplitude"] != "")];
        Assert.Equal(-4, known[0].Number("depth_km"));
        Assert.Contains("Stacks in depth", Overview);
        Assert.StartsWith(
            "distance_km,latitude,longitude,depth_km,amplitude,amplitude_error,rf_count,",
            File.ReadAllText(PathOf("section.csv"))
        );
        Assert.StartsWith(
            "distance_km,latitude,longitude,depth_km,depth_error_km,",
            File.ReadAllText(PathOf("moho.csv"))
        );
    }

    [Fact]
    public void The_image_follows_the_survey_s_speeds_and_goes_when_they_change()
    {
        Line(35, 35, 35);
        _test.Run("hk");
        _test.Run("image");
        _test.Run("report");
        Assert.All(Table("moho.csv"), pick => Assert.Equal(35, pick.Number("depth_km"), 0.5));
        Assert.Contains("<figure id=\"image\"", Overview);
        Assert.Contains("common conversion point (Dueker and Sheehan, 1997)", Overview);
        string notes = Path.Combine(_test.Survey.ImageFolder, "notes.csv");
        File.WriteAllText(notes, "the user's own");

        Assert.Contains("moho image", _test.Run("hk", "--vp", "6.8"));
        Assert.Equal([notes], Directory.GetFiles(_test.Survey.ImageFolder));

        _test.Run("image");
        double hKm = Row.ReadAll(_test.Survey.CrustTablePath)[0].Number("h_km");
        Assert.InRange(hKm, 37, 40);
        Assert.Equal(hKm, Table("moho.csv")[0].Number("depth_km"), 0.5);
    }

    [Theory]
    [InlineData("model.nd", "0 6.3 3.6 2.7\n60 6.3 3.6 2.7\n")]
    [InlineData("profile.csv", "depth_km,vp_km_s,vs_km_s\n0,6.3,3.6\n60,6.3,3.6\n")]
    [InlineData("stations.csv", "Station;Depth;Vp;Vs\nXX.S0;60;6,3;3,6\nS1;60;6,3;3,6\n")]
    [InlineData(
        "grid.csv",
        "lat,lon,depth,vp,vs\n9,19,60,6.3,3.6\n9,21,60,6.3,3.6\n11,19,60,6.3,3.6\n11,21,60,6.3,3.6\n"
    )]
    public void Speeds_come_from_a_model_a_table_of_stations_or_a_grid(string name, string text)
    {
        Line(50, 50);
        File.WriteAllText(_test[name], text);

        Assert.DoesNotContain("warning", _test.Run("image", "--velocities", _test[name]));
        Assert.All(Table("moho.csv"), pick => Assert.Equal(50, pick.Number("depth_km"), 0.5));
    }

    [Fact]
    public void A_station_that_the_table_of_speeds_lacks_is_named_and_still_imaged()
    {
        Line(35, 35);
        File.WriteAllText(_test["speeds.csv"], "station,depth_km,vp_km_s,vs_km_s\nXX.S0,60,6.3,3.6\n");

        Assert.Contains("no speeds for XX.S1, so iasp91", _test.Run("image", "--velocities", _test["speeds.csv"]));
        Assert.NotEqual("", Table("moho.csv")[^1]["depth_km"]);
    }

    [Theory]
    [InlineData("depth,vp,vs\n0,6300,3600\n", "Speeds are in km/s")]
    [InlineData("depth,vp,vs\n0,6.3,fast\n", "Line 2")]
    [InlineData("lat,lon,depth,vp,vs\n9,19,0,6,3\n11,21,0,6,3\n", "at only 2 places")]
    [InlineData("a letter", "no rows of depth, Vp and Vs")]
    public void A_wrong_file_of_speeds_is_refused_with_its_fault(string text, string message)
    {
        File.WriteAllText(_test["speeds.csv"], text);
        string error = _test.With("XX.A", 1).Run(2, "image", "--velocities", _test["speeds.csv"]);

        Assert.Contains("speeds.csv", error);
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData("--profile", "10,20,11", "ccp.profile must be two different places")]
    [InlineData("--profile", "10,20,-10,-160", "not antipodes")]
    [InlineData("--velocities", "iasp19", "neither a file nor one of survey, inverted, iasp91")]
    [InlineData("--set", "ccp.moho_range_km=50,30", "the shallower first")]
    [InlineData("--set", "ccp.bin_spacing_km=0.0001", "the limit is 2,000,000")]
    public void A_wrong_request_is_refused_and_not_remembered(string option, string value, string message)
    {
        Line(35, 35);
        string before = File.ReadAllText(_test.Survey.SettingsPath);

        Assert.Contains(message, _test.Run(2, "image", option, value));
        Assert.Equal(before, File.ReadAllText(_test.Survey.SettingsPath));
    }

    [Fact]
    public void A_line_that_misses_the_array_says_so_and_the_report_goes_on()
    {
        Line(35, 35);

        Assert.Contains("no kept RF falls in its bins", _test.Run(1, "image", "--profile", "50,50,51,51"));
        _test.Run("report");
        Assert.DoesNotContain("<figure id=\"image\"", Overview);
    }

    [Fact]
    public void A_scattered_array_across_the_date_line_gets_a_volume_and_a_map_of_the_Moho()
    {
        for (int i = 0; i < 9; i++)
        {
            _test.With(
                $"XX.S{i}",
                Rfs,
                hKm: 30 + 5 * (i % 3),
                new Position(-17 + 0.4 * (i / 3), Math.IEEERemainder(179.6 + 0.4 * (i % 3), 360))
            );
        }
        _test.Run("hk");
        _test.Run("image", "--set", "ccp.bin_radius_km=20");
        _test.Run("report");

        List<Row> map = Table("moho-map.csv");
        double MohoAt(Position place) =>
            map.MinBy(row => place.DistanceDegTo(new(row.Number("latitude"), row.Number("longitude"))))!
                .Number("depth_km");

        Assert.Equal(30, MohoAt(new(-17, 179.6)), 0.7);
        Assert.Equal(40, MohoAt(new(-16.2, -179.6)), 0.7);
        Assert.InRange(map.Max(row => row.Number("longitude")) - map.Min(row => row.Number("longitude")), 0.8, 2.5);
        Assert.Contains("<figure id=\"map-moho\"", Overview);

        // The file ends with the map of depths and then that of errors, each from west to east and south to north.
        byte[] file = File.ReadAllBytes(PathOf("volume.nc"));
        foreach (var (bin, row) in map.Index())
        {
            float stored = BinaryPrimitives.ReadSingleBigEndian(file.AsSpan(file.Length - 4 * (2 * map.Count - bin)));
            Assert.Equal(row["depth_km"] == "" ? double.NaN : row.Number("depth_km"), stored, 0.006);
        }
    }

    [Fact]
    public void NetCdf_is_written_as_its_specification_lays_it_out()
    {
        using MemoryStream file = new();
        NetCdfWriter.Write(file, [], [new("x", ["x"], new float[] { 1, -2 }, [("units", "km")])]);

        string[] words =
        [
            "43444601 00000000", // CDF 1, with no records
            "0000000A 00000001 00000001 78000000 00000002", // one dimension: x, of length 2
            "00000000 00000000", // no attributes of the file
            "0000000B 00000001 00000001 78000000 00000001 00000000", // one variable: x, along dimension 0
            "0000000C 00000001 00000005 756E6974 73000000 00000002 00000002 6B6D0000", // units = "km"
            "00000005 00000008 00000068", // floats: 8 bytes, from byte 104
            "3F800000 C0000000",
        ];
        Assert.Equal(string.Concat(words).Replace(" ", ""), Convert.ToHexString(file.ToArray()));
    }

    [Fact]
    public void Virtual_RFs_are_imaged_with_errors_no_smaller_than_those_of_the_kept_ones()
    {
        _test.With("XX.A", 30);
        _test.Run("image");
        Row ofKept = Table("moho.csv")[0];
        Assert.Contains("1 station with no virtual RFs", _test.Run("image", "--set", "image.input=virtual"));
        string withoutDenoising = File.ReadAllText(PathOf("section.csv"));

        _test.Run("denoise", "--set", "denoise.rfs=kept", "--set", "denoise.adapt=false");
        Assert.DoesNotContain("no virtual RFs", _test.Run("image"));
        Assert.NotEqual(withoutDenoising, File.ReadAllText(PathOf("section.csv")));
        Row ofVirtual = Table("moho.csv")[0];
        Assert.Equal(ofKept.Number("depth_km"), ofVirtual.Number("depth_km"), 0.5);
        Assert.InRange(ofVirtual.Number("depth_error_km"), ofKept.Number("depth_error_km"), 1);
    }

    /// <summary>Stations 11 km apart.</summary>
    private void Line(params double[] thicknessesKm)
    {
        foreach (var (i, hKm) in thicknessesKm.Index())
            _test.With($"XX.S{i}", Rfs, hKm, new Position(10, 20 + 0.1 * i));
    }

    private string PathOf(string name) => Path.Combine(_test.Survey.ImageFolder, name);

    private List<Row> Table(string name) => Row.ReadAll(PathOf(name));
}
