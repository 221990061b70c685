using System.Text;
using Moho.Formats;
using Moho.Formats.Events;
using Moho.Formats.Fdsn;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Tests.Fetching;

public class FetchTests : FetchFixture
{
    [Fact]
    public void What_is_fetched_gives_the_crust_that_was_simulated()
    {
        Assert.Contains("24 fetched, 0 already there, 0 incomplete, 0 with no data, 0 failed", Fetch(0));
        Assert.Equal([36, 36], Server.TakeCalls("dataselect").Select(call => call.Lines.Length));

        string[] onlyTheCrust = ["--skip", "denoise", "--skip", "report", "--set", "quality.model=rules"];
        Moho(0, ["run", Data, "-o", Folder["out"], .. onlyTheCrust, "--threads", "1"]);
        Assert.Equal(24, Row.ReadAll(Folder["out/receiver-functions.csv"]).Count);
        Assert.Empty(Row.ReadAll(Folder["out/skipped.csv"]));
        List<Row> best = Row.ReadAll(Folder["out/crust.csv"]).FindAll(row => row["method"] == "best");
        Assert.Equal([30, 34], best.Select(row => row.Number("h_km")), (a, b) => Math.Abs(a - b) < 1.5);
    }

    [Fact]
    public void A_second_run_asks_only_for_what_is_missing()
    {
        Fetch(0);
        Server.ForgetCalls();
        Dictionary<string, DateTime> Written() =>
            Directory
                .GetFiles(Data, "*.*", SearchOption.AllDirectories)
                .Where(path => !path.Contains(".fetch"))
                .ToDictionary(path => path, File.GetLastWriteTimeUtc);
        var before = Written();
        Assert.Contains("0 fetched, 24 already there", Fetch(0));
        Assert.Equal(["station"], Server.Calls.Select(call => call.Service));
        Assert.Equal(before, Written());

        File.Delete(Records[3]);
        File.Delete(Path.Combine(Data, "events", "2020.xml"));
        Assert.Contains("1 fetched, 23 already there", Fetch(0));
        Assert.Equal(3, Assert.Single(Server.TakeCalls("dataselect")).Lines.Length);
    }

    [Fact]
    public void Another_query_adds_to_the_folder_and_takes_nothing_from_it()
    {
        string middle = FdsnTime.Of(Server.Centre.Earthquakes[5].Origin.AddSeconds(3600));
        Fetch(0, "--station", "s001", "--end", middle, "--after", "100");
        Fetch(0, "--station", "S002", "--start", middle);
        Assert.Equal(12, Records.Length);
        Assert.Equal(6, FileContents.Read(Path.Combine(Data, "stations.xml"))!.Channels.Count);
        Assert.Equal(12, FileContents.Read(Path.Combine(Data, "events", "2020.xml"))!.Events.Count);

        double SpanS()
        {
            var traces = FileContents.Read(Records[0])!.Traces;
            return traces.Max(trace => trace.End).SecondsSince(traces.Min(trace => trace.Start));
        }

        Assert.Equal(221, SpanS(), 1.2);
        Assert.Contains("18 fetched, 6 already there", Fetch(0));
        Assert.Contains("0 fetched, 24 already there", Fetch(0, "--before", "30", "--after", "60"));
        Assert.Equal(301, SpanS(), 1.2);
        Assert.Contains("24 RFs", Moho(0, "compute", Data, "-o", Folder["out"]));
    }

    [Fact]
    public void A_corrected_epoch_replaces_the_saved_one()
    {
        Fetch(0, "--dry-run");
        ChannelEpoch north = Server.Centre.Epochs[1];
        var turned = north.Start.AddSeconds(10 * 86_400);
        Server.Centre.Epochs[1] = north with { End = turned };
        Server.Centre.Epochs.Add(north with { Start = turned, AzimuthDeg = 7 });
        Fetch(0, "--dry-run");
        var saved = FileContents.Read(Path.Combine(Data, "stations.xml"))!.Channels;
        Assert.Equal(
            Server.Centre.Epochs.ToHashSet(),
            [.. saved.Select(epoch => epoch with { Format = default, Response = null })]
        );
        Assert.Empty(Server.TakeCalls("dataselect"));
    }

    [Fact]
    public void Region_magnitude_and_distance_choose_the_windows()
    {
        Position place = Server.Centre.Stations[1].Simulator.Position;
        string box =
            $"{place.Latitude - 0.01},{place.Latitude + 0.01},{place.Longitude - 0.01},{place.Longitude + 0.01}";
        string[] limits = ["--min-magnitude", "5.9", "--max-magnitude", "6.6", "--max-distance", "80"];
        string printed = Fetch(0, ["--region", box, .. limits]);

        bool IsWanted(Earthquake quake) =>
            quake.Magnitude is >= 5.9 and <= 6.6 && place.DistanceDegTo(quake.Epicentre) <= 80;
        string PathOf(Earthquake quake) =>
            Path.Combine(Data, "records", "SY.S002", $"{quake.Origin.ToDateTime():yyyyMMddTHHmmss}.BH.mseed");
        string[] wanted = [.. Server.Centre.Earthquakes.Where(IsWanted).Select(PathOf)];
        Assert.InRange(wanted.Length, 1, 11);
        Assert.Equal(wanted, Records);
        Assert.Contains("at 1 station,", printed);
    }

    [Fact]
    public void A_region_across_the_date_line_is_asked_for_in_two_parts()
    {
        double east = Server.Centre.Stations.Max(station => station.Simulator.Position.Longitude) + 0.1;
        Assert.Contains("at 2 stations", Fetch(0, "--region", $"-90,90,179.9,{east}", "--dry-run"));
        Assert.Equal(["179.9", "-180"], Server.TakeCalls("station").Select(call => call.Query["minlongitude"]));
    }

    [Fact]
    public void No_data_is_not_a_failure_and_is_asked_for_again_only_on_request()
    {
        Server.Misbehave("dataselect", (call, right) => call.Lines[0].Contains("S002") ? FdsnReply.NoData : right());
        Assert.Contains("12 fetched, 0 already there, 0 incomplete, 12 with no data, 0 failed", Fetch(0));
        Assert.Equal(
            Enumerable.Repeat(("SY.S002", "no-data"), 12),
            Missing.Select(row => (row["station"], row["state"]))
        );

        Server.Behave();
        Assert.Contains("12 with no data", Fetch(0));
        Assert.Contains("12 fetched, 12 already there", Fetch(0, "--refresh"));
        Assert.Empty(Missing);
    }

    [Fact]
    public void The_next_sensor_is_tried_only_where_the_preferred_has_no_whole_record()
    {
        foreach (ChannelEpoch epoch in Server.Centre.Epochs.ToList())
        {
            ChannelId second = new(epoch.Channel.Station, "10", $"HH{epoch.Channel.Component}");
            Server.Centre.Epochs.Add(epoch with { Channel = second });
        }
        Server.Misbehave("dataselect", (call, _) =>
        {
            string[] served = Array.FindAll(call.Lines, line =>
                !line.StartsWith("SY S002 -- BHE", StringComparison.Ordinal)
            );
            return Server.Centre.Answer(call with { Lines = served });
        });

        Assert.Contains("24 fetched, 0 already there, 0 incomplete", Fetch(0));
        IEnumerable<string> lines = Server.TakeCalls("dataselect").SelectMany(call => call.Lines);
        IEnumerable<string> sensors = lines.Select(line => line[..13]).Distinct().Order(StringComparer.Ordinal);
        Assert.Equal(["SY S001 -- BH", "SY S002 -- BH", "SY S002 10 HH"], sensors);
        Assert.Contains("24 RFs", Moho(0, "compute", Data, "-o", Folder["out"]));
        Assert.Contains("12 already there, 12 incomplete", Fetch(0, "--location=--"));
    }

    [Fact]
    public void A_catalogue_of_ones_own_replaces_the_event_service()
    {
        AtomicFile.Write(Folder["mine.xml"], stream => QuakeMlWriter.Write(stream, Server.Centre.Earthquakes.Take(2)));
        Assert.Contains("4 fetched", Fetch(0, "--events", Folder["mine.xml"]));
        Assert.Empty(Server.TakeCalls("event"));
        Assert.Contains("4 RFs", Moho(0, "compute", Data, "-o", Folder["out"]));
    }

    [Fact]
    public void Closed_channels_and_codes_that_are_no_file_names_are_left_out()
    {
        foreach (ChannelEpoch epoch in Server.Centre.Epochs[..3])
            Server.Centre.Epochs.Add(epoch with { Channel = epoch.Channel with { Station = new("SY", "A/../B") } });
        Server.Misbehave("station", (_, right) =>
        {
            string open = Encoding.UTF8.GetString(right().Body);
            string closed = open.Replace("code=\"S002\"", "code=\"S002\" restrictedStatus=\"closed\"");
            return new(200, Encoding.UTF8.GetBytes(closed));
        });

        string printed = Fetch(0);
        Assert.Contains("3 channels, such as SY.S002..BHZ: the records are restricted", printed);
        Assert.Contains("3 channels, such as SY.A/../B..BHZ: a code is not", printed);
        Assert.All(Server.TakeCalls("dataselect").SelectMany(call => call.Lines), line =>
            Assert.StartsWith("SY S001", line)
        );
    }

    [Theory]
    [InlineData(1, "has no channels that match", "--station", "NONE")]
    [InlineData(1, "No earthquake of the wanted magnitude", "--min-magnitude", "9.5")]
    [InlineData(1, "None of the 12 earthquakes is 1 to 2 deg", "--min-distance", "1", "--max-distance", "2")]
    [InlineData(2, "--start must be before --end", "--start", "2022")]
    [InlineData(2, "--start", "--start", "01/02/2020")]
    [InlineData(2, "--region is SOUTH,NORTH,WEST,EAST", "--region", "100,110,30,40")]
    [InlineData(2, "each its own option", "--station", "SY.S001")]
    [InlineData(2, "--connections must be from 1", "--connections", "0")]
    [InlineData(2, "does not exist", "--events", "nowhere.xml")]
    public void A_request_that_cannot_give_anything_says_why(int exitCode, string message, params string[] arguments) =>
        Assert.Contains(message, Fetch(exitCode, arguments));

    [Theory]
    [InlineData("http://127.0.0.1:9", "http://127.0.0.1:9/fdsnws/")]
    [InlineData("http://127.0.0.1:9/fdsnws", "http://127.0.0.1:9/fdsnws/")]
    [InlineData("http://127.0.0.1:9/mirror/", "http://127.0.0.1:9/mirror/fdsnws/")]
    [InlineData("http://127.0.0.1:9/ph5ws/station/1/query?net=XA", "http://127.0.0.1:9/ph5ws/")]
    public void An_address_is_taken_in_any_usual_form_and_serves_the_events_too(string given, string root)
    {
        DataCentre centre = DataCentre.Parse(given);
        Assert.Equal(root, $"{centre.Root}");
        Assert.Same(centre, centre.ForEvents);
    }
}
