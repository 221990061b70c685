using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Tests.Crusts;

public sealed class CrustCommandTests : IDisposable
{
    private static readonly string[] Quick =
    [
        "--stations",
        "8",
        "--set",
        "training.epochs=1",
        "--set",
        "hk.resamples=20",
    ];

    private readonly TempFolder _folder = new();

    [Fact]
    public void Every_method_has_a_row_and_best_follows_those_that_are_listed()
    {
        string survey = Survey();
        Run(0, "hk", survey);
        List<Row> rows = Crusts(survey);
        Assert.Equal(
            ["best", "hk-vit", "hk-stack", "hk-phase-weighted", "hk-sediment", "hk-c", "hk-array"],
            rows.Select(row => row["method"])
        );
        Assert.All(rows, row => Assert.Equal(37, row.Number("h_km"), 0.6));
        Assert.Equal(rows[1]["h_error_km"], rows[0]["h_error_km"]);

        Run(0, "hk", survey, "--methods", "hk-c,hk-stack");
        List<Row> classical = Crusts(survey);
        Assert.Equal(["best", "hk-stack", "hk-c"], classical.Select(row => row["method"]));
        Assert.Equal(
            [rows[2]["h_error_km"], rows[2]["h_error_km"], rows[5]["h_error_km"]],
            classical.Select(row => row["h_error_km"])
        );
    }

    [Fact]
    public void A_station_at_which_nothing_is_kept_still_gets_a_flagged_best()
    {
        string survey = Survey();
        Run(0, "qc", survey, "--model", "rules", "--set", "rules.min_fit_percent=99");
        Run(0, "hk", survey);
        Assert.Equal(("best", "6"), (Crusts(survey)[0]["method"], Crusts(survey)[0]["rf_count"]));
        Assert.Contains("rejected-rfs", Crusts(survey)[0]["flags"]);
    }

    [Fact]
    public void Without_virtual_rfs_the_kept_ones_are_used_with_a_warning() =>
        Assert.Contains(
            "XX.ONE has no virtual RFs",
            Run(0, "hk", Survey(), "--methods", "hk-stack", "--set", "crust.input=virtual")
        );

    [Fact]
    public void Virtual_rfs_give_the_estimate_but_no_smaller_error_than_the_kept_ones()
    {
        string survey = Survey();
        Run(0, "hk", survey, "--methods", "hk-stack");
        double error = Crusts(survey)[0].Number("h_error_km");
        using (StationResults station = SurveyResults.Of(new(survey)).Open(new("XX", "ONE")))
        {
            BinnedRf[] bins = [.. KnownRfs.OneLayer(45, 1.7, 30).Select(rf => new BinnedRf(BinKind.Virtual, rf, 1))];
            station.SaveGiven(DenoiseStage.Bins, new StationBins(bins, []));
        }
        Run(0, "hk", survey, "--set", "crust.input=virtual");
        Row best = Crusts(survey)[0];
        Assert.Equal(
            (45, error, "30", "virtual-rfs"),
            (Math.Round(best.Number("h_km")), best.Number("h_error_km"), best["rf_count"], best["flags"])
        );
    }

    [Fact]
    public void The_written_distribution_sums_to_one_around_the_estimate()
    {
        string survey = Survey();
        Run(0, "hk", survey, "--methods", "hk-vit", "--distributions", _folder["distributions"]);
        List<Row> cells = Row.ReadAll(_folder["distributions/XX.ONE.csv"]);
        Assert.Equal(1, cells.Sum(cell => cell.Number("probability")), 0.002);
        Assert.Equal(
            0.5,
            cells
                .Where(cell => cell.Number("kappa") <= Crusts(survey)[0].Number("kappa"))
                .Sum(cell => cell.Number("probability")),
            0.2
        );
    }

    [Theory]
    [InlineData(2, "The methods are hk-vit", "--methods", "hk-stak")]
    [InlineData(2, "There is no H-kappa model", "--model", "missing")]
    [InlineData(1, "is for qc, not for hk", "--model", "models/qc-default.safetensors")]
    public void A_wrong_method_or_model_changes_nothing(int exitCode, string message, string option, string value)
    {
        string survey = Survey();
        Assert.Contains(
            message,
            Run(exitCode, "hk", survey, option, value.Contains('/') ? Path.Combine(Shared.Repository, value) : value)
        );
        Assert.False(File.Exists(new Survey(survey).SettingsPath));
    }

    [Fact]
    public void Training_gives_the_same_model_from_kept_stations_and_hk_runs_it()
    {
        string[] train = ["train", "hk", "--cache", _folder["cache"], .. Quick];
        Run(0, [.. train, "-o", _folder["first.safetensors"]]);
        Run(0, [.. train, "-o", _folder["second.safetensors"]]);
        Assert.Equal(File.ReadAllBytes(_folder["first.safetensors"]), File.ReadAllBytes(_folder["second.safetensors"]));
        Assert.Empty(Directory.GetFiles(_folder.Path, "*.checkpoint"));

        string survey = Survey();
        Run(0, "hk", survey, "--model", _folder["first.safetensors"]);
        Assert.InRange(Crusts(survey)[1].Number("h_error_km"), 3, 60);
    }

    [Fact]
    public void Evaluation_trains_a_backbone_both_ways_and_scores_it_beside_the_rest()
    {
        string table = _folder.Write(
            "published.csv",
            "station,published_h_km,published_kappa\nXX.ONE,32,\nXX.OTHER,50,1.7\n"
        );
        Run(
            0,
            [
                "evaluate",
                "hk",
                Survey(),
                "--published",
                table,
                "--backbones",
                "vit",
                "--simulated",
                "1",
                "-o",
                _folder["out"],
                .. Quick,
            ]
        );
        Dictionary<string, Row> real = Row.ReadAll(_folder["out/real.csv"]).ToDictionary(row => row["method"]);
        Assert.Equal(
            [
                "best",
                "hk-vit",
                "hk-stack",
                "hk-phase-weighted",
                "hk-sediment",
                "hk-c",
                "hk-array",
                "vit",
                "vit-denoised",
                "constant",
            ],
            real.Keys
        );
        Assert.Equal(
            ("25", "", "8"),
            (
                real["constant"]["dh_h_percent"],
                real["constant"]["dkappa_kappa_percent"],
                real["constant"]["median_dh_km"]
            )
        );
        Assert.Equal(
            [
                "main",
                "plain",
                "sparse",
                "sediment",
                "dipping",
                "anisotropic",
                "ice",
                "basin",
                "plateau",
                "thin",
                "sea-floor",
            ],
            Row.ReadAll(_folder["out/simulated.csv"]).Select(row => row["stations"]).Distinct()
        );
        Assert.InRange(Row.ReadAll(_folder["out/networks.csv"])[2].Number("denoised_psnr_db"), 10, 50);
        Assert.True(
            ModelFile
                .Read(_folder["out/vit-denoised.safetensors"], CrustModel.Task)
                .Get<CrustArchitecture>(CrustArchitecture.Section)
                .Denoises
        );
    }

    [Fact]
    public void Weights_of_another_network_are_refused_before_any_simulation()
    {
        new SafeTensors(
            new Dictionary<string, string>(),
            new Dictionary<string, StoredTensor> { ["conv1.weight"] = StoredTensor.Of(new float[6], 2, 3) }
        ).Write(_folder["other.safetensors"]);
        string said = Run(
            2,
            "train",
            "hk",
            "--network",
            "resnet18",
            "--init",
            _folder["other.safetensors"],
            "-o",
            _folder["model.safetensors"]
        );
        Assert.Contains("conv1.weight is 2 x 3, not 16 x 3 x 7 x 7", said);
        Assert.DoesNotContain("Simulating", said);
    }

    [Fact]
    public void With_default_settings_kaapvaal_agrees_with_the_published_thicknesses()
    {
        Run(
            0,
            "run",
            Shared.PathOf("data/kaapvaal"),
            "-o",
            _folder["kaapvaal"],
            "--skip",
            "denoise,report",
            "--set",
            "hk.resamples=20"
        );
        double[] misses =
        [
            .. Crusts(_folder["kaapvaal"])
                .Where(row => row["method"] == "best")
                .Join(
                    Shared.Table("reference/kaapvaal-crust.csv"),
                    row => row["station"],
                    row => row["station"],
                    (ours, theirs) => Math.Abs(ours.Number("h_km") - theirs.Number("published_h_km"))
                )
                .Order(),
        ];
        Assert.Equal(22, misses.Length);
        Assert.InRange(misses[11], 0, 2);
        Assert.InRange(misses[^2], 0, 10);
    }

    [Fact]
    public void Ears_rfs_give_the_thin_crust_of_z16a()
    {
        Run(0, "run", Shared.PathOf("data/ears-z16a"), "-o", _folder["ears"], "--skip", "denoise,report");
        Assert.InRange(Crusts(_folder["ears"])[0].Number("h_km"), 24.5, 28.5);
    }

    public void Dispose() => _folder.Dispose();

    private static List<Row> Crusts(string survey) => Row.ReadAll(Path.Combine(survey, "crust.csv"));

    private static string Run(int exitCode, params string[] args) =>
        Command.Run(exitCode, [.. args, "--threads", "1"]).All;

    private string Survey()
    {
        static StoredRf Stored(ReceiverFunction rf, int i) =>
            new(
                new Earthquake(new Instant(0).AddSeconds(1e5 * i), new(10, 20), 30, 6),
                rf,
                "BH",
                $"{i}.sac",
                Procedure.Unknown,
                $"{i}"
            );
        using StationStore store = new Survey(_folder["survey"]).OpenStore(new("XX", "ONE"));
        store.SaveRfs(new(new(new(0, 0)), [], [.. KnownRfs.OneLayer(37, 1.78, 12, noise: 0.015).Select(Stored)], []));
        return _folder["survey"];
    }
}
