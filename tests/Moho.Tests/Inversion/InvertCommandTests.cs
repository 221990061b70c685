using Moho.Tests.Reports;
using Moho.Workflow.Pipeline;

namespace Moho.Tests.Inversion;

/// <summary>The stations' crusts have a Vp of 6.3 km/s and a κ of 1.75.</summary>
public sealed class InvertCommandTests : IDisposable
{
    private static readonly string[] Brief = ["--set", "invert.max_steps=20000"];

    private readonly TestSurvey _test = new();

    private List<Row> Summary => Row.ReadAll(Path.Combine(_test.Survey.Folder, "profiles.csv"));

    public void Dispose() => _test.Dispose();

    [Fact]
    public void A_profile_goes_into_the_tables_the_report_and_the_image()
    {
        _test.With("XX.A", 16).Run("hk");
        Assert.Contains("Run moho invert first", _test.Run(2, "image", "--velocities", "inverted"));
        _test.Run("invert", "--dispersion", Dispersion(), "--set", "invert.max_steps=400000");
        _test.Run("image", "--velocities", "inverted");
        _test.Run("report");

        Assert.StartsWith(
            "depth_km,vs_km_s,vs_low_km_s,vs_high_km_s,interface_probability",
            File.ReadAllText(ProfileOf("XX.A"))
        );
        Assert.Equal(
            3.6,
            Row.ReadAll(ProfileOf("XX.A")).Single(row => row["depth_km"] == "15.25").Number("vs_km_s"),
            0.1
        );
        Assert.Equal(35, Assert.Single(Summary).Number("moho_km"), 1.0);
        Assert.Equal(35, Row.ReadAll(Path.Combine(_test.Survey.ImageFolder, "moho.csv"))[0].Number("depth_km"), 1.5);

        string pages = string.Concat(
            Directory
                .GetFiles(_test.Survey.ReportFolder, "*.html", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        foreach (
            string figure in new[]
            {
                "profile-vs",
                "profile-interfaces",
                "profile-rf-fit",
                "profile-dispersion-fit",
                "median-profiles",
            }
        )
        {
            Assert.Contains($"<figure id=\"{figure}\"", pages);
        }
        Assert.Contains("Bodin et al., 2012", pages);

        Assert.Contains("moho invert", _test.Run("hk", "--vp", "6.6"));
        Assert.False(File.Exists(ProfileOf("XX.A")));
        Assert.Empty(Summary);
    }

    [Fact]
    public void Threads_change_nothing_and_only_an_outdated_station_is_inverted_again()
    {
        using TestSurvey twin = new();
        _test.With("XX.A", 8).With("XX.B", 8, hKm: 45);
        twin.With("XX.A", 8).With("XX.B", 8, hKm: 45);
        Assert.Contains("not converged at XX.A, XX.B", _test.Run("invert", Brief));
        Command.Run(["invert", twin.Survey.Folder, "--threads", "2", .. Brief]);
        Assert.Equal(
            File.ReadAllText(ProfileOf("XX.B")),
            File.ReadAllText(Path.Combine(twin.Survey.ProfilesFolder, "XX.B.csv"))
        );
        Assert.Equal("not-converged;no-dispersion;few-rfs", Summary[0]["flags"]);

        DateTime written = File.GetLastWriteTimeUtc(_test.Survey.PathOf(new("XX", "A")));
        _test.Run("invert", "--set", "stations.XX.B.ice_km=2");
        Assert.Equal(written, File.GetLastWriteTimeUtc(_test.Survey.PathOf(new("XX", "A"))));
        Assert.Equal(["0", "2"], Summary.Select(row => row["ice_km"]));
        Assert.Equal(1.95, Row.ReadAll(ProfileOf("XX.B"))[0].Number("vs_high_km_s"));
    }

    /// <summary>A station's only RF is kept, and one without any has none.</summary>
    [Fact]
    public void Each_station_is_inverted_with_what_it_has()
    {
        _test.With("XX.A", 1).With("XX.B", 0).With("XX.C", 0);
        using (StationResults station = SurveyResults.Of(_test.Survey).Open(new("XX", "A")))
            station.Store.SaveRfs(new(new(new(30, 90), ElevationM: -2500), [], [], []));
        File.WriteAllText(_test["own.csv"], "station,period_s,love_group_km_s\nB,10,3.3\nB,30,3.6\nD,10,3.3\n");
        string warnings = _test.Run("invert", ["--dispersion", _test["own.csv"], .. Brief]);

        Assert.Contains("There is no profile at XX.C: no RF is kept.", warnings);
        Assert.Contains("stations that the survey lacks: D.", warnings);
        Assert.Equal(["2.5", "0"], Summary.Select(row => row["water_km"]));
        Assert.Contains("no-dispersion;few-rfs", Summary[0]["flags"]);
        Assert.Contains("no-rfs", Summary[1]["flags"]);
        _test.Run("report");
    }

    [Fact]
    public void Wrong_dispersion_is_refused_before_anything_is_stored()
    {
        _test.With("XX.A", 4);
        File.WriteAllText(_test["slow.csv"], "period_s,rayleigh_phase_km_s\n10,3200\n");
        Assert.Contains("slow.csv: Line 2", _test.Run(2, "invert", "--dispersion", _test["slow.csv"]));
        Assert.Contains("which is no file", _test.Run(2, "invert", "--dispersion", _test["absent.csv"]));
        Assert.Contains(
            "no period within",
            _test.Run(2, "invert", "--dispersion", Dispersion(), "--set", "invert.max_period_s=2")
        );
        Assert.Contains("dispersion = \"none\"", File.ReadAllText(_test.Survey.SettingsPath));
    }

    [Fact]
    public void The_main_job_inverts_only_when_asked_here_and_on_Slurm()
    {
        using Site site = new();
        site.Sac(Site.Quake(0));
        string[] job =
        [
            "run",
            site.Input,
            "-o",
            site.Output,
            "--model",
            "rules",
            "--skip",
            "qc,denoise,hk,image,report",
            .. Brief,
        ];
        string table = Path.Combine(site.Output, "profiles.csv");

        // With nothing on the path, no installed Slurm is asked for its limits.
        string Scripts(params string[] options) =>
            Command
                .Start(Command.Program, [.. job, .. options, "--slurm", "--dry-run"], [("PATH", site.Input)])
                .Finish()
                .Output;

        Assert.DoesNotContain("--with", Scripts());
        Assert.Contains("--with invert", Scripts("--dispersion", Dispersion()));
        Assert.Contains("It is one of invert", Command.Run(2, [.. job, "--with", "hk"]).Error);
        Command.Run(job);
        Assert.False(File.Exists(table));
        Command.Run([.. job, "--with", "invert"]);
        Assert.Single(Row.ReadAll(table));
    }

    private string ProfileOf(string station) => Path.Combine(_test.Survey.ProfilesFolder, station + ".csv");

    private string Dispersion()
    {
        File.WriteAllText(
            _test["model.csv"],
            "thickness_km,vp_km_s,vs_km_s,density_g_cm3\n35,6.3,3.6,2.8\n0,8.04,4.47,3.3\n"
        );
        Printed curves = Command.Run(
            "synth",
            "dispersion",
            _test["model.csv"],
            "--periods",
            "8,12,18,25,35",
            "--spherical"
        );
        File.WriteAllText(_test["curves.csv"], curves.Output);
        return _test["curves.csv"];
    }
}
