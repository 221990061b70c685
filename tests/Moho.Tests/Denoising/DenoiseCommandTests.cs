using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;
using static Moho.Tests.Command;

namespace Moho.Tests.Denoising;

public sealed class DenoiseCommandTests : IDisposable
{
    private static readonly StationId First = new("XX", "A"),
        Second = new("XX", "B");
    private static readonly string[] SmallPublished =
    [
        "--model",
        "published",
        "--set",
        "denoise.epochs=1",
        "--set",
        "denoise.coherent_code=8",
        "--set",
        "denoise.nuisance_code=4",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_bin_gets_a_virtual_RF_and_two_stacks_and_a_second_run_changes_nothing()
    {
        Survey survey = Make("survey", new(Bins: 36, RfsInBin: 2), First, Second);
        Assert.Contains(
            "Denoised 144 RFs into 72 virtual RFs at 2 stations.",
            Run(0, "denoise", survey.Folder, "--set", "denoise.adapt=false").Output
        );
        Assert.All(Enum.GetValues<BinKind>(), kind =>
            Assert.Equal(
                Enumerable.Range(0, 36).Select(i => new Bin(10 * i + 5, 65)),
                Bins(survey, kind).Select(bin => bin.Bin)
            )
        );
        List<Row> checks = Row.ReadAll(survey.DenoiseTablePath);
        Assert.Equal(16, checks.Count);
        Assert.Equal("XX.B", checks.First(row => row["check"] == "neighbour")["neighbour"]);

        DateTime[] Written() =>
            [
                .. Directory
                    .GetFiles(survey.Folder, "*.s*", SearchOption.AllDirectories)
                    .Order()
                    .Select(File.GetLastWriteTimeUtc),
            ];
        DateTime[] before = Written();
        Run(0, "denoise", survey.Folder);
        Assert.Equal(4, before.Length);
        Assert.Equal(before, Written());
    }

    [Fact]
    public void Bins_go_when_the_RFs_change_and_follow_labels_only_if_asked_to()
    {
        Survey survey = Make("survey", new(Bins: 3, RfsInBin: 3), First);
        using StationStore store = survey.OpenStore(First);
        StoredRf rejected = store.Rfs.Read(withSamples: false)[0];
        (int, int) Counts() =>
            (Bins(survey, BinKind.LinearStack).Sum(bin => bin.Count), Bins(survey, BinKind.Virtual).Count);
        Run(0, "denoise", survey.Folder);
        store.Labels.Add([new(rejected.Event, false, LabelOrigin.ReviewPage)]);
        Assert.Equal((9, 3), Counts());

        Run(0, "denoise", survey.Folder, "--set", "denoise.rfs=kept");
        Assert.Equal((8, 3), Counts());
        store.Labels.Add([new(rejected.Event, true, LabelOrigin.ReviewPage)]);
        Assert.Equal((0, 0), Counts());

        Run(0, "denoise", survey.Folder, "--set", "denoise.rfs=all");
        store.SaveRfs(new(null, [rejected], [], []));
        Assert.Equal((0, 0), Counts());
    }

    [Theory]
    [InlineData("default", 1, "Too few RFs to denoise")]
    [InlineData("published", 3, "Too few RFs to train the published")]
    public void With_too_little_data_it_says_so_and_stores_the_stacks(string model, int bins, string message)
    {
        Survey survey = Make("survey", new(bins, RfsInBin: 2), First);
        Assert.Contains(message, Run(0, "denoise", survey.Folder, "--model", model).Error);
        Assert.Empty(Bins(survey, BinKind.Virtual));
        Assert.Equal(bins, Bins(survey, BinKind.PhaseWeightedStack).Count);
    }

    [Fact]
    public void A_model_trained_on_one_survey_denoises_another_and_the_nuisance_RF_can_be_chosen()
    {
        Survey old = Make("old", new(Bins: 24, RfsInBin: 3), First),
            fresh = Make("new", new(Bins: 3, RfsInBin: 2), First);
        Run(0, ["train", "denoise", old.Folder, "-o", _folder["model.safetensors"], .. SmallPublished]);
        Run(0, "denoise", fresh.Folder, "--model", _folder["model.safetensors"]);
        float[] With(string origin)
        {
            Run(0, "denoise", fresh.Folder, "--nuisance", origin);
            return Bins(fresh, BinKind.Virtual)[0].Rf.Radial.Samples;
        }

        Assert.NotEqual(With("2020-01-01T00:00Z"), With("2020-01-01T03:00Z"));
        Assert.Contains(
            "no RF that is denoised has the origin time",
            Run(2, "denoise", fresh.Folder, "--nuisance", "1999-01-01").Error
        );
        Assert.Contains("01/02/2024", Run(2, "denoise", fresh.Folder, "--nuisance", "01/02/2024").Error);
    }

    [Fact]
    public void Adaptation_is_recorded_and_is_the_same_at_any_thread_count()
    {
        (string Checksum, float[] Samples) With(int threads)
        {
            Survey survey = Make(
                $"survey{threads}",
                new(Bins: 36, RfsInBin: 2, Gaussian: 1, IntervalS: 0.5),
                First,
                Second,
                new("XX", "C")
            );
            Run(0, "denoise", survey.Folder, "--threads", $"{threads}");
            var model = ModelFile.Read(Path.Combine(survey.ModelsFolder, "denoise-default.safetensors"), Denoiser.Task);
            Assert.Equal(
                model.Get<Adaptation>(Adaptation.Section).Kept,
                model.Weights.Any(entry =>
                    !entry.Value.Bytes.SequenceEqual(Denoiser.Shipped().Weights[entry.Key].Bytes)
                )
            );
            return (model.Checksum(), Bins(survey, BinKind.Virtual)[0].Rf.Radial.Samples);
        }

        var (one, three) = (With(1), With(3));
        Assert.Equal(one.Checksum, three.Checksum);
        Assert.Equal(one.Samples, three.Samples);
    }

    [Theory]
    [InlineData("There is no denoising model 'nonesuch'", "evaluate", "denoise", "--model", "nonesuch")]
    [InlineData("--rfs cannot be '30-15'", "evaluate", "denoise", "--rfs", "30-15")]
    [InlineData("Give either a survey folder or --simulate", "train", "denoise", "-o", "unused.safetensors")]
    public void Wrong_usage_is_explained(string message, params string[] args) =>
        Assert.Contains(message, Run(2, args).Error);

    [Fact]
    public void The_default_meets_its_targets_over_the_papers_first_model()
    {
        Run(
            0,
            "evaluate",
            "denoise",
            "--crust",
            "symae-1",
            "--stations",
            "1",
            "--rfs",
            "10",
            "--distances",
            "60-70",
            "--set",
            "records.after_s=40",
            "-o",
            _folder["scores"]
        );
        foreach (var rows in Row.ReadAll(_folder["scores/scores.csv"]).GroupBy(row => row["component"]))
        {
            Dictionary<string, double> error = rows.ToDictionary(row => row["method"], row => row.Number("mse"));
            Assert.InRange(
                error["default"],
                0,
                new[]
                {
                    error["linear-stack"] / 2,
                    error["phase-weighted-stack"],
                    error["harmonic-fit"],
                    error["station-mean"],
                }.Min()
            );
            Assert.InRange(rows.First().Number("right_polarity"), 0.98, 1);
        }

        Assert.Equal(2 * 5 * 36, Row.ReadAll(_folder["scores/bins.csv"]).Count);
    }

    [Fact]
    public void In_Ecuador_the_halves_virtual_RFs_agree_better_than_their_stacks()
    {
        Run(0, "compute", Shared.PathOf("data/ecuador/records"), "-o", _folder["ecuador"]);
        Run(0, "denoise", _folder["ecuador"], "--set", "denoise.adapt=false");
        var components = Row.ReadAll(_folder["ecuador/denoise-checks.csv"])
            .Where(row => row["check"] == "halves")
            .GroupBy(row => row["component"])
            .ToList();
        Assert.Equal([8, 8], components.Select(rows => rows.Count()));
        Assert.All(components, rows =>
            Assert.InRange(rows.Average(row => row.Number("virtual") - row.Number("linear_stack")), 0.15, 1)
        );
    }

    private static List<BinnedRf> Bins(Survey survey, BinKind kind)
    {
        using StationResults store = SurveyResults.Of(survey).Open(First);
        return store.ReadBins(kind);
    }

    /// <summary>The stations are 11 km apart, and the earthquakes an hour.</summary>
    private Survey Make(string name, ToyStation toy, params StationId[] stations)
    {
        Survey survey = new(_folder[name]);
        foreach (var (number, station) in stations.Index())
        {
            using StationStore store = survey.OpenStore(station);
            StoredRf Stored(ReceiverFunction rf, int i) =>
                new(
                    new(Instant.From(new DateTime(2020, 1, 1).AddHours(i)), new(50, 50), 10, 6),
                    rf,
                    "BH",
                    "toy",
                    Procedure.Unknown,
                    $"{i}"
                );
            store.SaveRfs(new(new(new(0, 0.1 * number)), [], [.. toy.Rfs(number).Select(Stored)], []));
        }

        return survey;
    }
}
