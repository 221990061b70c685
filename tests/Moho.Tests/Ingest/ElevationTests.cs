using Moho.Cli.Terminal;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

public sealed class ElevationTests : IDisposable
{
    private static readonly StationId Station = new("XX", "ONE");

    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData(4012.3, 2.5, 4012.3, 2.5)]
    [InlineData(-4500.0, 0.0, -4500.0, 0.0)]
    [InlineData(null, null, null, null)]
    [InlineData(-999.0, 9999.0, null, null)]
    [InlineData(123456.0, -3.0, null, null)]
    public void A_header_gives_what_can_be_true(double? stel, double? stdp, double? elevationM, double? depthM)
    {
        WriteRecord(0, stel, stdp);
        AssertHeights(elevationM, depthM);
    }

    [Fact]
    public void A_record_without_heights_takes_those_of_another()
    {
        WriteRecord(0, null, null);
        WriteRecord(1, 300, 4);
        WriteRecord(2, 310, 5);
        Assert.Equal([(300, 4), (300, 4), (310, 5)], Records().Select(HeightsOf));
    }

    [Theory]
    [InlineData("1850", "1700", 1845)]
    [InlineData("1850", "1850", 1850)]
    [InlineData("1850", "123456", 1850)]
    [InlineData("NaN", "high", 7)]
    public void StationXml_gives_the_ground_above_a_buried_sensor(string ofStation, string ofChannel, double groundM)
    {
        WriteRecord(0, 7, 1);
        _site.Folder.Write(
            "in/stations.xml",
            $"""
            <FDSNStationXML><Network code="XX"><Station code="ONE">
              <Latitude>10</Latitude><Longitude>20</Longitude><Elevation>{ofStation}</Elevation>
              <Channel code="HNZ" locationCode=""><Elevation>{ofStation}</Elevation><Depth>0</Depth></Channel>
              <Channel code="BHZ" locationCode=""><Elevation>{ofChannel}</Elevation><Depth>145</Depth></Channel>
            </Station></Network></FDSNStationXML>
            """
        );
        AssertHeights(groundM, 145);
    }

    [Theory]
    [InlineData(
        "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth\nXX|ONE||BHZ|10|20|80|20",
        100,
        20
    )]
    [InlineData(
        "#Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth\nXX|ONE||HNZ|10|20|80|20",
        100,
        1
    )]
    [InlineData("#Network|Station|Latitude|Longitude|Elevation\nXX|ONE|10|20|80", 80, 1)]
    [InlineData("station,lat,lon,elevation_m,sensor_depth_m\nONE,10,20,80,20", 80, 20)]
    [InlineData("station,lat,lon,elevation,depth\nONE,10,20,unknown,-999", 7, 1)]
    public void A_table_outranks_the_header_where_it_has_a_value(string table, double elevationM, double depthM)
    {
        WriteRecord(0, 7, 1);
        _site.Folder.Write("in/stations.txt", table);
        AssertHeights(elevationM, depthM);
    }

    [Fact]
    public void The_epoch_in_force_gives_the_heights()
    {
        WriteRecord(0, null, null);
        WriteRecord(30, null, null);
        _site.Folder.Write(
            "in/stations.csv",
            "station,lat,lon,elev,depth,start,end\nONE,10,20,80,2,,2020-04-01\nONE,10,20,90,3,2020-04-01,"
        );
        Assert.Equal([(80, 2), (90, 3)], Records().Select(HeightsOf));
    }

    [Fact]
    public void An_imported_rf_has_heights_too()
    {
        Earthquake quake = Quake(0);
        _site.Sac(
            Channel(quake, "BHR"),
            Header(quake) with
            {
                Reference = P(quake),
                ElevationM = 2800,
                SensorDepthM = 1,
            },
            "a.eqr"
        );
        _site.Folder.Write("in/stations.csv", "station,lat,lon,depth\nONE,10,20,6");
        Archive archive = Scan();
        RfMatcher matcher = new(archive, archive.TracesOf(Station), new(StandardModels.Iasp91), new());
        Assert.Equal((2800, 6), HeightsOf(Assert.Single(matcher.Records)));
    }

    private static (double?, double?) HeightsOf(EventRecord record) => (record.ElevationM, record.SensorDepthM);

    private void AssertHeights(double? elevationM, double? depthM)
    {
        Assert.Equal((elevationM, depthM), HeightsOf(Assert.Single(Records())));
        Assert.Empty(Scan().Skipped);
    }

    private void WriteRecord(int day, double? elevationM, double? depthM)
    {
        foreach (Trace trace in Site.Record(Quake(day)))
            _site.Sac(trace, Header(Quake(day)) with { ElevationM = elevationM, SensorDepthM = depthM });
    }

    private Archive Scan() => Archive.Scan(new([_site.Input]), new(new TerminalLog(TextWriter.Null, false, true), 1));

    private IReadOnlyList<EventRecord> Records() => new RecordLoader(Scan(), new()).Match(Station).Records;
}
