using System.Text;
using System.Xml.Linq;
using Moho.Formats;
using Moho.Formats.Fdsn;

namespace Moho.Tests.Fetching;

/// <summary>What a centre lacks, refuses or corrects is made good where it can be.</summary>
public class FetchRecoveryTests() : FetchFixture(stations: 1, events: 2)
{
    private string StationsPath => Path.Combine(Data, "stations.xml");

    [Theory]
    [InlineData(30)]
    [InlineData(125)]
    public void A_window_with_a_gap_is_incomplete_until_it_is_filled(int gapAtS)
    {
        string[] AroundGap(string line)
        {
            string[] words = line.Split(' ');
            string channel = string.Join(' ', words[..4]);
            string At(int seconds) => FdsnTime.Of(SimulatedCentre.Time(words[4]).AddSeconds(seconds));
            return words[3].EndsWith('Z')
                ? [$"{channel} {words[4]} {At(gapAtS)}", $"{channel} {At(gapAtS + 2)} {words[5]}"]
                : [line];
        }

        Server.Misbehave("dataselect", (call, _) =>
            Server.Centre.Answer(call with { Lines = [.. call.Lines.SelectMany(AroundGap)] })
        );
        Assert.Contains("2 incomplete", Fetch(1));
        Server.Behave();
        Assert.Contains("2 fetched", Fetch(0, "--refresh"));
    }

    [Theory]
    [InlineData(403)]
    [InlineData(401)]
    public void A_restricted_sensor_gives_way_to_an_open_one(int status)
    {
        var epochs = Server.Centre.Epochs;
        epochs.AddRange(epochs.ConvertAll(epoch => epoch with { Channel = epoch.Channel with { Location = "10" } }));
        bool IsRestricted(FdsnCall call) => call.Lines.Any(line => line.Split(' ')[2] != "10");

        Server.Misbehave("dataselect", (call, _) => IsRestricted(call) ? FdsnReply.Error(status) : FdsnReply.NoData);
        Assert.Contains("restricted: pass --user", Fetch(1));

        Server.Misbehave("dataselect", (call, right) => IsRestricted(call) ? FdsnReply.Error(status) : right());
        Assert.Contains("2 fetched", Fetch(0, "--refresh"));
        Assert.All(Records, path => Assert.Contains(".10.", path));
    }

    [Fact]
    public void A_login_that_another_host_asks_for_is_not_blamed_on_the_password()
    {
        using FdsnTestServer other = new(Server.Centre);
        other.Behaviour = (_, _) => FdsnReply.Unauthenticated("Digest realm=\"FDSN\", nonce=\"abc\"");
        Server.Misbehave("dataselect", (call, _) => FdsnReply.Redirect(307, other.Url + call.Path));
        string printed = Fetch(1, "--user", "me", "--password-file", Folder.Write("password", "made up"));
        Assert.Contains($"pass --service {other.Url}", printed);
        Assert.DoesNotContain("password", printed);
    }

    [Fact]
    public void A_service_may_have_another_root()
    {
        Server.Behaviour = (call, _) =>
            call.Path.Split('/')[1] == "ph5ws"
                ? Server.Centre.Answer(call with { Path = call.Path.Replace("ph5ws", "fdsnws") })
                : FdsnReply.Error(404);
        Assert.Contains("2 fetched", Fetch(0, "--service", $"{Server.Url}/ph5ws"));
    }

    [Fact]
    public void The_case_of_corrected_azimuths_and_a_moved_start_keeps_only_the_corrected()
    {
        string corrected = Shared.PathOf("cases/refetch/corrected.xml");
        FetchStations(File.ReadAllText(Shared.PathOf("cases/refetch/plain.xml")));
        FetchStations(File.ReadAllText(corrected));
        Assert.Equal(FileContents.Read(corrected)!.Channels, FileContents.Read(StationsPath)!.Channels);
    }

    [Theory]
    [InlineData(new[] { 2010 }, new[] { 2009 })]
    [InlineData(new[] { 2010 }, new[] { 2010 })]
    [InlineData(new[] { 2010 }, new[] { 2011, 2015 })]
    [InlineData(new[] { 2010, 2015 }, new[] { 2009 })]
    public void Epochs_that_are_moved_split_or_joined_leave_nothing_stale(int[] savedStarts, int[] offeredStarts)
    {
        FetchStations(Inventory(savedStarts, value: 10));
        string offered = Inventory(offeredStarts, value: 20);
        FetchStations(offered);
        Assert.Equal(
            FileContents.Read(Folder.Write("offered.xml", offered))!.Channels,
            FileContents.Read(StationsPath)!.Channels
        );
    }

    /// <summary>One station, with an epoch from each year on, and this value as latitude and azimuth.</summary>
    private static string Inventory(int[] starts, int value)
    {
        XAttribute From(int i) => new("startDate", $"{starts[i]}-01-01T00:00:00");
        object?[] Epoch(int i) =>
            [
                From(i),
                i + 1 < starts.Length ? new XAttribute("endDate", From(i + 1).Value) : null,
                new XElement("Latitude", value),
                new XElement("Longitude", 5),
            ];
        XElement Channel(int i) =>
            new("Channel", new XAttribute("code", "BHN"), Epoch(i), new XElement("Azimuth", value));
        XElement Station(int i) => new("Station", new XAttribute("code", "A"), Epoch(i), Channel(i));

        var stations = Enumerable.Range(0, starts.Length).Select(Station);
        XElement network = new("Network", new XAttribute("code", "SY"), From(0), stations);
        return new XElement("FDSNStationXML", network).ToString();
    }

    /// <summary>The fetch ends after the stations, for want of earthquakes.</summary>
    private void FetchStations(string inventory)
    {
        Server.Behaviour = (call, _) =>
            call.Service == "station" ? new(200, Encoding.UTF8.GetBytes(inventory)) : FdsnReply.NoData;
        Assert.Contains("No earthquake", Fetch(1, "--start", "2020"));
    }
}
