using Moho.Cli;
using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;

namespace Moho.Tests.Surveys;

/// <summary>Two stations over the reference's lid, recorded around S and run once.</summary>
public sealed class SSurvey : IDisposable
{
    public SSurvey()
    {
        string model = Shared.FixturePath("s-rf/lab.model.csv");
        Command.Run(
            "synth",
            "records",
            "--phase",
            "S",
            "--model",
            model,
            "--stations",
            "2",
            "--events",
            "50",
            "--sample-rate",
            "5",
            "-o",
            Folder["sim"]
        );
        Printed = Command.Run("run", Records, "-o", Survey, "--phase", "S");
    }

    public string Records => Folder["sim/records"];

    public string Survey => Folder["s"];

    internal TempFolder Folder { get; } = new();

    internal Printed Printed { get; }

    public void Dispose() => Folder.Dispose();
}

/// <summary>The main job on S records.</summary>
public sealed class SSurveyTests(SSurvey s) : IClassFixture<SSurvey>
{
    [Fact]
    public void The_Moho_and_the_drop_are_found_at_each_station_and_in_the_image()
    {
        List<Row> stations = Row.ReadAll(s.Folder["s/lithosphere.csv"]);
        Assert.Equal(2, stations.Count);
        Assert.All(stations, row =>
        {
            Assert.Equal(35, row.Number("moho_depth_km"), 3.0);
            Assert.Equal(100, row.Number("drop_depth_km"), 8.0);
            Assert.True(row.Number("moho_amplitude") > 0 && row.Number("drop_amplitude") < 0);
        });

        List<Row> bins = Row.ReadAll(s.Folder["s/image/moho.csv"]);
        Assert.Contains(bins, row => row["depth_km"] != "" && Math.Abs(row.Number("depth_km") - 35) < 3);
        Assert.Contains(bins, row => row["drop_depth_km"] != "" && Math.Abs(row.Number("drop_depth_km") - 100) < 8);
        Assert.EndsWith("rf_count,sp", File.ReadLines(s.Folder["s/image/section.csv"]).First());
    }

    [Fact]
    public void What_has_no_meaning_for_S_says_so()
    {
        Assert.Contains("no meaning for S: hk, anisotropy", s.Printed.Error);
        Assert.Contains("no virtual RFs", s.Printed.Output);
        Assert.Empty(Row.ReadAll(s.Folder["s/crust.csv"]));
        Assert.All(Directory.GetFiles(s.Folder["s/report/stations"]), page =>
            Assert.DoesNotContain("moho hk", File.ReadAllText(page))
        );
        Assert.Contains("is for P receiver functions", Command.Run(ExitCode.WrongUsage, "hk", s.Survey).Error);
        Assert.Contains(
            "--model default-s",
            Command.Run(ExitCode.WrongUsage, "qc", s.Survey, "--model", "default").Error
        );
        Assert.Contains(
            "no meaning for S",
            Command.Run(ExitCode.WrongUsage, "evaluate", "hk", s.Survey, "--halves").Error
        );

        string page = File.ReadAllText(s.Folder["s/report/stations/SY.S001.html"]);
        Assert.Contains("Time before S", page);
        Assert.DoesNotContain("after P", page);
    }

    [Fact]
    public void A_survey_holds_one_phase()
    {
        string before = File.ReadAllText(s.Folder["s/moho.toml"]);
        Assert.Contains(
            "holds S receiver functions",
            Command.Run(ExitCode.WrongUsage, "run", s.Records, "-o", s.Survey, "--phase", "P").Error
        );
        Assert.Equal(before, File.ReadAllText(s.Folder["s/moho.toml"]));
        Assert.Contains("up to date", Command.Run("run", s.Records, "-o", s.Survey).Error);
    }

    [Theory]
    [InlineData("sac", 1)]
    [InlineData("seispy", 1)]
    [InlineData("rf", -1)]
    public void An_export_has_its_program_s_sign_and_comes_back_the_same(string format, int sign)
    {
        using TempFolder folder = new();
        Command.Run("export", s.Survey, "-o", folder["out"], "--format", format);
        string[] files = Directory.GetFiles(folder["out"], "*L.sac", SearchOption.AllDirectories);
        double atMoho = files
            .Select(path => FileContents.Read(path)!.Traces[0].Read())
            .Average(trace => trace.Samples[(int)(44.8 * trace.SampleRateHz)]);
        Assert.Equal(sign, Math.Sign(atMoho));

        Command.Run("run", folder["out"], "-o", folder["back"], "--phase", "S", "--skip", "qc,denoise,image,report");
        foreach (
            var (own, back) in Row.ReadAll(s.Folder["s/lithosphere.csv"])
                .Zip(Row.ReadAll(folder["back/lithosphere.csv"]))
        )
        {
            Assert.All(["rf_count", "moho_amplitude", "drop_amplitude"], column =>
                Assert.Equal(own.Number(column), back.Number(column), 0.001)
            );
        }
        Assert.Contains("--phase S", Command.Run(ExitCode.Failed, "compute", folder["out"], "-o", folder["p"]).Output);
    }

    [Theory]
    [InlineData("iterative")]
    [InlineData("water-level")]
    [InlineData("multitaper")]
    public void The_side_lobe_of_a_clean_Moho_is_no_drop(string method)
    {
        using TempFolder folder = new();
        string model = folder.Write(
            "crust.csv",
            "thickness_km,vp_km_s,vs_km_s,density_g_cm3\n35,6.3,3.6,2.8\n0,8.04,4.47,3.3\n"
        );
        Command.Run(
            "synth",
            "records",
            "--phase",
            "S",
            "--model",
            model,
            "--clean",
            "--stations",
            "1",
            "--events",
            "30",
            "--sample-rate",
            "5",
            "-o",
            folder["sim"]
        );
        Command.Run(
            "run",
            folder["sim/records"],
            "-o",
            folder["s"],
            "--phase",
            "S",
            "--set",
            $"deconvolution.method={method}",
            "--set",
            "records.low_hz=0.04",
            "--skip",
            "qc,denoise,image,report"
        );

        Row station = Assert.Single(Row.ReadAll(folder["s/lithosphere.csv"]));
        Assert.Equal(35, station.Number("moho_depth_km"), 2.5);
        Assert.Equal("", station["drop_depth_km"]);
    }

    [Theory]
    [InlineData(70, 30, null)]
    [InlineData(50, 30, "too flat")]
    [InlineData(70, 500, "sPPP")]
    [InlineData(84.9, 250, "SKS arrives")]
    [InlineData(87, 10, "after SKS")]
    [InlineData(100, 10, null)]
    public void Earthquakes_with_other_phases_in_the_window_are_refused(
        double distanceDeg,
        double depthKm,
        string? reason
    )
    {
        EventFilter filter = new(
            EventSettings.ForS with
            {
                MaxDistanceDeg = 120,
            },
            IncidentPhase.S,
            TravelTimes.Standard("iasp91")
        );
        Skipped? refusal = filter.Refusal(distanceDeg, depthKm);
        Assert.Equal(reason is null, refusal is null);
        Assert.Contains(reason ?? "", refusal?.Reason ?? "");
    }

    [Fact]
    public void The_phase_brings_its_defaults_and_leaves_the_user_s_values()
    {
        using TempFolder folder = new();
        string path = folder.Write(
            "own.toml",
            "[events]\nmin_distance_deg = 30\n[records]\nlow_hz = 0.03\nphase = \"S\"\n"
        );
        MohoSettings read = SettingsFile.Read(path, new MohoSettings().Set("deconvolution.max_spikes=77"));
        Assert.Equal(
            (30, 85, 0.03, 1, 77),
            (
                read.Events.MinDistanceDeg,
                read.Events.MaxDistanceDeg,
                read.Records.LowHz,
                read.Deconvolution.Gaussian,
                read.Deconvolution.MaxSpikes
            )
        );
        Assert.Equal(
            SettingsFile.Format(new()),
            SettingsFile.Format(PhaseDefaults.For(IncidentPhase.S).WithPhase(IncidentPhase.P))
        );
    }

    [Fact]
    public void Kaapvaal_has_its_Moho_five_seconds_before_S()
    {
        using TempFolder folder = new();
        Command.Run(
            "run",
            Shared.PathOf("data/kaapvaal-s"),
            "-o",
            folder["s"],
            "--phase",
            "S",
            "--skip",
            "denoise,report"
        );
        Row peak = Row.ReadAll(folder["s/stacks.csv"])
            .Where(row => row["station"] == "all")
            .MaxBy(row => row.Number("amplitude"))!;
        Assert.Equal(5, peak.Number("time_s"), 0.4);

        List<Row> picked = Row.ReadAll(folder["s/image/moho-map.csv"]).FindAll(row => row["depth_km"] != "");
        Assert.InRange(picked.Count, 30, 1000);
        Assert.InRange(picked.Average(row => row.Number("depth_km")), 33, 41);
    }
}
