using System.Text;
using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Tests.Formats;

public sealed class TableTests : IDisposable
{
    private static readonly Earthquake Expected = new(
        Instant.From(new DateTime(2010, 2, 27, 6, 34, 11, 500)),
        new(-36.125, -72.9),
        22.9,
        8.8
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(
        "time,latitude,longitude,depth,mag,magType,net,place\n"
            + "2010-02-27T06:34:11.500Z,-36.125,-72.9,22.9,8.8,mww,us,\"36 km WNW of Quirihue, Chile\""
    )]
    [InlineData(
        "#EventID|Time|Latitude|Longitude|Depth/km|Author|Magnitude\n1|2010-02-27T06:34:11.5|-36.125|-72.9|22.9||8.8"
    )]
    [InlineData(
        "Große Beben\r\n\r\nDATE;TIME;LAT;LON;DEPTH (km);Mw\r\n"
            + ";;;;;\r\n27.02.2010;06:34:11,5;-36,125;-72,9;22,9;8,8\r\n"
    )]
    [InlineData("Origin Time\tLat\tLong\tDepth\tMagnitude\n2/27/2010 6:34:11.5 AM\t36.125°S\t72.9 W\t22.9\t8.8")]
    [InlineData("year,month,day,hour,minute,second,evla,evlo,depth_m,mag\n2010,2,27,6,34,11.5,-36.125,-72.9,22900,8.8")]
    [InlineData("# time lat lon depth mag\n2010-02-27 06:34:11.5   -36.125  -72.9  22900  8.8")]
    [InlineData("time,lat,lon,depth,mag\n2010.058.06.34.11.5,\u221236.125,-72.9,22.9,8.8")]
    [InlineData("time,lat,lon,depth,mag\n20100227063411.5,-36.125,-72.9,22.9,8.8")]
    [InlineData("time,lat,lon,depth,mag\n27-Feb-2010 03:34:11.5 -03:00,-36.125,-72.9,22.9,8.8")]
    public void Events_as_people_save_them_read_the_same_in_any_encoding(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.Latin1,
        ];
        bool CanHoldText(Encoding encoding) => encoding.GetString(encoding.GetBytes(text)) == text;
        foreach (Encoding encoding in encodings.Where(CanHoldText))
        {
            File.WriteAllText(_folder["events"], text, encoding);
            FileContents contents = FileContents.Read(_folder["events"])!;
            Assert.Empty(contents.Problems);
            Assert.Equal(Expected, Assert.Single(contents.Events));
        }
    }

    [Theory]
    [InlineData("01/02/2010 06:34:11", "day or the month first")]
    [InlineData("2/27/2010 6:34", "no seconds")]
    [InlineData("2010-02-27", "no seconds")]
    [InlineData("40236.27", "not a time")]
    [InlineData("27/02/10 06:34:11", "four-digit year")]
    public void A_doubtful_time_is_refused_with_its_line(string time, string cause)
    {
        string problem = Assert.Single(Read($"time,lat,lon,depth\n\n{time},1,2,3").Problems);
        Assert.StartsWith("Line 3: ", problem);
        Assert.Contains(cause, problem);
    }

    [Fact]
    public void One_day_above_twelve_settles_the_order_for_the_file() =>
        Assert.Equal(
            [2, 2],
            Read("time,lat,lon,depth\n01/02/2010 06:34:11,1,2,3\n27/02/2010 06:34:11,1,2,3")
                .Events.Select(quake => quake.Origin.ToDateTime().Month)
        );

    [Theory]
    [InlineData("#Network|Station|Location|Channel|Latitude|Longitude|Azimuth|Dip\nIU|BBSR|00|BH1|32.37|-64.7|113|0")]
    [InlineData("My stations\nNET;STA;LOC;CHAN;LAT;LON;AZIMUTH\nIU;BBSR;0;bh1;32,37;-64,7;113")]
    [InlineData("station location channel stla stlo cmpaz\nIU.BBSR 00 BH1 32.37N 64.7W 113")]
    public void Stations_as_people_save_them_read_the_same(string text)
    {
        var epoch = Assert.Single(Read(text).Channels);
        Assert.Equal(
            ("IU.BBSR.00.BH1", new Position(32.37, -64.7), 113.0),
            ($"{epoch.Channel}", epoch.Position, epoch.AzimuthDeg!.Value)
        );
    }

    [Fact]
    public void A_gain_that_could_hold_a_thousands_separator_is_refused() =>
        Assert.Contains(
            "thousands separator",
            Assert.Single(Read("station;channel;lat;lon;scale\nBBSR;BHZ;32,37;-64,7;62.914").Problems)
        );

    [Fact]
    public void Ndk_gives_hypocentres_and_moment_magnitudes()
    {
        FileContents contents = FileContents.Read(Shared.PathOf("data/formats/events/multiple_events.ndk"))!;
        Assert.Equal(6, contents.Events.Count);

        // ObsPy reads the same Mw.
        Assert.Equal(
            new(Instant.From(new DateTime(2013, 3, 1, 3, 29, 46, 800)), new(21.76, 143.98), 153.2, 5.47),
            contents.Events[0]
        );
    }

    private FileContents Read(string text) => FileContents.Read(_folder.Write("table", text))!;
}
