using System.IO.Compression;
using Moho.Formats;
using Moho.Formats.MiniSeed;
using Moho.Formats.Sac;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

/// <summary>The ways in which real input goes wrong. Each gives the right RF or a named cause.</summary>
public sealed class RealInputTests : IDisposable
{
    private readonly Site _site = new();
    private readonly Earthquake _quake = Quake(0);

    public void Dispose() => _site.Dispose();

    [Fact]
    public void Two_sensors_give_one_rf_from_the_preferred()
    {
        _site.Sac(_quake, [.. Record(_quake, "00.BH"), .. Record(_quake, "10.BH"), .. Record(_quake, "10.HH", 100)]);
        Assert.Equal("00.BH", OnlyRf().Sensor);
        Assert.Equal("10.HH", OnlyRf("--set", "records.sensors=*.HH?,*").Sensor);
    }

    [Fact]
    public void Channels_of_different_sensors_are_never_mixed()
    {
        _site.Sac(_quake, Channel(_quake, "00.BHZ"), Channel(_quake, "10.BHN"), Channel(_quake, "10.BHE"));
        Assert.Equal("missing-channel", OnlySkipped()["cause"]);
    }

    [Fact]
    public void The_second_sensor_stands_in_for_a_dead_first()
    {
        _site.Sac(
            _quake,
            [Channel(_quake, "00.BHZ", gain: 0), .. Record(_quake, "00.BH")[1..], .. Record(_quake, "10.BH")]
        );
        Assert.Equal("10.BH", OnlyRf().Sensor);
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(13, 9)]
    [InlineData(10, 0)]
    public void A_short_cut_with_only_a_pick_uses_it(int word, int labelField)
    {
        foreach (char letter in "ZNE")
        {
            _site.Sac(
                Channel(_quake, $"BH{letter}", fromS: -15, toS: 45),
                Header(_quake) with
                {
                    Origin = null,
                },
                amend: header =>
                {
                    header[SacFloat.T0] = 40;
                    header[(SacFloat)word] = 15;
                    header[(SacText)labelField] = labelField > 0 ? "P" : header[(SacText)labelField];
                }
            );
        }

        Assert.Equal(0, OnlyRf().Event.Origin.SecondsSince(_quake.Origin), 0.01);
    }

    [Theory]
    [InlineData("BH1", 113, "BH2", 203, -90)]
    [InlineData("BHN", 340, "BHE", 70, -90)]
    [InlineData("BH1", 200, "BH2", 110, -90)]
    [InlineData("BHN", 0, "BHE", 90, 90)]
    public void Channels_are_rotated_from_where_their_headers_say_they_point(
        string first,
        double firstAzimuth,
        string second,
        double secondAzimuth,
        double verticalDip
    )
    {
        void Write(string code, double azimuth, double dip) =>
            _site.Sac(Channel(_quake, code, azimuth, dip), Header(_quake) with { AzimuthDeg = azimuth, DipDeg = dip });

        Write("BHZ", 0, verticalDip);
        Write(first, firstAzimuth, 0);
        Write(second, secondAzimuth, 0);
        OnlyRf();
    }

    [Fact]
    public void Each_record_takes_the_azimuths_and_gains_of_its_epoch()
    {
        Earthquake later = Quake(10);
        _site.MiniSeed(
            "a",
            Channel(_quake, "BHZ", gain: 3),
            Channel(_quake, "BH1", 30),
            Channel(_quake, "BH2", 120, gain: 0.5)
        );
        _site.MiniSeed("b", Channel(later, "BHZ"), Channel(later, "BH1", 250), Channel(later, "BH2", 340));
        _site.Catalogue(_quake, later);
        _site.Folder.Write(
            "in/channels.txt",
            """
            #Network|Station|Location|Channel|Latitude|Longitude|Azimuth|Dip|Scale|StartTime|EndTime
            XX|ONE||BHZ|10|20|0|-90|3e8|2020-01-01|2020-03-20
            XX|ONE||BH1|10|20|30|0|1e8|2020-01-01|2020-03-20
            XX|ONE||BH2|10|20|120|0|5e7|2020-01-01|2020-03-20
            XX|ONE||BHZ|10|20|0|-90|1e8|2020-03-20|
            XX|ONE||BH1|10|20|250|0|1e8|2020-03-20|
            XX|ONE||BH2|10|20|340|0|1e8|2020-03-20|
            """
        );
        _site.Compute();
        Assert.Equal(2, _site.Rfs.Count);
        _site.Rfs.ForEach(AssertRight);
    }

    [Fact]
    public void A_table_of_azimuths_alone_outranks_the_headers()
    {
        _site.Sac(_quake, Channel(_quake, "BHZ"), Channel(_quake, "BHN", 65), Channel(_quake, "BHE", 155));
        OnlyRf("--stations", _site.Folder.Write("turns.csv", "Station;Azimuth\nxx.one;65,0\n"));
    }

    [Fact]
    public void Unknown_azimuths_are_not_guessed_from_one_earthquake()
    {
        _site.Sac(_quake, Channel(_quake, "BHZ"), Channel(_quake, "BH1", 113), Channel(_quake, "BH2", 203));
        Assert.Contains("BH1 and BH2 have no azimuths", OnlySkipped()["reason"]);
    }

    [Fact]
    public void Starts_a_fraction_of_a_sample_apart_and_unequal_lengths_are_aligned()
    {
        _site.Sac(
            _quake,
            Channel(_quake, "BHZ", rateHz: 10, fromS: -60.047),
            Channel(_quake, "BHN", rateHz: 10, fromS: -31.01, toS: 80),
            Channel(_quake, "BHE", rateHz: 10, fromS: -44.983, toS: 140)
        );
        Assert.Equal(80, OnlyRf().Rf.Radial.EndS, 0.2);
    }

    [Fact]
    public void Mixed_rates_and_a_delta_that_single_precision_cannot_hold_do_not_drift()
    {
        foreach (var (code, rate) in new[] { ("BHZ", 40), ("BHN", 100), ("BHE", 50) })
            _site.Sac(Channel(_quake, code, rateHz: rate, fromS: -20_000), Header(_quake));
        OnlyRf();
    }

    [Fact]
    public void Depths_in_metres_are_recognised_and_a_doubtful_one_is_said()
    {
        Earthquake[] quakes = [Quake(0, depthKm: 550), Quake(1, depthKm: 33), Quake(2, depthKm: 0.5)];
        foreach (Earthquake quake in quakes)
        {
            Array.ForEach(Record(quake), trace =>
                _site.Sac(trace, Header(quake) with { Depth = 1000 * quake.DepthKm })
            );
        }
        Assert.Contains("Metres were assumed", _site.Compute().Error);
        Assert.Equal([550, 33, 0.5], _site.Rfs.Select(rf => rf.Event.DepthKm));
    }

    [Fact]
    public void The_triplication_gives_its_first_arrival_and_the_core_shadow_is_skipped()
    {
        _site.Sac(Quake(0, distanceDeg: 21));
        _site.Sac(Quake(1, distanceDeg: 165));

        // TauP's first P at 21 degrees from 33 km in iasp91 has 10.8 s/deg; the later branches have 9.2, and 11.9 or
        // more.
        var stored = OnlyRf("--set", "events.min_distance_deg=0", "--set", "events.max_distance_deg=180");
        Assert.Equal(10.8, stored.Rf.Ray.Slowness.SecondsPerDegree, 0.2);
        Assert.Equal("distance", Assert.Single(_site.Skipped)["cause"]);
    }

    [Theory]
    [InlineData("outside-record")]
    [InlineData("gap")]
    [InlineData("gap filled")]
    [InlineData("not-a-number")]
    [InlineData("clipped")]
    [InlineData("dead-channel")]
    [InlineData("missing-channel")]
    [InlineData("sample-rate")]
    public void A_faulty_channel_is_named_and_the_other_records_go_on(string fault)
    {
        Trace north = Channel(_quake, "BHN");
        Trace Changed(Func<double, int, double> change) => north with { Samples = [.. north.Samples.Select(change)] };
        _site.Sac(
            _quake,
            [
                Channel(_quake, "BHZ"),
                Channel(_quake, "BHE"),
                .. fault switch
                {
                    "outside-record" => [Channel(_quake, "BHN", fromS: 30)],
                    "gap" => [Channel(_quake, "BHN", toS: 10), Channel(_quake, "BHN", fromS: 14)],
                    "gap filled" => [Changed((value, i) => i is > 1210 and < 1300 ? 0 : value)],
                    "not-a-number" => [Changed((value, i) => i == 1300 ? double.NaN : value)],
                    "clipped" => [Changed((value, _) => Math.Clamp(value, -9000, 9000))],
                    "dead-channel" => [Changed((_, _) => 7)],
                    "sample-rate" => [Channel(_quake, "BHN", rateHz: 0.5)],
                    _ => Array.Empty<Trace>(),
                },
            ]
        );
        _site.Sac(Quake(1));
        Assert.Contains(fault.Split(' ')[0], _site.Compute().Output);
        Assert.Equal(Quake(1).Origin, Assert.Single(_site.Rfs).Event.Origin);
        Row row = Assert.Single(_site.Skipped);
        Assert.Equal(
            ("XX.ONE", $"{_quake.Origin}", fault.Split(' ')[0]),
            (row["station"], row["event_time"], row["cause"])
        );
    }

    [Fact]
    public void Copies_second_solutions_and_stray_files_count_once()
    {
        foreach (var (i, trace) in Record(_quake).Index())
        {
            _site.Sac(trace, Header(_quake), $"any name {i}");
            _site.Sac(trace, Header(_quake with { Origin = _quake.Origin.AddSeconds(2) }), $"copies/{i}.dat");
        }

        _site.Folder.Write("in/._any name 0", "\0\u0005\u0016\a");
        _site.Folder.Write("in/notes.txt", "Sensor levelled on Tuesday.");
        Directory.CreateSymbolicLink(Path.Combine(_site.Input, "copies", "loop"), _site.Input);
        OnlyRf(Path.Combine(_site.Input, "any name 1"), Path.Combine(_site.Input, "cop*"));
        Assert.Equal("unknown-format", Assert.Single(_site.Skipped)["cause"]);
    }

    [Fact]
    public void A_list_of_records_does_not_outrank_their_headers()
    {
        _site.Sac(_quake, Record(_quake));
        double distanceDeg = OnlyRf().Rf.Ray.DistanceDeg;
        var (latitude, longitude) = _quake.Epicentre;
        _site.Folder.Write(
            "in/my-records.csv",
            $"station,time,evla,evlo,evdp,mag\nABC,{_quake.Origin},{latitude + 0.4},{longitude},{_quake.DepthKm},6\n"
        );
        Assert.Equal(distanceDeg, OnlyRf().Rf.Ray.DistanceDeg);
    }

    [Fact]
    public void Names_speak_where_headers_are_silent()
    {
        foreach (Trace trace in Record(_quake))
        {
            _site.Sac(
                trace with
                {
                    Channel = new(new("", ""), "", ""),
                },
                Header(_quake),
                $"YY.TWO/event.{char.ToLowerInvariant(trace.Channel.Component)}"
            );
        }
        OnlyRf();
        Assert.Equal("YY.TWO", _site.RfTable[0]["station"]);
    }

    [Fact]
    public void Channels_that_name_different_earthquakes_are_refused_together()
    {
        foreach (var (i, trace) in Record(_quake).Index())
            _site.Sac(trace, Header(_quake) with { Epicentre = Quake(i).Epicentre });
        Command.Run(1, "compute", _site.Input, "-o", _site.Output);
        Assert.Equal(Enumerable.Repeat("conflicting-headers", 3), _site.Skipped.Select(row => row["cause"]));
    }

    [Fact]
    public void Gzipped_records_and_tables_are_read()
    {
        _site.MiniSeed("record.mseed", Record(_quake));
        _site.Catalogue(_quake);
        foreach (string path in Directory.GetFiles(_site.Input))
        {
            using (GZipStream packed = new(File.Create(path + ".gz"), CompressionLevel.Fastest))
                packed.Write(File.ReadAllBytes(path));
            File.Delete(path);
        }

        OnlyRf();
    }

    [Fact]
    public void Day_files_are_joined_at_their_ends_and_read_only_around_p()
    {
        foreach (char letter in "ZNE")
        {
            _site.MiniSeed(
                $"2020/XX/ONE/BH{letter}.D/XX.ONE..BH{letter}.D.2020.074",
                Channel(_quake, $"BH{letter}", fromS: -9000, toS: 19.95)
            );
            string second = _site.MiniSeed(
                $"2020/XX/ONE/BH{letter}.D/XX.ONE..BH{letter}.D.2020.075",
                Channel(_quake, $"BH{letter}", fromS: 20, toS: 9000)
            );

            // A reader that went through the whole file would report this damage.
            byte[] bytes = File.ReadAllBytes(second);
            bytes.AsSpan(bytes.Length - 3 * 512, 512).Fill(0xEE);
            File.WriteAllBytes(second, bytes);
            Assert.NotEmpty(FileContents.Read(second)!.Problems);
        }

        _site.Catalogue(_quake, Quake(5));
        Assert.Equal(100, OnlyRf().Rf.Radial.EndS, 0.01);
        Assert.Empty(_site.Skipped);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_day_file_s_gap_is_filled_by_late_records_or_else_named(bool filledLater)
    {
        foreach (char letter in "ZNE")
        {
            Trace Piece(double fromS, double toS) => Channel(_quake, $"BH{letter}", fromS: fromS, toS: toS);
            string path = _site.MiniSeed(
                $"{letter}",
                [
                    Piece(-6000, -0.05),
                    Piece(10, 299.95),
                    .. filledLater ? [Piece(0, 9.95)] : Array.Empty<Trace>(),
                    Piece(300, 7000),
                ]
            );
            Assert.IsType<DayFile>(Assert.Single(FileContents.Read(path, new(Skim: true))!.Traces));
        }

        _site.Catalogue(_quake);
        if (filledLater)
            OnlyRf();
        else
            Assert.Equal("gap", OnlySkipped()["cause"]);
    }

    [Fact]
    public void When_nothing_is_left_each_filter_is_counted()
    {
        _site.Sac(Quake(0, distanceDeg: 95));
        _site.Sac(Quake(1, distanceDeg: 96));
        _site.Sac(Quake(2) with { Magnitude = 4.2 });
        Printed printed = Command.Run(1, "run", _site.Input, "-o", _site.Output);
        Assert.Matches(@"2 +distance.*\n +1 +magnitude.*events.min_magnitude", printed.Output);
        Assert.Contains("No record was usable", printed.Error);
    }

    [Theory]
    [InlineData("..", "/../x")]
    [InlineData("=1+2", "@A")]
    [InlineData("';", "DROP --")]
    public void Names_in_headers_become_no_path_formula_or_sql(string network, string station)
    {
        _site.Sac(
            _quake,
            [
                .. Record(_quake)
                    .Select(trace => trace with { Channel = trace.Channel with { Station = new(network, station) } }),
            ]
        );
        OnlyRf();
        Assert.DoesNotMatch("^[-=+@]", _site.RfTable[0]["station"]);
        Command.Run("export", _site.Output, "-o", _site.Folder["export/inner"], "--format", "seispy");
        Assert.Single(Directory.GetFiles(Path.Combine(_site.Output, "stations")));
        Assert.Equal(["inner"], Directory.GetFileSystemEntries(_site.Folder["export"]).Select(Path.GetFileName));
        Assert.Equal(
            2,
            Directory.GetFiles(Assert.Single(Directory.GetDirectories(_site.Folder["export/inner"])), "*.sac").Length
        );
    }

    private Moho.Workflow.Storage.StoredRf OnlyRf(params string[] options)
    {
        _site.Compute(options);
        var rf = Assert.Single(_site.Rfs);
        AssertRight(rf);
        return rf;
    }

    private Row OnlySkipped()
    {
        Command.Run(1, "compute", _site.Input, "-o", _site.Output);
        return Assert.Single(_site.Skipped);
    }
}
