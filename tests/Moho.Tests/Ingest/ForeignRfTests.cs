using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

/// <summary>Folders of ready-made RFs as people have them: mixed, mislabelled, or from their own scripts.</summary>
public sealed class ForeignRfTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public void Of_two_gaussians_one_is_used_and_a_setting_chooses()
    {
        for (int i = 0; i < 4; i++)
            Write(new(i, $"a{i}.ri") { Gaussian = 1 });
        for (int i = 2; i < 5; i++)
            Write(new(i, $"b{i}.ri") { Gaussian = 3 });

        Assert.Contains("several Gaussians", _site.Compute().Error);
        Assert.Equal([3.0, 3, 3], _site.Rfs.Select(stored => stored.Rf.GaussianWidth));
        Assert.Equal(["other-gaussian", "other-gaussian"], _site.Skipped.Select(row => row["cause"]));

        _site.Compute("--set", "input.gaussian=1");
        Assert.Equal([1.0, 1, 1, 1], _site.Rfs.Select(stored => stored.Rf.GaussianWidth));
    }

    [Fact]
    public void A_stray_rf_of_the_survey_s_own_gaussian_does_not_displace_the_rest()
    {
        for (int i = 0; i < 6; i++)
            Write(new(i, $"a{i}.ri") { Gaussian = i == 0 ? 2.5 : 1.5 });
        _site.Compute();
        Assert.Equal(5, _site.Rfs.Count);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.56)]
    [InlineData(12)]
    public void The_pulses_overrule_a_wrong_gaussian_and_the_setting_overrules_both(double stated)
    {
        for (int i = 0; i < 3; i++)
            Write(new(i, $"a{i}.ri"), header => header[SacFloat.User0 + 1] = stated);
        Assert.Contains($"state a Gaussian of {stated}", _site.Compute().Error);
        Assert.All(_site.Rfs, stored => Assert.Equal(2.5, stored.Rf.GaussianWidth));

        _site.Compute("--set", "input.gaussian=2.4");
        Assert.Equal([2.4, 2.4, 2.4], _site.Rfs.Select(stored => stored.Rf.GaussianWidth));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-200)]
    public void A_header_that_keeps_the_record_s_clock_gives_the_origin(double oS)
    {
        Write(new(0, "a.ri") { Zero = Quake(0).Origin.AddSeconds(-oS) }, header => header[SacFloat.O] = oS);
        Assert.DoesNotContain("warning", _site.Compute().Error);
        Assert.Equal(Quake(0).Origin, Assert.Single(_site.Rfs).Event.Origin);
    }

    [Fact]
    public void A_catalogue_settles_whether_time_zero_is_dated_at_P()
    {
        Write(new(0, "a.ri"), header => header[SacFloat.O] = 0);
        Write(new(1, "b.ri") { Zero = Quake(1).Origin });
        _site.Catalogue(Quake(0), Quake(1));
        _site.Compute();
        Assert.Equal([Quake(0).Origin, Quake(1).Origin], _site.Rfs.Select(stored => stored.Event.Origin));
    }

    [Theory]
    [InlineData("bin.3.ri")]
    [InlineData("bin.12")]
    [InlineData("ONE_stack.ri")]
    [InlineData("AVG2.eqr")]
    public void A_stack_is_no_earthquake(string name)
    {
        Write(new(0, "pp.0.ri"));
        Write(new(1, name));
        _site.Compute();
        Assert.Single(_site.Rfs);
        Assert.Equal("not-an-rf", Assert.Single(_site.Skipped)["cause"]);
    }

    [Fact]
    public void The_source_of_each_overruled_value_is_shown()
    {
        Write(new(0, "a.ri"), header => (header[SacFloat.User0], header[SacFloat.User0 + 1]) = (0.02, 0.3));
        string output = Command.Run("info", _site.Input).Output;
        Assert.Matches("slowness +iasp91", output);
        Assert.Matches("Gaussian +measured from the pulses", output);
    }

    [Fact]
    public void A_station_may_be_called_like_a_stack()
    {
        Write(new(0, "STK.0.ri"), header => header[SacText.KStNm] = "STK");
        _site.Compute();
        Assert.Single(_site.Rfs);
    }

    [Theory]
    [InlineData("PP")]
    [InlineData("PKIKP")]
    [InlineData("pP")]
    [InlineData("Sdiff")]
    public void Rfs_of_other_phases_are_named(string phase)
    {
        Write(new(0, "a.sac"), header => (header[SacText.KUser0], header[SacText.KUser1]) = ("rf", phase));
        Command.Run(1, "compute", _site.Input, "-o", _site.Output);
        Assert.Equal("other-phase", Assert.Single(_site.Skipped)["cause"]);
    }

    [Theory]
    [InlineData("t3", 1, "x.R.sac", "x.T.sac")]
    [InlineData("b + 10", 111.195, "x_radial.sac", "x_transverse.sac")]
    [InlineData("40", 6371, "x.RRF", "x.TRF")]
    [InlineData("A-5", 1, "x.rfR.SAC", "x.rfT.SAC")]
    public void Settings_say_which_header_holds_what(string p, double kmPerUnit, string radial, string transverse)
    {
        double slowness = 1.02 * Arrival(Quake(0)).Slowness.SecondsPerKm;
        foreach (string name in new[] { radial, transverse })
        {
            Write(
                new(0, name)
                {
                    PAtS = 40,
                    Gaussian = 2,
                    Scale = name == radial ? 1 : 0,
                },
                header =>
                {
                    header[SacFloat.T0 + 3] = 40;
                    header[SacFloat.A] = name == radial ? 45 : 300;
                    header[SacFloat.User0 + 6] = slowness * kmPerUnit;
                    header[SacFloat.User0 + 7] = 2;
                    header[SacText.KCmpNm] = "BHN";
                }
            );
        }

        Printed printed = _site.Compute(
            "--set",
            $"input.p_header={p}",
            "--set",
            "input.slowness_header=user6",
            "--set",
            "input.gaussian_header=user7"
        );
        Assert.DoesNotContain("warning", printed.Error);
        StoredRf stored = Assert.Single(_site.Rfs);
        AssertRight(stored);
        Assert.Equal(slowness, stored.Rf.Ray.Slowness.SecondsPerKm, 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Bare_spikes_and_unit_peaks_come_out_with_unit_area(bool areSpikes)
    {
        Write(new(0, "x.R.sac") { AreSpikes = areSpikes, Scale = Math.Sqrt(Math.PI) / 2.5 });
        Write(new(0, "x.T.sac") { Scale = 0 });
        _site.Compute("--dialect", "custom", "--set", $"input.unit_peak={!areSpikes}");
        AssertRight(Assert.Single(_site.Rfs));
    }

    [Fact]
    public void A_setting_that_names_no_header_is_refused()
    {
        Write(new(0, "x.R.sac"));
        Printed printed = Command.Run(2, "compute", _site.Input, "-o", _site.Output, "--set", "input.p_header=onset");
        Assert.Contains("input.p_header must be", printed.Error);
    }

    [Fact]
    public void Rfs_whose_P_comes_before_its_stated_time_are_named()
    {
        for (int i = 0; i < 3; i++)
            Write(new(i, $"a{i}.ri") { PAtS = -4 });
        Assert.Contains("4 s before P", Command.Run(1, "compute", _site.Input, "-o", _site.Output).Output);
    }

    [Fact]
    public void Two_unlike_rfs_of_one_earthquake_are_reported_and_copies_are_not()
    {
        Write(new(0, "first/a.ri"));
        Write(new(0, "second/a.ri"));
        Assert.DoesNotContain("more than one", _site.Compute().Error);
        Write(new(0, "third/a.ri") { Scale = 0.9 });
        Assert.Contains("more than one", _site.Compute().Error);
    }

    [Fact]
    public void A_back_azimuth_that_does_not_fit_the_coordinates_is_reported()
    {
        Write(new(0, "a.ri"), header => header[SacFloat.Baz] = header[SacFloat.Az]);
        Assert.Contains("does not fit the coordinates", _site.Compute().Error);
    }

    [Theory]
    [InlineData("data/snu/rfs", 17, "2000-08-07T14:33", 2.5)]
    [InlineData("data/mdj", 119, "2001-01-02T07:30:02", 3)]
    [InlineData("data/kul", 4, "18", 2.8)]
    [InlineData("data/oplo/rf-hdf5", 14, "2008-07-23T15:26:20.8", 0.99)]
    public void Real_folders_run_as_they_are(string folder, int count, string firstOrigin, double gaussian)
    {
        Command.Run("compute", Shared.PathOf(folder), "-o", _site.Output);
        Assert.Equal(Enumerable.Repeat(gaussian, count), _site.Rfs.Select(stored => stored.Rf.GaussianWidth));
        Assert.StartsWith(firstOrigin, _site.RfTable[0]["event_time"]);
    }

    [Theory]
    [InlineData("rf-pp/input", "events.max_distance_deg=180", "other-phase")]
    [InlineData("home-made-rfs/a", "input.gaussian=0", "input.p_header")]
    [InlineData("home-made-rfs/b", "input.gaussian=0", "input.p_header")]
    public void Cases_that_cannot_be_used_say_why(string folder, string setting, string words)
    {
        string input = Shared.PathOf($"cases/{folder}");
        Assert.Contains(words, Command.Run(1, "compute", input, "-o", _site.Output, "--set", setting).Output);
    }

    [Theory]
    [InlineData("a", "a", 3)]
    [InlineData("b", "b+30", 6)]
    [InlineData("c", "a", 6)]
    public void Real_home_made_rfs_have_P_at_time_zero(string set, string p, int count)
    {
        string input = Shared.PathOf($"cases/home-made-rfs/{set}");
        Command.Run("compute", input, "-o", _site.Output, "--set", $"input.p_header={p}");
        Assert.Equal(count, _site.Rfs.Count);
        Assert.InRange(_site.Rfs.Average(stored => stored.Rf.RadialRatio().At(0.1)), 0.1, 0.6);
    }

    /// <summary>With the slowness and the Gaussian where Zhu's programs keep them.</summary>
    private void Write(RfFile file, Action<SacHeader>? amend = null)
    {
        const double RateHz = 20;
        Earthquake quake = Quake(file.Number);
        double Shape(double lagS)
        {
            if (file.AreSpikes)
                return Math.Abs(lagS) < 0.5 / RateHz ? 1 : 0;
            return file.Scale * file.Gaussian / Math.Sqrt(Math.PI) * Math.Exp(-Math.Pow(file.Gaussian * lagS, 2));
        }

        double At(double timeS) => Pulses(quake).Sum(pulse => pulse.Height * Shape(timeS - pulse.TimeS));
        double[] samples = [.. Enumerable.Range(0, 1700).Select(i => At(i / RateHz - 10))];
        Instant zero = file.Zero ?? P(quake).AddSeconds(-file.PAtS).RoundedTo(1_000_000);
        Trace trace = new(new(new("XX", "ONE"), "", ""), zero.AddSeconds(file.PAtS - 10), RateHz, samples);
        _site.Sac(trace, Header(quake) with { Reference = zero, Origin = null }, file.Name, header =>
        {
            header[SacFloat.User0] = Arrival(quake).Slowness.SecondsPerKm;
            header[SacFloat.User0 + 1] = file.Gaussian;
            amend?.Invoke(header);
        });
    }

    /// <summary>One RF to be written.</summary>
    private sealed record RfFile(int Number, string Name)
    {
        public double Gaussian { get; init; } = 2.5;
        public double Scale { get; init; } = 1;
        public double PAtS { get; init; }
        public bool AreSpikes { get; init; }

        /// <summary>The date of time zero, if it is not the true one.</summary>
        public Instant? Zero { get; init; }
    }
}
