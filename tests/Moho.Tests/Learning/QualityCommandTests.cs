using System.Runtime.InteropServices;
using System.Text;
using Moho.Cli.Terminal;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Tests.Learning;

public sealed class QualityCommandTests : IDisposable
{
    private static readonly string[] Quick = Words(
        "--network cnn --set architecture.filters=2 --set training.epochs=2 --set training.batch=32"
    );

    private readonly TempFolder _folder = new();

    [Fact]
    public void The_shipped_model_decides_by_default_and_a_persons_label_wins()
    {
        string survey = Survey();
        Succeed("qc", survey);
        List<Row> before = Rfs(survey);
        Assert.All(before, row =>
            Assert.Equal(("default", row.Number("quality") >= 0.5), (row["decided_by"], row["keep"] == "true"))
        );

        Survey opened = new(survey);
        using (StationResults store = SurveyResults.Of(opened).Open(opened.Stations[0]))
            store.AddLabels([new(store.ReadRfs()[0].Event, true, LabelOrigin.ReviewPage)]);
        Succeed("qc", survey, "--set", "quality.threshold=0.999");

        List<Row> after = Rfs(survey);
        Assert.Equal(("person", "true"), (after[0]["decided_by"], after[0]["keep"]));
        Assert.Equal(before.Select(row => row["quality"]), after.Select(row => row["quality"]));
        Assert.InRange(after.Count(row => row["keep"] == "true"), 1, before.Count(row => row["keep"] == "true") - 1);
    }

    [Fact]
    public void A_model_file_is_remembered_and_scores_anew_when_it_is_trained_again()
    {
        string survey = Survey();
        string model = _folder["own.safetensors"];
        Succeed(["train", "qc", survey, "--labels", "rules", "-o", model, .. Quick]);
        Succeed("qc", survey, "--model", Path.GetRelativePath(".", model));
        List<Row> first = Rfs(survey);
        Succeed(["train", "qc", survey, "--labels", "rules", "-o", model, "--seed", "2", .. Quick]);
        Succeed("qc", survey);

        Assert.Equal(model, new Survey(survey).ReadSettings().Quality.Model);
        Assert.All(Rfs(survey), row => Assert.Equal("own.safetensors", row["decided_by"]));
        Assert.NotEqual(first.Select(row => row["quality"]), Rfs(survey).Select(row => row["quality"]));
    }

    [Fact]
    public void An_unknown_or_damaged_model_changes_nothing_in_the_survey()
    {
        string survey = Survey();
        string settings = File.ReadAllText(new Survey(survey).SettingsPath);

        Fail(2, "There is no model 'best'", "qc", survey, "--model", "best");
        Fail(1, "is not a model", "qc", survey, "--model", _folder.Write("m.safetensors", "some text and no model"));
        Assert.Equal(settings, File.ReadAllText(new Survey(survey).SettingsPath));
    }

    [Fact]
    public void Evaluation_leaves_out_the_stations_that_a_model_learnt_from()
    {
        string set = _folder["set.h5"];
        string path = _folder["m.safetensors"];
        Succeed("synth", "dataset", "-o", set, "--count", "240", "--events", "20,20", "--snr", "3");
        Succeed(["train", "qc", set, "-o", path, .. Quick]);
        Succeed("evaluate", "qc", set, "--model", path, "-o", _folder["scores"]);

        using var model = QualityModel.Load(path);
        List<Row> scores = Row.ReadAll(_folder["scores/scores.csv"]);
        int Count(string column) => (int)scores[0].Number(column);
        Assert.Equal(
            model.Scores!.HeldOut,
            new(Count("true_positives"), Count("false_positives"), Count("true_negatives"), Count("false_negatives"))
        );
        Assert.Equal(
            ["m.safetensors", "hiperseis", "fit", "fit-best", "snr", "snr-best", "keep-all"],
            scores.Select(row => row["method"])
        );
        Assert.Equal(
            ["calibration.png", "confusion.png", "learning.png", "roc.png"],
            Directory.GetFiles(_folder["scores"], "*.png").Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void Arrays_train_a_network_that_can_be_fine_tuned()
    {
        string[] train = ["train", "qc", .. Arrays(rf => rf.Good)];
        string firstPath = _folder["a.safetensors"];
        string tunedPath = _folder["b.safetensors"];
        Succeed([.. train, "-o", firstPath, "--network", "cnn", "--set", "training.epochs=3"]);
        Succeed([.. train, "-o", tunedPath, "--init", firstPath, "--set", "training.epochs=1"]);

        using var first = QualityModel.Load(firstPath);
        using var tuned = QualityModel.Load(tunedPath);
        Assert.InRange(first.Scores!.HeldOut!.BalancedAccuracy, 0.9, 1);
        Assert.True(tuned.History!.Epochs[0].TrainingLoss < first.History!.Epochs[0].TrainingLoss);
    }

    [Fact]
    public void Labels_of_one_class_are_refused()
    {
        Fail(
            1,
            "only one class: 150 good and 0 bad",
            ["train", "qc", .. Arrays(_ => true), "-o", _folder["m.safetensors"], .. Quick]
        );
        Fail(1, "only one class: 0 good and 150 bad", ["evaluate", "qc", .. Arrays(_ => false)]);
    }

    [Fact]
    public void A_missing_device_is_named()
    {
        // No machine has both.
        var (device, message) = OperatingSystem.IsMacOS() ? ("cuda", "No CUDA device") : ("mps", "No MPS device");
        Fail(2, message, "train", "qc", "--simulated", "10", "-o", _folder["m.safetensors"], "--device", device);
    }

    [Fact]
    public void A_sweep_trains_only_what_it_lacks()
    {
        Arrays(rf => rf.Good);
        string Sweep(string optimisers) =>
            _folder.Write(
                "s.toml",
                $"""
                network = "fc"
                data.inputs = ["traces.npy", "labels.npy"]
                training.epochs = 1
                [grid]
                training.optimiser = [{optimisers}]
                training.batch = [8, 16]
                """
            );
        Succeed("sweep", Sweep("'adam'"));
        var written = Directory
            .GetFiles(_folder["s-results"], "*.safetensors")
            .ToDictionary(file => file, File.GetLastWriteTimeUtc);
        Succeed("sweep", Sweep("'adam', 'nadam'"));

        Assert.Equal(2, written.Count);
        Assert.All(written, file => Assert.Equal(file.Value, File.GetLastWriteTimeUtc(file.Key)));
        Assert.Equal(
            ["adam 8", "adam 16", "nadam 8", "nadam 16"],
            Row.ReadAll(_folder["s-results/sweep.csv"])
                .Take(4)
                .Select(row => $"{row["training.optimiser"]} {row["training.batch"]}")
        );
    }

    [Fact]
    public void The_papers_experiments_each_give_their_table()
    {
        string[] experiments = Words("--labels rules --experiment stations,rule-labels,magnitude,hk,small-hk");
        Succeed(["evaluate", "qc", Survey(), .. experiments, "-o", _folder["out"], .. Quick]);

        Assert.Equal(
            ["self", "others", "all", "hiperseis"],
            Row.ReadAll(_folder["out/stations.csv"]).Take(4).Select(row => row["method"])
        );

        // Where the labels are the rules' already, training on rule labels is training on the station itself.
        static IEnumerable<string> RocAreas(string table, string method) =>
            Row.ReadAll(table).Where(row => row["method"] == method).Select(row => row["roc_area"]);
        Assert.Equal(
            RocAreas(_folder["out/stations.csv"], "self"),
            RocAreas(_folder["out/rule-labels.csv"], "rule-labels")
        );

        Row all = Row.ReadAll(_folder["out/magnitude.csv"]).Single(row => row["method"] == "keep-all");
        Assert.Equal(Rfs(_folder["survey"]).Count(row => row.Number("magnitude") >= 5.5), all.Number("large_kept"));
        var smallStacks = Row.ReadAll(_folder["out/small-hk.csv"]).Where(row => row["method"] == "keep-all");
        Assert.Equal(all.Number("small_kept"), smallStacks.Sum(row => row.Number("rf_count")));

        Succeed("qc", _folder["survey"], "--model", "rules");
        Assert.Equal(
            Rfs(_folder["survey"])
                .Where(row => row["keep"] == "true")
                .CountBy(row => row["station"])
                .Select(station => (station.Key, (double)station.Value)),
            Row.ReadAll(_folder["out/hk.csv"])
                .Where(row => row["method"] == "hiperseis" && row.Number("h_km") > 0)
                .Select(row => (row["station"], row.Number("rf_count")))
        );
    }

    [Fact]
    public void A_share_of_the_made_stations_gets_the_default_processing()
    {
        DataSettings data = new() { Simulated = 400, DefaultShare = 0.5 };
        MohoSettings settings = new MohoSettings().Set("deconvolution.gaussian=1");
        RunContext run = new(new TerminalLog(TextWriter.Null, false, true), Threads: 1);

        LabelledSet set = new SetLoader(data, settings, "training", run).Load();

        Assert.Equal([1, 2.5], set.All.Select(entry => entry.Rf.Rf.GaussianWidth).Distinct().Order());
        Assert.All(set.Stations, station => Assert.Single(station.Rfs.DistinctBy(rf => rf.Rf.GaussianWidth)));
    }

    [Fact]
    public void On_spoiled_real_records_of_an_unseen_array_the_shipped_model_beats_every_baseline()
    {
        Succeed("evaluate", "qc", "--spoil", Shared.PathOf("data/kaapvaal"), "--spoiled", "1500", "-o", _folder["out"]);

        // A set this small scatters by about 0.01.
        double[] scores = [.. Row.ReadAll(_folder["out/scores.csv"]).Select(row => row.Number("balanced_accuracy"))];
        Assert.InRange(scores[0], Math.Max(0.935, scores[1..].Max() + 0.02), 1);
    }

    [Fact]
    public void On_poor_real_records_halves_of_what_is_kept_agree_better_than_by_fit_or_SNR()
    {
        Succeed("compute", Shared.PathOf("data/ecuador/records"), "-o", _folder["survey"]);
        Succeed("evaluate", "qc", _folder["survey"], "--experiment", "halves", "-o", _folder["out"]);

        Row mean = Row.ReadAll(_folder["out/halves.csv"])[^1];
        Assert.True(mean.Number("by_model") > Math.Max(mean.Number("by_fit"), mean.Number("by_snr")));
    }

    public void Dispose() => _folder.Dispose();

    private static List<Row> Rfs(string survey) => Row.ReadAll(new Survey(survey).RfTablePath);

    private static string[] Words(string arguments) => arguments.Split(' ');

    private static void Succeed(params string[] args) => Command.Run([.. args, "--threads", "1"]);

    private static void Fail(int exitCode, string message, params string[] args) =>
        Assert.Contains(message, Command.Run(exitCode, args).Error);

    private string Survey()
    {
        string[] options = Words(
            "--stations 2 --events 50 --sample-rate 10 --snr 4 --sediment 0 --dip 0 --thickness 30,45"
        );
        Succeed(["synth", "records", "-o", _folder["records"], .. options]);
        Succeed("compute", _folder["records"], "-o", _folder["survey"]);
        return _folder["survey"];
    }

    private string[] Arrays(Func<LabelledRf, bool> label)
    {
        string Write(string name, string shape, float[] values)
        {
            byte[] header = Encoding.ASCII.GetBytes(
                $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({shape}), }}\n"
            );
            File.WriteAllBytes(
                _folder[name],
                [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. MemoryMarshal.AsBytes(values.AsSpan())]
            );
            return _folder[name];
        }

        LabelledRf[] rfs = ToyRfs.Labelled(150, 1);
        return
        [
            Write("traces.npy", "150, 600, 1", [.. rfs.SelectMany(rf => rf.Rf.RadialRatio().Samples[..600])]),
            Write("labels.npy", "150,", [.. rfs.Select(rf => label(rf) ? 1f : 0f)]),
        ];
    }
}
