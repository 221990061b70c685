using System.Globalization;
using System.Text.Json.Nodes;
using Moho.Cli;
using Moho.Tests.Reports;

namespace Moho.Tests.Surveys;

public sealed class StationOutcomeTests : IDisposable
{
    private readonly TestSurvey _test = new();

    public StationOutcomeTests()
    {
        _test.With("XX.A", 20, hKm: 42, position: new(-12.5, 200)).With(TestSurvey.Awkward, 4);
        _test.Run("hk");
    }

    public void Dispose() => _test.Dispose();

    [Fact]
    public void GeoJson_has_a_point_for_each_station_with_the_values_of_the_crust_table()
    {
        _test.Run("export", "-o", _test["out"], "--format", "geojson");

        JsonNode collection = JsonNode.Parse(File.ReadAllText(_test["out/stations.geojson"]))!;
        Assert.Equal("FeatureCollection", (string?)collection["type"]);
        var features = collection["features"]!.AsArray().ToDictionary(each => (string)each!["properties"]!["station"]!);
        Assert.Equal([TestSurvey.Awkward, "XX.A"], features.Keys.Order(StringComparer.Ordinal));
        Assert.Equal([-160, -12.5], features["XX.A"]!["geometry"]!["coordinates"]!.AsArray().GetValues<double>());

        string[] row = File.ReadLines(_test.Survey.CrustTablePath)
            .Select(line => line.Split(','))
            .Single(cells => cells is ["XX.A", _, _, "best", ..]);
        string[] names = ["h_km", "h_error_km", "kappa", "kappa_error", "vp_km_s"];
        Assert.Equal(
            row[4..9].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            names.Select(name => (double)features["XX.A"]!["properties"]![name]!)
        );
    }

    [Fact]
    public void GeoJson_refuses_a_choice_of_rfs() =>
        Assert.Contains(
            "no RFs",
            _test.Run(ExitCode.WrongUsage, "export", "-o", _test["a.geojson"], "--format", "geojson", "--what", "all")
        );

    [Fact]
    public void The_status_as_json_shows_no_estimate_that_is_out_of_date()
    {
        var (station, outdated) = Status();
        Assert.Equal((20, 10), ((int)station["rfs"]!, (int)station["kept"]!));
        Assert.Equal(42, (double)station["h_km"]!, 1.0);
        Assert.Empty(outdated);

        _test.Label("XX.A", i => i == 0 ? false : null);

        (station, outdated) = Status();
        Assert.Equal(9, (int)station["kept"]!);
        Assert.Null(station["h_km"]);
        Assert.Equal(["hk"], outdated);
    }

    [Fact]
    public void The_overview_lists_only_the_stations_in_doubt()
    {
        _test.Run("report");

        string list = File.ReadAllText(_test.InReport("index.html")).Split("id=\"in-doubt\"")[1].Split("</section>")[0];
        Assert.Contains("few-rfs", list);
        Assert.DoesNotContain("XX.A", list);
    }

    private (JsonNode Station, string[] Outdated) Status()
    {
        JsonNode status = JsonNode.Parse(Command.Run(ExitCode.Done, "status", _test.Survey.Folder, "--json").Output)!;
        JsonNode station = status["stations"]!.AsArray().Single(each => (string?)each!["station"] == "XX.A")!;
        return (station, [.. status["out_of_date"]!.AsArray().GetValues<string>()]);
    }
}
