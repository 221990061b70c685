using Moho.Seismology.Earth;

namespace Moho.Tests.Fetching;

/// <summary>A centre that has records only around S.</summary>
public class FetchSTests() : FetchFixture(stations: 1, events: 8, IncidentPhase.S)
{
    [Fact]
    public void The_windows_lie_around_S()
    {
        Assert.Contains("8 fetched, 0 already there, 0 incomplete", Fetch(0, "--phase", "S"));
        Moho(0, "compute", Data, "-o", Folder["out"], "--phase", "S");
        List<Row> rfs = Row.ReadAll(Folder["out/receiver-functions.csv"]);
        Assert.Equal(Enumerable.Repeat("S", 8), rfs.Select(row => row["phase"]));
    }
}
