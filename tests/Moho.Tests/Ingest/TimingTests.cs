using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

/// <summary>Wrong times, depths and picks, broken clocks, filled gaps, and copies that disagree.</summary>
public sealed class TimingTests : IDisposable
{
    private readonly Site _site = new();
    private readonly Earthquake _quake = Quake(0);

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("quakeml-centroid", "")]
    [InlineData("quakeml-depth-km", "taken as kilometres")]
    [InlineData("sac-zeros-for-unset", "")]
    [InlineData("sac-nzmsec-microseconds", "")]
    public void A_case_gives_the_rfs_of_its_clean_twin(string name, string warning)
    {
        string folder = Shared.PathOf($"cases/{name}");
        string events = Path.Combine(folder, "events.csv");
        string[] options = File.Exists(events) ? ["--events", events] : [];
        using Site clean = new();
        Printed ofClean = Command.Run(["compute", Path.Combine(folder, "clean"), "-o", clean.Output, .. options]);
        Printed printed = Command.Run(["compute", Path.Combine(folder, "input"), "-o", _site.Output, .. options]);

        Assert.DoesNotContain("warning", ofClean.Error);
        Assert.Contains(warning, printed.Error);
        Assert.Equal(clean.Rfs.Select(rf => rf.Rf.Radial.Samples), _site.Rfs.Select(rf => rf.Rf.Radial.Samples));
    }

    [Theory]
    [InlineData("clock-step-back", "clock-tear")]
    [InlineData("gap-interpolated", "gap")]
    public void A_case_with_broken_samples_is_named(string name, string cause)
    {
        Command.Run(1, "compute", Shared.PathOf($"cases/{name}/input"), "-o", _site.Output);
        Assert.Equal(Enumerable.Repeat(cause, 10), _site.Skipped.Select(row => row["cause"]));
    }

    [Fact]
    public void The_case_of_a_second_earthquake_gives_at_most_one_rf_a_record()
    {
        Command.Run("compute", Shared.PathOf("cases/second-quake-15s/input"), "-o", _site.Output);
        Assert.All(_site.Rfs, rf => Assert.True(rf.Event.Magnitude > 5.1));
        Assert.Equal(20, _site.Rfs.Count + _site.Skipped.Count(row => row["cause"] == "overlapping-events"));
    }

    [Fact]
    public void The_case_of_stale_picks_follows_the_catalogue()
    {
        string events = Shared.PathOf("cases/stale-pick/events.csv");
        string input = Shared.PathOf("cases/stale-pick/input");
        Assert.Contains("same P pick", Command.Run("compute", input, "-o", _site.Output, "--events", events).Error);
        Assert.Equal(17, _site.Rfs.Count);
        Assert.Subset(
            FileContents.Read(events)!.Events.Select(quake => quake.Origin).ToHashSet(),
            _site.Rfs.Select(rf => rf.Event.Origin).ToHashSet()
        );
    }

    [Theory]
    [InlineData(12, true)]
    [InlineData(-15, false)]
    [InlineData(70, false)]
    public void The_catalogue_outranks_a_pick_that_it_contradicts(double lateS, bool hasOrigin)
    {
        _site.Catalogue(_quake);
        Write(Header(_quake) with { Origin = hasOrigin ? _quake.Origin : null, PickedP = P(_quake).AddSeconds(lateS) });
        Assert.Contains("They were ignored", OneRightRf());
    }

    [Fact]
    public void The_catalogue_outranks_a_centroid_time_in_the_header()
    {
        _site.Catalogue(_quake);
        Write(Header(_quake) with { Origin = _quake.Origin.AddSeconds(25) });
        Assert.Contains("origin times", OneRightRf());
    }

    [Fact]
    public void A_header_gives_the_depth_that_the_catalogue_lacks()
    {
        Earthquake deep = Quake(0, depthKm: 580);
        _site.Sac(deep);
        var (latitude, longitude) = deep.Epicentre;
        _site.Folder.Write("in/events.csv", $"time,lat,lon,depth,mag\n{deep.Origin},{latitude},{longitude},,6.5\n");
        OneRightRf();
        Assert.Equal(580, _site.Rfs[0].Event.DepthKm);
    }

    [Theory]
    [InlineData(-999)]
    [InlineData(9999999)]
    public void A_sentinel_is_no_depth(double depth)
    {
        Earthquake shallow = Quake(0, depthKm: 10);
        foreach (Trace trace in Record(shallow))
            _site.Sac(trace, Header(shallow) with { Depth = depth, Magnitude = -999 });
        Assert.Contains("have no depth", OneRightRf());
    }

    [Fact]
    public void A_zero_in_a_does_not_hide_the_pick_in_t0()
    {
        foreach (Trace trace in Record(_quake))
        {
            _site.Sac(trace, Header(_quake) with { Origin = null }, amend: header =>
            {
                header[SacFloat.B] = 0;
                header[SacFloat.A] = 0;
                header[SacFloat.T0] = 60;
            });
        }

        Assert.DoesNotContain("warning", OneRightRf());
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(-25, "s before the expected P")]
    [InlineData(14, "s after the expected P")]
    public void Onsets_that_keep_missing_p_are_reported(double clockErrorS, string warning)
    {
        foreach (Earthquake quake in Enumerable.Range(0, 4).Select(number => Quake(number)))
            _site.Sac(quake, [.. Record(quake).Select(trace => Shifted(trace, clockErrorS))]);
        string printed = _site.Compute().Error;
        Assert.Contains(warning, printed);
        Assert.Equal(clockErrorS != 0, printed.Contains("4 of 4 clear records"));
    }

    [Theory]
    [InlineData(5.2, 30, 1)]
    [InlineData(6.4, 30, 0)]
    [InlineData(6.4, -20, 0)]
    public void Of_two_earthquakes_in_a_window_only_a_clearly_larger_gives_an_rf(double other, double lateS, int rfs)
    {
        Earthquake second = Quake(1) with { Magnitude = other };
        second = second with { Origin = second.Origin.AddSeconds(P(_quake).SecondsSince(P(second)) + lateS) };
        _site.MiniSeed("record", Record(_quake));
        _site.Catalogue(_quake);
        File.AppendAllText(
            _site.Folder["in/events.csv"],
            $"{second.Origin},{second.Epicentre.Latitude},{second.Epicentre.Longitude},33,{other}\n"
        );
        Command.Run(1 - rfs, "compute", _site.Input, "-o", _site.Output);
        Assert.Equal(Enumerable.Repeat("overlapping-events", 2 - rfs), _site.Skipped.Select(row => row["cause"]));
    }

    [Theory]
    [InlineData("raw/{0}.sac", "scaled/{0}.sac")]
    [InlineData("a.{0}.sac", "a.{0}.sac.scaled")]
    public void Copies_with_different_samples_are_not_mixed(string raw, string scaled)
    {
        foreach (string code in (string[])["BHZ", "BHN", "BHE"])
        {
            // Each copy has the channel that begins first, or ends last.
            double fromS = code == "BHZ" ? -45 : -35;
            _site.Sac(Channel(_quake, code, fromS: -40), Header(_quake), string.Format(null, raw, code));
            _site.Sac(Channel(_quake, code, fromS: fromS, gain: 7), Header(_quake), string.Format(null, scaled, code));
        }

        Assert.Contains("one copy alone", OneRightRf());
    }

    [Fact]
    public void Copies_that_disagree_within_one_file_are_named()
    {
        _site.MiniSeed("both", [.. Record(_quake), Channel(_quake, "BHN", gain: 2)]);
        _site.Catalogue(_quake);
        Assert.Equal("conflicting-copies", OnlyCause());
    }

    [Theory]
    [InlineData(3, 0.1, true)]
    [InlineData(20, 5, true)]
    [InlineData(70, 1, false)]
    public void A_clock_that_steps_back_near_p_is_named(double atS, double stepS, bool isRefused)
    {
        Trace before = Channel(_quake, "BHN", toS: atS - 0.05);
        Trace after = Shifted(Channel(_quake, "BHN", fromS: atS), -stepS);
        _site.MiniSeed("torn", Channel(_quake, "BHZ"), Channel(_quake, "BHE"), before, after);
        _site.Catalogue(_quake);
        if (isRefused)
            Assert.Equal("clock-tear", OnlyCause());
        else
            OneRightRf();
    }

    [Theory]
    [InlineData(1, 20, true)]
    [InlineData(1, 400, true)]
    [InlineData(1e-9, 60, false)]
    public void A_gap_that_a_line_fills_is_named(double gain, int length, bool inCounts)
    {
        double[] samples = [.. Channel(_quake, "BHZ").Samples.Select(sample => gain * sample)];
        const int First = 1205;
        for (int i = 1; i < length; i++)
        {
            double onLine = double.Lerp(samples[First], samples[First + length], (double)i / length);
            samples[First + i] = inCounts ? Math.Truncate(onLine) : onLine;
        }

        _site.Sac(_quake, [Channel(_quake, "BHZ") with { Samples = samples }, .. Record(_quake)[1..]]);
        Assert.Equal("gap", OnlyCause());
    }

    private static Trace Shifted(Trace trace, double seconds) => trace with { Start = trace.Start.AddSeconds(seconds) };

    private void Write(TraceContext header) => Array.ForEach(Record(_quake), trace => _site.Sac(trace, header));

    /// <returns>The warnings.</returns>
    private string OneRightRf()
    {
        string warnings = _site.Compute().Error;
        AssertRight(Assert.Single(_site.Rfs));
        return warnings;
    }

    private string OnlyCause()
    {
        Command.Run(1, "compute", _site.Input, "-o", _site.Output);
        return Assert.Single(_site.Skipped)["cause"];
    }
}
