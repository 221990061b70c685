using CsCheck;
using Moho.Experiments.Quality;
using Moho.Experiments.Sets;
using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;

namespace Moho.Tests.Learning;

public class QualityTrainingTests
{
    private static readonly QualityRecipe Small = new(
        new(NetworkKind.Cnn) { Filters = 2 },
        new() { Samples = 128 },
        new() { Epochs = 4, Batch = 16 },
        new()
        {
            Noise = 0.01,
            ShiftS = 1,
            Scale = 0.1,
        }
    );

    [Theory]
    [InlineData("Adam")]
    [InlineData("Adamw")]
    [InlineData("Nadam")]
    [InlineData("Rmsprop")]
    [InlineData("Adagrad")]
    [InlineData("Adadelta")]
    [InlineData("Sgd")]
    public void An_interrupted_training_resumes_to_the_same_weights(string optimiser)
    {
        using TempFolder folder = new();
        QualityRecipe recipe = Small with
        {
            Training = Small.Training with { Optimiser = Enum.Parse<Optimiser>(optimiser), Momentum = 0.5 },
        };
        TrainingRun run = new(1, 1) { CheckpointPath = folder["checkpoint"] };
        static void InterruptAfterSecond(Epoch epoch, int _)
        {
            if (epoch.Number == 2)
                throw new OperationCanceledException();
        }

        Assert.Throws<OperationCanceledException>(() => Train(recipe, run with { Progress = InterruptAfterSecond }));

        List<int> resumed = [];
        Assert.Equal(
            Train(recipe, new(1, 1)),
            Train(recipe, run with { Progress = (epoch, _) => resumed.Add(epoch.Number) })
        );
        Assert.Equal([3, 4], resumed);
    }

    [Fact]
    public void A_checkpoint_does_not_resume_another_training()
    {
        using TempFolder folder = new();
        Train(Small, new(1, 1) { CheckpointPath = folder["checkpoint"] });

        TrainingRun otherSeed = new(Seed: 2, Threads: 1) { CheckpointPath = folder["checkpoint"] };
        var refusal = Assert.Throws<UsageException>(() => Train(Small, otherSeed));
        Assert.Contains("other data, settings or seed", refusal.Message);
    }

    [Fact]
    public void A_model_file_says_how_it_was_trained()
    {
        ModelFile file = TrainedFile(Small, new(Seed: 7, Threads: 1));

        QualityTrainingRecord expected = new(Small.Training, Seed: 7, Small.Examples, InitialSha256: null);
        Assert.Equal(expected, file.Get<QualityTrainingRecord>(TrainingRecord.Section));
    }

    [Fact]
    public void Training_stops_when_its_patience_runs_out()
    {
        int epochs = 0;
        Train(
            Small with
            {
                Training = Small.Training with { Epochs = 50, Patience = 2, MinImprovement = 10 },
            },
            new(1, 1) { Progress = (_, _) => epochs++ }
        );

        Assert.Equal(3, epochs);
    }

    [Fact]
    public void A_split_deals_every_example_once_and_no_group_twice() =>
        Gen.Int[0, 20]
            .Array[3, 200]
            .ForAll(groups =>
            {
                var split = GroupSplit.Draw(
                    [.. groups.Select(group => $"{group}")],
                    [.. groups.Select((_, i) => i % 2)],
                    0.2,
                    0.2,
                    new(1)
                );
                int[][] parts = [split.Training, split.Validation, split.Test];
                Assert.Equal(Enumerable.Range(0, groups.Length), parts.SelectMany(part => part).Order());
                Assert.Equal(groups.Distinct().Count(), parts.Sum(part => part.DistinctBy(i => groups[i]).Count()));
            });

    /// <summary>
    /// For classes that are unit normals about ±1, the log odds at x are 2x, however rare one class is.
    /// </summary>
    [Fact]
    public void Calibration_finds_the_odds_for_equally_common_classes()
    {
        SeededRandom random = new(1);
        bool[] good = [.. Enumerable.Range(0, 10_000).Select(i => i % 5 == 0)];
        var fit = Calibration.Fit([.. good.Select(isGood => (float)random.Normal(isGood ? 1 : -1, 1))], good);

        Assert.Equal(2, fit.Slope, 0.12);
        Assert.Equal(0, fit.Offset, 0.1);
    }

    [Fact]
    public void The_area_under_the_ROC_is_the_chance_that_a_good_RF_outscores_a_bad_one()
    {
        Gen.Select(Gen.Int[0, 9].Array[1, 30], Gen.Int[0, 6].Array[1, 30]).ForAll(Check);

        static void Check(int[] goodScores, int[] badScores)
        {
            // A tie counts as half.
            double chance = goodScores
                .SelectMany(_ => badScores, (good, bad) => (1 + Math.Sign(good - bad)) / 2.0)
                .Average();
            Judged[] rfs =
            [
                .. goodScores.Select(score => new Judged(Good: true, score, Kept: true)),
                .. badScores.Select(score => new Judged(Good: false, score, Kept: true)),
            ];
            Assert.Equal(chance, Curves.Area(Curves.Roc(rfs)), 1e-9);
        }
    }

    [Fact]
    public void Rule_labels_replace_the_labels_in_order_and_leave_held_out_RFs_unlabelled()
    {
        ReceiverFunction rf = ToyRfs.Make(good: true, new SeededRandom(1));
        SetStation Station(string name, params float?[] targets) =>
            new(name, [.. targets.Select(target => new SetRf(rf, "event", Magnitude: null, target))]);
        LabelledSet set = new("twins", [Station("XX.A", 1, null, 0), Station("XX.B", 0.5f, 1)]);
        Selection rules = new("rules", Scores: [], Keep: [false, true, true, false, true]);

        LabelledSet relabelled = TransferExperiments.Relabelled(set, rules);

        Assert.Equal([0, null, 1, 0, 1], relabelled.All.Select(entry => entry.Rf.Target));
    }

    /// <summary>Sabermahani and Frederiksen (2024), table 1.</summary>
    [Fact]
    public void The_scores_of_a_published_confusion_matrix_are_the_published_ones()
    {
        Confusion c = new(TruePositives: 334, FalsePositives: 99, TrueNegatives: 1321, FalseNegatives: 24);

        Assert.Equal(0.931, c.Accuracy, 0.001);
        Assert.Equal(0.771, c.Precision, 0.001);
        Assert.Equal(0.933, c.Recall, 0.001);
        Assert.Equal(0.845, c.F1, 0.001);
    }

    /// <returns>The checksum of the model's file.</returns>
    private static string Train(QualityRecipe recipe, TrainingRun run) => TrainedFile(recipe, run).Checksum();

    private static ModelFile TrainedFile(QualityRecipe recipe, TrainingRun run)
    {
        Example[] examples = ToyRfs.Examples(ToyRfs.Labelled(36, seed: 1), recipe.Preparation);
        GroupSplit split = new(
            Training: [.. Enumerable.Range(0, 24)],
            Validation: [.. Enumerable.Range(24, 12)],
            Test: []
        );
        using QualityModel model = QualityTraining.Train(examples, split, "toys", recipe, run);
        return model.File;
    }
}
