using System.Net;
using System.Text.RegularExpressions;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

/// <summary>Ways in which a survey could come to show what is no longer, or never was, true of it.</summary>
public sealed class FreshnessTests : IDisposable
{
    private readonly ToyArray _array = new();

    private string Methods =>
        WebUtility.HtmlDecode(Regex.Match(_array.Overview, "methods-text\">(.*?)</p>").Groups[1].Value);

    public void Dispose() => _array.Dispose();

    [Fact]
    public void The_methods_describe_the_processing_that_was_done_whatever_the_settings_say_now()
    {
        _array.Moho("run");
        Assert.Contains("made with other settings", _array.Moho("hk", "--preset", "symae").Error);
        _array.Moho("report");

        Assert.Contains("iterative time-domain deconvolution with at most 40 spikes", Methods);
        Assert.Contains("a = 1.5", Methods);
        Assert.Contains("iasp91", Methods);
        Assert.DoesNotMatch("water level|PREM|100°|autoencoder", Methods);
        Assert.DoesNotContain("water-level", _array.Overview);
    }

    [Fact]
    public void The_methods_claim_no_processing_for_imported_RFs()
    {
        _array.Moho("compute");
        _array.Moho("export", "-o", _array.Folder["exported"], "--format", "seispy");
        Directory.Delete(_array.Output, recursive: true);
        Command.Run("run", _array.Folder["exported"], "-o", _array.Output, "--skip", "qc,denoise,hk,image");

        List<double> distances = _array.Rfs.ConvertAll(row => row.Number("distance_deg"));
        Assert.Contains($"at {Math.Floor(distances.Min())}° to {Math.Ceiling(distances.Max())}°", Methods);
        Assert.Contains("The RFs were computed by another program.", Methods);
        Assert.DoesNotMatch("filtered|deconvolution|iasp91|selected by", Methods);
    }

    [Fact]
    public void The_methods_tell_apart_RFs_that_were_made_in_different_ways()
    {
        _array.Moho("compute");
        Directory.Delete(_array.Input, recursive: true);
        _array.WriteRecord("ONE", 7);
        Printed printed = _array.Moho("run", "--set", "deconvolution.gaussian=1", "--skip", "denoise");
        Assert.Contains("XX.ONE: the survey's RFs have Gaussians from 1 to 1.5", printed.Error);
        Assert.Matches(
            "Of these, 12 were made as follows.*a = 1.5.*Of these, 1 were made as follows.*a = 1\\.",
            Methods
        );
    }

    [Fact]
    public void Giving_old_labels_again_does_not_undo_a_newer_one_even_from_a_copy_of_their_file()
    {
        string old = _array.WriteLabels("old.csv", ("ONE", 0, false), ("ONE", 1, false));
        _array.Moho("run", "--labels", old, "--skip", "denoise,report");
        _array.Review("ONE", 0, keep: true);

        File.Copy(old, _array.Folder["copy.csv"]);
        foreach (string again in new[] { old, _array.Folder["copy.csv"] })
        {
            Assert.Contains("The newer labels stay", _array.Moho("compute", "--labels", again).Error);
            Assert.Equal(("true", "false"), (_array.Rf("ONE", 0)!["keep"], _array.Rf("ONE", 1)!["keep"]));
        }

        // A row that is edited says something new, and the others do not. So does another file.
        _array.Moho("compute", "--labels", _array.WriteLabels("old.csv", ("ONE", 0, false), ("ONE", 1, true)));
        Assert.Equal(("true", "true"), (_array.Rf("ONE", 0)!["keep"], _array.Rf("ONE", 1)!["keep"]));
        Printed newer = _array.Moho("compute", "--labels", _array.WriteLabels("new.csv", ("ONE", 0, false)));
        Assert.Contains("replace 1 earlier label", newer.Error);
        Assert.Equal("false", _array.Rf("ONE", 0)!["keep"]);
    }

    [Fact]
    public void New_labels_take_their_station_out_of_the_table_and_the_report_until_it_is_estimated_again()
    {
        _array.Moho("run");
        Printed printed = _array.Moho("compute", "--labels", _array.WriteLabels("new.csv", ("ONE", 0, false)));

        Assert.Contains(
            $"moho hk {_array.Output}; moho anisotropy {_array.Output}; moho image {_array.Output}",
            printed.Error
        );
        Assert.Equal(["XX.TWO"], _array.Crusts.Select(row => row["station"]).Distinct());
        Assert.Contains("This report is out of date", _array.Overview);

        // A page shows what the station's neighbours say too, so none holds.
        Assert.Empty(Directory.GetFiles(_array.Folder["out/report/stations"]));
        Assert.Empty(Workflow.SurveyFolder.Open(_array.Output).ReadEstimates(new("XX", "ONE")));

        _array.Moho("hk");
        Assert.Equal(["5", "5", "6", "6"], _array.Crusts.Select(row => row["rf_count"]));
    }

    [Fact]
    public void Denoising_again_outdates_the_estimates_only_if_they_came_from_virtual_RFs()
    {
        _array.Moho("run", "--skip", "report");
        _array.Moho("denoise", "--set", "bins.back_azimuth_deg=120");
        Assert.Equal(4, _array.Crusts.Count);

        _array.Moho("hk", "--set", "crust.input=virtual");
        Assert.Contains("moho hk", _array.Moho("denoise", "--set", "bins.back_azimuth_deg=180").Error);
        Assert.Empty(_array.Crusts);
    }

    [Fact]
    public void An_Earth_model_is_known_by_its_content_and_found_from_any_folder()
    {
        float[] Stack()
        {
            using StationResults station = SurveyResults.Of(new(_array.Output)).Open(new("XX", "ONE"));
            return [.. station.ReadBins(BinKind.LinearStack).SelectMany(bin => bin.Rf.Radial.Samples)];
        }

        _array.WriteEarthModel(crustVp: 5.8);
        string[] relative = ["run", "in", "-o", "out", "--set", "events.earth_model=earth.nd", "--skip", "report"];
        Command.Start(Command.Program, relative, folder: _array.Folder.Path).Finish();
        float[] before = Stack();

        _array.WriteEarthModel(crustVp: 7.5);
        Assert.Empty(Stack());
        Assert.Contains("events.earth_model", _array.Moho("denoise").Error);
        Assert.Equal(before.Length, Stack().Length);
        Assert.NotEqual(before, Stack());

        // A survey can be sent to somebody who does not have the file.
        File.Delete(_array.Folder["earth.nd"]);
        Assert.NotEmpty(Stack());
    }

    [Fact]
    public void New_RFs_are_not_kept_before_quality_control_has_seen_them_and_hk_has_it_look_first()
    {
        _array.Moho("run", "--skip", "denoise,report");
        _array.WriteRecord("ONE", 6, radialGain: 9);
        _array.WriteRecord("NEW", 0);

        Assert.Contains("moho qc", _array.Moho("compute").Error);
        Assert.All([_array.Rf("ONE", 6)!, _array.Rf("NEW", 0)!], row =>
            Assert.Equal(("false", "none"), (row["keep"], row["decided_by"]))
        );
        Assert.Equal("true", _array.Rf("TWO", 0)!["keep"]);

        _array.Moho("hk");
        Assert.Equal(("false", "rules"), (_array.Rf("ONE", 6)!["keep"], _array.Rf("ONE", 6)!["decided_by"]));
        Assert.Equal("6", _array.Crusts.First(row => row["station"] == "XX.ONE")["rf_count"]);
    }

    [Fact]
    public void A_survey_that_does_without_quality_control_keeps_every_RF()
    {
        _array.Moho("compute");
        _array.Moho("hk");
        Assert.All(_array.Rfs, row => Assert.Equal(("true", "none"), (row["keep"], row["decided_by"])));

        _array.Moho("qc");
        _array.WriteRecord("ONE", 6, radialGain: 9);
        Assert.Contains("no longer hold at 1 station", _array.Moho("run", "--skip", "qc,denoise,report").Error);
        Assert.Equal(["7", "7", "6", "6"], _array.Crusts.Select(row => row["rf_count"]));
    }

    [Fact]
    public async Task A_command_that_waits_for_its_turn_takes_the_settings_that_the_one_before_left()
    {
        _array.Moho("compute");
        JobRequest first = new([]) { ChangeSettings = stored => stored with { Hk = stored.Hk with { VpKmS = 6.7 } } };
        using WaitingSignal error = new();
        Task<int> second;
        using (SurveyJob job = SurveyJob.Begin(new(_array.Output), first, ToyArray.Quiet))
        {
            second = Task.Run(() =>
                Cli.CommandLine.Run(["hk", _array.Output, "--set", "hk.min_rfs=2"], new(TextWriter.Null, error))
            );
            await Task.WhenAny(error.Waiting.Task, second);
            job.Run();
        }

        Assert.Equal((0, true), (await second, error.Waiting.Task.IsCompleted));
        Assert.All(_array.Crusts, row => Assert.Equal("6.7", row["vp_km_s"]));
        Assert.Equal(2, new Survey(_array.Output).ReadSettings().Hk.MinRfs);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(15)]
    [InlineData(-25)]
    [InlineData(40)]
    public void A_revised_catalogue_replaces_the_RFs_and_they_keep_their_labels(double lateS)
    {
        using Site site = new();
        var quakes = Enumerable.Range(0, 3).Select(number => Site.Quake(number)).ToArray();
        void Fetch(double offsetS)
        {
            // As after a new download, the files have other names too.
            Directory.Delete(site.Input, recursive: true);
            foreach (var (i, quake) in quakes.Index())
                site.MiniSeed($"{i}at{offsetS}.mseed", Site.Record(quake));
            site.Catalogue([.. quakes.Select(quake => quake with { Origin = quake.Origin.AddSeconds(offsetS) })]);
        }

        Fetch(lateS);
        site.Compute(
            "--labels",
            site.Folder.Write(
                "labels.csv",
                $"station,event_time,keep\nXX.ONE,{quakes[1].Origin.AddSeconds(lateS)},false"
            )
        );
        Fetch(0);
        site.Compute();

        Assert.Equal(quakes.Select(quake => quake.Origin), site.Rfs.Select(rf => rf.Event.Origin));
        Assert.Equal([null, false, null], site.Rfs.Select(rf => rf.Label));
        Assert.All(site.Rfs, Site.AssertRight);
    }

    [Fact]
    public void An_aftershock_in_the_same_continuous_file_is_no_revision()
    {
        using Site site = new();
        var first = Site.Quake(0);
        site.MiniSeed(
            "hours.mseed",
            [.. "ZNE".Select(letter => Site.Channel(first, $"BH{letter}", rateHz: 5, toS: 4000))]
        );
        site.Catalogue(first);
        site.Compute();
        site.Catalogue(first with { Origin = first.Origin.AddSeconds(400) });
        site.Compute();
        Assert.Equal(2, site.Rfs.Count);
    }

    [Fact]
    public void The_real_case_of_a_corrected_catalogue_gives_each_RF_once()
    {
        string folder = Shared.PathOf("cases/corrected-catalogue");
        foreach (string catalogue in new[] { "late.csv", "right.csv" })
        {
            Command.Run(
                "compute",
                Path.Combine(folder, "input"),
                "-o",
                _array.Output,
                "--events",
                Path.Combine(folder, catalogue)
            );
        }
        Assert.Equal(10, _array.Rfs.Count);
    }

    [Fact]
    public void A_setting_that_is_changed_back_brings_its_results_back_without_work()
    {
        _array.Moho("run", "--skip", "report");
        string crusts = File.ReadAllText(_array.Folder["out/crust.csv"]);
        _array.Moho("qc", "--set", "hk.vp_km_s=6.6");
        Assert.Empty(_array.Crusts);
        Assert.Contains("moho hk", _array.Moho("status").Output);
        _array.Moho("qc", "--set", "hk.vp_km_s=6.3");
        Assert.Equal(crusts, File.ReadAllText(_array.Folder["out/crust.csv"]));
    }

    [Fact]
    public void A_station_keeps_its_elevation_and_its_sensor_s_depth()
    {
        using Site site = new();
        foreach (var trace in Site.Record(Site.Quake(0)))
            site.Sac(trace, Site.Header(Site.Quake(0)) with { ElevationM = 3120.5, SensorDepthM = 80 });
        Command.Run(
            "run",
            site.Input,
            "-o",
            site.Output,
            "--skip",
            "qc,denoise,report",
            "--set",
            "crust.methods=hk-stack"
        );
        Row best = Row.ReadAll(site.Folder["out/crust.csv"])[0];
        Assert.Equal(("3120.5", "80", "P"), (best["elevation_m"], best["sensor_depth_m"], site.RfTable[0]["phase"]));
    }

    private sealed class WaitingSignal : StringWriter
    {
        public TaskCompletionSource Waiting { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override void WriteLine(string? value)
        {
            if (value?.Contains("Waiting for it to finish") == true)
                Waiting.TrySetResult();
        }
    }
}
