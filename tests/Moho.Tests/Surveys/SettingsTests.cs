using Moho.Workflow.Settings;

namespace Moho.Tests.Surveys;

public sealed class SettingsTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("hk.vp=6.5", "Did you mean hk.vp_km_s?")]
    [InlineData("deconvolution.gausian=1", "Did you mean deconvolution.gaussian?")]
    [InlineData("records.min_distance_deg=25", "Did you mean events.min_distance_deg?")]
    [InlineData("deconvolution.method=wiener", "one of iterative, water-level, multitaper")]
    [InlineData("hk.vp_km_s=6500", "must be from")]
    [InlineData("records.low_hz=3", "must be below records.high_hz")]
    public void A_wrong_setting_is_a_usage_error_that_shows_the_way_out(string assignment, string advice)
    {
        Assert.Contains(advice, Command.Run(2, "run", _site.Input, "-o", _site.Output, "--set", assignment).Error);
        Assert.False(Directory.Exists(_site.Output));
    }

    [Theory]
    [InlineData("gong2022")]
    [InlineData("deeprfqc")]
    [InlineData("symae")]
    public void Each_preset_survives_its_file_and_gives_rfs(string preset)
    {
        Command.Run("init", "--preset", preset, "-o", _site.Folder["moho.toml"]);
        Assert.Equal(
            SettingsFile.Format(new MohoSettings().WithPreset(preset)),
            SettingsFile.Format(SettingsFile.Read(_site.Folder["moho.toml"], new()))
        );
        _site.Sac(Site.Quake(0));
        _site.Compute("--config", _site.Folder["moho.toml"]);
        var radial = Assert.Single(_site.Rfs).Rf.Radial;
        Assert.Equal(0, radial.TimeOf(Array.IndexOf(radial.Samples, radial.Samples.Max())), 0.21);
    }

    [Fact]
    public void A_survey_remembers_its_settings_and_a_station_can_have_its_own()
    {
        _site.Sac(Site.Quake(0), [.. Site.Record(Site.Quake(0)), .. Site.Record(Site.Quake(0), "TWO..BH")]);
        _site.Compute(
            "--config",
            _site.Folder.Write("own.toml", "\uFEFF[HK]\r\nvp_km_s = 6.1\r\n[stations.\"XX.TWO\"]\r\nvp_km_s = 6.7\r\n")
        );
        Command.Run("hk", _site.Output);
        Assert.Equal(
            [6.1, 6.7],
            Row.ReadAll(Path.Combine(_site.Output, "crust.csv"))
                .Where(row => row["method"] == "best")
                .Select(row => row.Number("vp_km_s"))
        );
    }
}
