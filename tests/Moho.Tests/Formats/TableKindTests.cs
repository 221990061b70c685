using Moho.Formats;

namespace Moho.Tests.Formats;

/// <summary>A table is what all its columns say, and a stray list neither moves nor turns a station.</summary>
public sealed class TableKindTests : IDisposable
{
    private const string First = "2011-05-15T13:08:15";
    private const string Second = "2011-06-15T13:08:15";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("station,distance,azimuth\nA,60,215")]
    [InlineData("station,lat,lon,azimuth,baz\nA,1,2,215,31")]
    [InlineData($"station,time,azimuth\nA,{First},215")]
    [InlineData("sta,event,lat,lon\nA,C2011,1,2")]
    [InlineData("station,lat,lon,depth,mw\nA,1,2,30,6")]
    [InlineData("station,lat,lon,H (km),Vp/Vs\nA,1,2,35,1.7")]
    [InlineData("station,lat,lon,azimuth,dt\nA,1,2,45,1.2")]
    [InlineData("station,azimuth\nA,215\nA,68")]
    [InlineData("station,lat,lon\nA,33,59\nA,36,71")]
    [InlineData($"station,time,lat,lon,mag\nA,{First},1,2,6\nA,{Second},1.1,2,7")]
    [InlineData($"station,time,lat,lon,mag\nA,{First},1,2,6\nB,{First},1.5,2,6")]
    [InlineData($"station,lat,lon,time,lat,lon\nA,1,2,{First},50,60")]
    public void A_stray_list_gives_nothing_and_says_so(string text)
    {
        FileContents contents = Read(text);
        Assert.Empty(contents.Channels);
        Assert.Empty(contents.Events);
        Assert.Single(contents.Problems.Concat(contents.Assumptions));
    }

    [Theory]
    [InlineData($"station,time,lat,lon,depth\nA,{First},50,60,10\nB,{First},50,60,10")]
    [InlineData($"code,date,lat,lon,depth\nC1,{First},50,60,10")]
    [InlineData($"station,lat,lon,time,origin_time,evla,evlo,evdp\nA,1,2,{Second},{First},50,60,10")]
    [InlineData($"station,stla,stlo,stel,time,lat,lon,depth\nA,1,2,3,{First},50,60,10")]
    public void Earthquakes_stay_earthquakes_beside_names(string text)
    {
        FileContents contents = Read(text);
        Assert.Empty(contents.Channels);
        Assert.Equal((50, 5), (contents.Events[0].Epicentre.Latitude, contents.Events[0].Origin.ToDateTime().Month));
    }

    [Theory]
    [InlineData("station,lat,lon,date\nA,1,2,2011-05-15")]
    [InlineData("name,lat,lon,elevation,year\nA,1,2,300,2011")]
    [InlineData("station,lat,lon,distance_km,magnetic_declination\nA,1,2,40,3")]
    [InlineData($"station,lat,lon,elevation,time\nA,1,2,300,{First}")]
    [InlineData($"station,lat,lon,start\nA,1,2,{First}\nA,5,6,{Second}")]
    public void Stations_stay_stations_beside_other_columns(string text)
    {
        FileContents contents = Read(text);
        Assert.Equal(1, contents.Channels[0].Position.Latitude);
        Assert.Empty(contents.Problems.Concat(contents.Assumptions));
    }

    [Theory]
    [InlineData("-12345")]
    [InlineData("-999")]
    public void A_number_for_unset_is_unknown(string unset)
    {
        FileContents stations = Read($"station,channel,lat,lon,azimuth,dip,scale\nA,BH1,1,2,{unset},{unset},{unset}");
        Assert.True(Assert.Single(stations.Channels) is { AzimuthDeg: null, DipDeg: null, Sensitivity: null });
        Assert.Equal(3, stations.Assumptions.Count);

        FileContents events = Read($"time,lat,lon,depth,mw,mb\n{First},1,2,{unset},{unset},5.9");
        Assert.Equal(5.9, Assert.Single(events.Events).Magnitude);
        Assert.Contains("no depth", Assert.Single(events.Assumptions));
    }

    [Theory]
    [InlineData("tables/stray-azimuth-table/records.csv", 0)]
    [InlineData("tables/stray-event-list/events-used.csv", 14)]
    [InlineData("tables/event-table-with-name/events.csv", 2)]
    public void The_cases_of_lists_describe_no_station(string name, int events)
    {
        FileContents contents = Case(name);
        Assert.Empty(contents.Channels);
        Assert.Equal(events, contents.Events.Count);
    }

    [Theory]
    [InlineData("event-table-with-station", "events.csv")]
    [InlineData("isc-csv", "isc.csv")]
    public void The_cases_of_catalogues_read_as_their_clean_ones(string name, string file)
    {
        FileContents contents = Case($"{name}/input/{file}");
        Assert.Equal(Case($"{name}/clean/events.csv").Events, contents.Events);
        Assert.Empty(contents.Problems.Concat(contents.Assumptions));
    }

    [Fact]
    public void The_case_of_an_unset_azimuth_keeps_its_place()
    {
        var epoch = Assert.Single(Case("tables/sentinel-azimuth/stations.csv").Channels);
        Assert.Equal((null, -21.04323), (epoch.AzimuthDeg, epoch.Position.Latitude));
    }

    private static FileContents Case(string name) => FileContents.Read(Shared.PathOf($"cases/{name}"))!;

    private FileContents Read(string text) => FileContents.Read(_folder.Write("table", text))!;
}
