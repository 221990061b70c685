using Moho.Formats;
using Moho.Formats.Models;
using Moho.Seismology;

namespace Moho.Tests.Formats;

/// <summary>No row of a table is dropped or shifted without a word.</summary>
public sealed class TableLayoutTests : IDisposable
{
    private const string Time = "2011-05-15T13:08:15";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("#N/A")]
    [InlineData("#DIV/0!")]
    [InlineData("#NAME?")]
    [InlineData("#¡VALOR!")]
    [InlineData("#NV")]
    [InlineData("#####")]
    public void A_spreadsheets_error_in_the_first_cell_is_no_comment(string cell)
    {
        FileContents contents = Read($"id,time,lat,lon,depth\n# Checked, twice\n####\n{cell},{Time},1,2,3");
        Assert.Single(contents.Events);
        Assert.Empty(contents.Problems.Concat(contents.Assumptions));
    }

    [Fact]
    public void A_row_that_is_commented_out_is_left_out_with_a_word()
    {
        FileContents contents = Read("station,lat,lon\n#ONE,5,6\nONE,1,2");
        Assert.Equal(1, Assert.Single(contents.Channels).Position.Latitude);
        Assert.Contains("1 row, the first on line 2", Assert.Single(contents.Assumptions));
    }

    [Fact]
    public void The_case_of_a_hash_in_the_first_cell_is_read_or_named()
    {
        FileContents contents = Case("hash-first-cell/events.csv");
        Assert.Equal(2, contents.Events.Count);
        Assert.StartsWith("Line 3: '#2'", Assert.Single(contents.Problems));

        string model = Shared.PathOf("cases/tables/hash-first-cell/model.csv");
        Assert.Contains("#DIV/0!", Assert.Throws<UsageException>(() => LayeredModelFile.Load(model)).Message);
    }

    [Fact]
    public void A_blank_cell_between_spaces_is_found_by_its_position()
    {
        FileContents contents = Read(
            "Time                   Lat     Lon  Depth (km)  Mag\n"
                + "2011-05-15 13:08:15   0.45  -25.60              6.1\n"
                + "2011-05-16 13:08:15   0.45  -25.60        18.9"
        );
        Assert.Empty(contents.Problems);
        Assert.Equal([(10, 6.1), (18.9, null)], contents.Events.Select(quake => (quake.DepthKm, quake.Magnitude)));
        Assert.Contains("no depth for 1 earthquake", Assert.Single(contents.Assumptions));
    }

    [Fact]
    public void The_case_of_a_blank_cell_that_position_cannot_place_is_named()
    {
        FileContents contents = Case("space-table-blank-cell/events.txt");
        Assert.Empty(contents.Events);
        Assert.Contains("which is blank", Assert.Single(contents.Problems));
    }

    [Theory]
    [InlineData($"time;lat;lon;depth\n{Time};1;2;;3", "5 fields under 4")]
    [InlineData($"time\tlat\tlon\tdepth\n{Time}\t1\t2\t\t3", "5 fields under 4")]
    [InlineData($"time,lat,lon,depth,mag\n{Time},1,2,6.1", "fewer cells")]
    [InlineData($"time,lat,lon,depth\n{Time},1,2,3\ntime,lon,lat,depth\n{Time},2,1,3", "other columns")]
    [InlineData($"# time lat lon depth\n{Time} 1 2 3\n# time lon lat depth\n{Time} 2 1 3", "other columns")]
    public void A_row_that_may_be_shifted_is_named(string text, string cause)
    {
        FileContents contents = Read(text);
        Assert.Contains(cause, Assert.Single(contents.Problems.Concat(contents.Assumptions)));
        Assert.All(contents.Events, quake => Assert.Equal(1, quake.Epicentre.Latitude));
    }

    [Theory]
    [InlineData("5\" pipe", "6\" pipe")]
    [InlineData("\"open", "shut\"")]
    [InlineData("\"two\nlines, and \"\"more\"\"\"", "none")]
    public void A_quotation_mark_swallows_no_row(string first, string last)
    {
        FileContents contents = Read($"station,lat,lon,site\nA,1,2,{first}\nB,3,4,x\nC,5,6,{last}");
        Assert.Empty(contents.Problems);
        Assert.Equal(["A", "B", "C"], contents.Channels.Select(epoch => epoch.Channel.Station.Code));
    }

    [Fact]
    public void A_long_preamble_may_speak_of_the_columns()
    {
        string preamble = string.Concat(Enumerable.Repeat("Revised on 12/31/2020, as the licence demands.\n", 900));
        FileContents contents = Read(
            $"# It gives time latitude and longitude\n{preamble}date,time,lat,lon,depth\n"
                + "# The time latitude and longitude are the agency's\n"
                + "15/05/2011,13:08:15,1,2,3\n01/06/2011,13:08:15,1,2,3"
        );
        Assert.Empty(contents.Problems.Concat(contents.Assumptions));
        Assert.Equal([5, 6], contents.Events.Select(quake => quake.Origin.ToDateTime().Month));
    }

    [Fact]
    public void A_table_beyond_the_limit_is_refused_without_being_read()
    {
        string path = _folder.Write(
            "huge.csv",
            "time,lat,lon\n" + string.Concat(Enumerable.Repeat($"{Time},1,2\n", 20_000))
        );
        using (FileStream file = File.OpenWrite(path))
            file.SetLength(Limits.TextBytes + 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("over 128 MB", Assert.Throws<BadFileException>(() => FileContents.Read(path)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }

    [Theory]
    [InlineData(Limits.TableRows, "more than 1,000,000 lines")]
    [InlineData(Limits.BadRows + 1, "More than 10,000 rows cannot be read. Line 2")]
    public void A_table_of_too_many_rows_is_refused(int rows, string cause)
    {
        string text = "station,lat,lon\n" + string.Concat(Enumerable.Repeat("A,x,2\n", rows));
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => Read(text)).Message);
    }

    private static FileContents Case(string name) => FileContents.Read(Shared.PathOf($"cases/tables/{name}"))!;

    private FileContents Read(string text) => FileContents.Read(_folder.Write("table", text))!;
}
