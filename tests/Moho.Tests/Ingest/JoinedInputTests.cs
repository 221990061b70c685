using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

/// <summary>Faults that show only between the readers, the survey and the commands.</summary>
public sealed class JoinedInputTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public void Gains_in_FDSN_text_are_converted_to_one_unit()
    {
        _site.MiniSeed(
            "a.mseed",
            Channel(Quake(0), "BHZ"),
            Channel(Quake(0), "BHN", gain: 2),
            Channel(Quake(0), "BHE", gain: 2)
        );
        _site.Catalogue(Quake(0));
        string stations = _site.Folder.Write(
            "channels.txt",
            """
            #Network|Station|Location|Channel|Latitude|Longitude|Azimuth|Dip|Scale|ScaleFreq|ScaleUnits
            XX|ONE||BHZ|10|20|0|-90|6e8|1|M/S
            XX|ONE||BHN|10|20|0|0|1.2|1|NM/S
            XX|ONE||BHE|10|20|90|0|1.2|1|NM/S
            """
        );
        _site.Compute("--stations", stations);
        AssertRight(Assert.Single(_site.Rfs));
    }

    [Fact]
    public void Records_that_are_added_in_another_letter_case_join_their_station()
    {
        _site.Sac(Quake(0));
        _site.Compute();
        Directory.Delete(_site.Input, recursive: true);
        _site.Sac(Quake(1), Record(Quake(1), "xx.one..BH"));
        _site.Compute();
        Assert.Equal(["XX.ONE", "XX.ONE"], _site.RfTable.Select(row => row["station"]));
    }

    [Fact]
    public void Info_and_the_report_say_where_the_station_s_position_came_from()
    {
        _site.Sac(Quake(0));
        string stations = _site.Folder.Write("mine.csv", "station,latitude,longitude\nXX.ONE,10,20\n");
        Assert.Matches("XX.ONE +station's position +.*header", Command.Run("info", _site.Input).Output);
        Assert.Matches(
            "XX.ONE +station's position +.*(mine.csv|--stations)",
            Command.Run("info", _site.Input, "--stations", stations).Output
        );

        Command.Run("run", _site.Input, "-o", _site.Output, "--skip", "qc,denoise,hk");
        Assert.Matches(
            "s position</td><td>[^<]*header",
            File.ReadAllText(_site.Folder["out/report/stations/XX.ONE.html"])
        );
    }

    [Fact]
    public void Dataless_SEED_is_recognised_among_other_files() =>
        Assert.All(Directory.GetFiles(Shared.PathOf("data/formats/seed"), "*dataless*"), path =>
            Assert.Contains("azimuth", Command.Run("info", path).Output)
        );

    [Theory]
    [InlineData("a")]
    [InlineData("b")]
    [InlineData("c")]
    public void RFs_from_a_script_get_a_message_that_names_the_settings(string set) =>
        Assert.Contains(
            "input.p_header",
            Command.Run(1, "compute", Shared.PathOf($"cases/home-made-rfs/{set}"), "-o", _site.Output).All
        );
}
