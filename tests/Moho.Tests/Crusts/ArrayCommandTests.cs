namespace Moho.Tests.Crusts;

/// <summary>A simulated array with one crust and few earthquakes, through the commands.</summary>
public sealed class ArrayCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void Stations_help_each_other_and_halves_are_scored_beside_a_constant()
    {
        string survey = Survey();
        ILookup<string, Row> crusts = Row.ReadAll(Path.Combine(survey, "crust.csv")).ToLookup(row => row["method"]);
        Assert.Equal(crusts["hk-array"].Select(row => row["h_km"]), crusts["best"].Select(row => row["h_km"]));
        Assert.All(crusts["best"], row => Assert.Equal(52, row.Number("h_km"), 2.5));
        Assert.True(
            crusts["best"].Sum(row => row.Number("h_error_km")) < crusts["hk-vit"].Sum(row => row.Number("h_error_km"))
        );

        Command.Run(0, "evaluate", "hk", survey, "--halves", "--set", "crust.methods=hk-array", "-o", _folder["out"]);
        Dictionary<string, Row> halves = Row.ReadAll(_folder["out/halves.csv"]).ToDictionary(row => row["method"]);
        Assert.Equal(0, halves["constant"].Number("mean_dh_km"));
        Assert.True(halves["best"].Number("mean_dh_km") < halves["hk-vit"].Number("mean_dh_km"));
        Assert.True(halves["best"].Number("ps_amplitude") > halves["constant"].Number("ps_amplitude") + 0.5);
    }

    [Fact]
    public void Without_hk_array_best_is_each_stations_own_again()
    {
        string survey = Survey();
        Command.Run(0, "hk", survey, "--methods", "hk-vit");
        ILookup<string, Row> crusts = Row.ReadAll(Path.Combine(survey, "crust.csv")).ToLookup(row => row["method"]);
        Assert.Equal(["best", "hk-vit"], crusts.Select(method => method.Key));
        Assert.Equal(crusts["hk-vit"].Select(row => row["h_km"]), crusts["best"].Select(row => row["h_km"]));
    }

    public void Dispose() => _folder.Dispose();

    private string Survey()
    {
        string model = _folder.Write(
            "crust.csv",
            "thickness_km,vp_km_s,vs_km_s,density_g_cm3\n52,6.3,3.6,2.8\n0,8.04,4.47,3.3\n"
        );
        Command.Run(
            0,
            "synth",
            "records",
            "-o",
            _folder["array"],
            "--stations",
            "10",
            "--events",
            "8",
            "--model",
            model
        );
        Command.Run(
            0,
            "run",
            _folder["array/records"],
            "-o",
            _folder["survey"],
            "--skip",
            "denoise,report",
            "--set",
            "crust.methods=hk-array"
        );
        return _folder["survey"];
    }
}
