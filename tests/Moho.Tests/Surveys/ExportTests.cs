using Moho.Formats;
using Moho.Formats.Sac;
using PureHDF;
using static Moho.Tests.Site;

namespace Moho.Tests.Surveys;

public sealed class ExportTests : IDisposable
{
    private readonly Site _site = new();
    private readonly string _export;

    public ExportTests()
    {
        for (int i = 0; i < 3; i++)
            _site.Sac(Quake(i), [.. "ZNE".Select(letter => Channel(Quake(i), $"BH{letter}", toS: i == 1 ? 60 : 120))]);
        _site.Compute();
        _export = _site.Folder["export"];
    }

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("sac")]
    [InlineData("seispy")]
    [InlineData("rf")]
    public void An_export_reads_back_as_the_same_rfs(string format)
    {
        var before = _site.Rfs;
        Command.Run("export", _site.Output, "-o", _export, "--format", format);
        Directory.Delete(_site.Output, recursive: true);
        Command.Run("compute", _export, "-o", _site.Output, "--set", "input.gaussian=2.5");
        Assert.Empty(_site.Skipped);
        Assert.Equal(3, _site.Rfs.Count);
        foreach (var (old, back) in before.Zip(_site.Rfs))
        {
            Assert.Equal(0, back.Event.Origin.SecondsSince(old.Event.Origin), 0.5);
            Assert.Equal(old.Rf.Ray.Slowness.SecondsPerKm, back.Rf.Ray.Slowness.SecondsPerKm, 1e-7);
            Assert.All(old.Rf.Radial.Samples.Zip(back.Rf.Radial.Samples), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-5)
            );
        }
    }

    [Fact]
    public void Sac_files_have_p_at_zero_and_their_ray()
    {
        Command.Run("export", _site.Output, "-o", _export);
        using InputFile file = new(Path.Combine(_export, "XX.ONE", "XX.ONE.20200314T063015.T.sac"));
        SacHeader header = SacReader.ReadHeader(file);
        Assert.Equal((-10, 0, "RFT"), (header[SacFloat.B]!.Value, header[SacFloat.A]!.Value, header[SacText.KCmpNm]));
        Assert.Equal(40, header[SacFloat.Baz]!.Value, 1e-3);
        Assert.Equal(40, header[SacFloat.GcArc]!.Value, 1e-3);
    }

    [Fact]
    public void Hdf5_has_a_row_for_each_rf()
    {
        Command.Run("export", _site.Output, "-o", _export + ".h5", "--format", "hdf5");
        using var file = H5File.OpenRead(_export + ".h5");
        Assert.Equal(_site.Rfs[2].Rf.Radial.Samples, file.Dataset("XX.ONE/radial").Read<float[]>()[^1101..]);
        Assert.Equal(
            _site.Rfs.Select(rf => rf.Rf.Ray.BackAzimuthDeg),
            file.Dataset("XX.ONE/back_azimuth_deg").Read<double[]>()
        );
    }

    [Fact]
    public void A_second_export_drops_what_was_rejected_and_spares_other_files()
    {
        Command.Run("export", _site.Output, "-o", _export);
        string mine = _site.Folder.Write("export/XX.ONE/mine.sac", "");
        _site.Compute(
            "--labels",
            _site.Folder.Write("labels.csv", $"station,event_time,keep\nXX.ONE,{Quake(0).Origin},false")
        );
        Command.Run("export", _site.Output, "-o", _export);
        Assert.Equal(5, Directory.GetFiles(Path.GetDirectoryName(mine)!, "*.sac").Length);

        string foreign = _site.Folder.Write("export/XX.ONE/XX.ONEfinallist.dat", "weeks of clicking");
        Assert.Contains(
            "no export wrote it",
            Command.Run(2, "export", _site.Output, "-o", _export, "--format", "seispy").Error
        );
        Assert.Equal("weeks of clicking", File.ReadAllText(foreign));
    }

    [Fact]
    public void Bins_need_the_denoiser_to_have_run() =>
        Assert.Contains(
            "moho denoise makes them",
            Command.Run(1, "export", _site.Output, "-o", _export, "--what", "virtual").Error
        );
}
