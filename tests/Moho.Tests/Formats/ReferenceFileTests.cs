using System.Globalization;
using System.Text.Json;
using Moho.Formats;
using Moho.Formats.EarthModels;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Tests.Formats;

/// <summary>Other people's files, against what ObsPy or the FDSN's own dump reads in them.</summary>
public class ReferenceFileTests
{
    [Theory]
    [InlineData("sac", 7)]
    [InlineData("mseed2", 30)]
    public void Waveforms_read_as_in_ObsPy(string folder, int count)
    {
        List<Row> table = Shared.Table("data/formats/expected-traces.csv");
        string[] files = [.. Files(folder).Where(name => name != "sac/testxy.sac")];
        Assert.Equal(count, files.Length);
        Assert.All(files, name =>
        {
            FileContents contents = Read(name);
            Row[] expected = [.. table.Where(row => row["file"] == name)];
            Assert.Empty(contents.Problems);
            Assert.Equal(expected.Length, contents.Traces.Count);
            foreach (var (row, stored) in expected.Zip(contents.Traces))
            {
                Trace trace = stored.Read();
                Assert.Equal(row["id"], trace.Channel.ToString());
                Assert.Equal(row["start"], trace.Start.ToPreciseString());
                Assert.Equal(row.Number("sample_rate_hz"), trace.SampleRateHz, 1e-9);
                Assert.Equal(row.Number("samples"), trace.Samples.Length);
                Assert.Equal(stored.Count, trace.Samples.Length);
                Assert.Equal((float)row.Number("first"), (float)trace.Samples[0]);
                Assert.Equal((float)row.Number("last"), (float)trace.Samples[^1]);
                Assert.Equal(row.Number("sum"), trace.Samples.Sum(), 1e-6);
            }
        });
    }

    [Fact]
    public void The_text_form_of_SAC_is_read()
    {
        double[] samples = Assert.Single(Read("sac/testxy.sac").Traces).Read().Samples;
        Assert.Equal((100, -0.309017f, -1), (samples.Length, (float)samples[1], samples[5]));
    }

    [Fact]
    public void MiniSeed_3_reads_as_the_FDSN_dumps_it()
    {
        string[] files = [.. Files("mseed3").Where(name => name.EndsWith(".mseed3", StringComparison.Ordinal))];
        Assert.Equal(11, files.Length);
        Assert.All(files, name =>
        {
            JsonElement json = JsonDocument
                .Parse(File.ReadAllText(Shared.PathOf("data/formats/" + Path.ChangeExtension(name, "json"))))
                .RootElement[0];
            FileContents contents = Read(name);
            Assert.Empty(contents.Problems);
            if (!json.TryGetProperty("Data", out JsonElement data) || data.ValueKind != JsonValueKind.Array)
            {
                Assert.Empty(contents.Traces);
                return;
            }

            Trace trace = Assert.Single(contents.Traces).Read();
            var (station, location, code) = trace.Channel;
            Assert.Equal(
                json.GetProperty("SID").GetString(),
                $"FDSN:{station.Network}_{station.Code}_{location}_{string.Join('_', code.ToCharArray())}"
            );
            Assert.Equal(
                json.GetProperty("StartTime").GetString(),
                $"{trace.Start.ToDateTime():s}.{trace.Start.UnixNanoseconds % 1_000_000_000:D9}Z"
            );
            Assert.Equal(json.GetProperty("SampleRate").GetDouble(), trace.SampleRateHz, 1e-12);
            Assert.Equal(data.EnumerateArray().Select(value => value.GetDouble()), trace.Samples);
        });
    }

    [Fact]
    public void A_window_of_a_long_file_equals_that_part_of_the_whole()
    {
        StoredTrace stored = Read("mseed2/gaps.mseed").Traces[^1];
        Trace whole = stored.Read();
        Trace window = stored.Read(stored.Start.AddSeconds(200.001), stored.Start.AddSeconds(230.001));
        Assert.Equal(stored.Start.AddSeconds(200), window.Start);
        Assert.Equal(whole.Samples[40000..46002], window.Samples);
    }

    [Fact]
    public void Inventories_read_as_in_ObsPy()
    {
        List<Row> table = Shared.Table("data/formats/expected-channels.csv");
        Assert.Equal(11, Files("stations").Count());
        Assert.All(Files("stations"), name =>
        {
            FileContents contents = Read(name);
            Assert.Empty(contents.Problems);
            Row[] rows = [.. table.Where(row => row["file"] == name)];
            ChannelEpoch[] epochs = [.. contents.Channels.Where(epoch => epoch.Channel.Code != "")];
            Assert.Equal(rows.Length, epochs.Length);
            foreach (var (row, epoch) in rows.Zip(epochs))
            {
                Assert.Equal(row["id"], epoch.Channel.ToString());
                Assert.Equal(Time(row["start"]), epoch.Start);
                Assert.Equal(row["end"] == "" ? Instant.Latest : Time(row["end"]), epoch.End);
                Assert.Equal(new(row.Number("latitude"), row.Number("longitude")), epoch.Position);
                Assert.Equal(row.Number("azimuth"), epoch.AzimuthDeg);
                Assert.Equal(row.Number("dip"), epoch.DipDeg);
            }
        });
    }

    [Fact]
    public void Station_level_text_gives_positions() =>
        Assert.Equal(
            ["TA.A04A 48.7197", "TA.A04D 48.7201", "TR.ALNG 10.1814"],
            Read("stations/station_level_fdsn.txt")
                .Channels.Select(epoch => $"{epoch.Channel.Station} {epoch.Position.Latitude}")
        );

    // Two files give the Tohoku earthquake's depth of 29 km as 29, which ObsPy takes for metres.
    [Theory]
    [InlineData("events/iris_events.xml", 1000)]
    [InlineData("events/neries_events.xml")]
    [InlineData("events/preferred.xml", 1000)]
    [InlineData("events/usgs_event.xml")]
    public void QuakeML_reads_as_in_ObsPy(string name, double depthFactor = 1) =>
        Assert.Equal(
            Shared
                .Table("data/formats/expected-events.csv")
                .Where(row => row["file"] == name)
                .Select(row => new Earthquake(
                    Time(row["time"]),
                    new(row.Number("latitude"), row.Number("longitude")),
                    Math.Round(depthFactor * row.Number("depth_km"), 6),
                    row.Number("magnitude")
                )),
            Read(name).Events
        );

    [Theory]
    [InlineData("iasp91", "iasp91.tvel")]
    [InlineData("ak135", "ak135.tvel")]
    [InlineData("prem", "prem.nd")]
    public void Model_files_give_TauPs_times(string model, string file)
    {
        TravelTimes times = new(EarthModelFile.Load(Shared.PathOf("data/formats/earth-models/" + file)));
        Assert.All(Shared.FixtureTable("travel-times.csv").Where(row => row["model"] == model), row =>
            Assert.Equal(
                row.Number("time_s"),
                times.FirstP(row.Number("depth_km"), row.Number("distance_deg"))!.TimeS,
                0.05
            )
        );
    }

    private static IEnumerable<string> Files(string folder) =>
        Directory
            .GetFiles(Shared.PathOf("data/formats/" + folder))
            .Select(path => $"{folder}/{Path.GetFileName(path)}");

    private static FileContents Read(string name) => FileContents.Read(Shared.PathOf("data/formats/" + name))!;

    private static Instant Time(string iso) =>
        Instant.From(DateTimeOffset.Parse(iso, CultureInfo.InvariantCulture).UtcDateTime);
}
