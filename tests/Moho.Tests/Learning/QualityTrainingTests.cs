using CsCheck;
using Moho.Experiments.Quality;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;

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
        Assert.Throws<OperationCanceledException>(() =>
            Train(
                recipe,
                run with
                {
                    Progress = (epoch, _) => new CancellationToken(epoch.Number == 2).ThrowIfCancellationRequested(),
                }
            )
        );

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

        Assert.Contains(
            "other data, settings or seed",
            Assert
                .Throws<UsageException>(() => Train(Small, new(2, 1) { CheckpointPath = folder["checkpoint"] }))
                .Message
        );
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

    /// <summary>For classes that are unit normals about ±1, the log odds at x are 2x, however rare one class is.</summary>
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
    public void The_area_under_the_ROC_is_the_chance_that_a_good_RF_outscores_a_bad_one() =>
        Gen.Select(Gen.Int[0, 9].Array[1, 30], Gen.Int[0, 6].Array[1, 30])
            .ForAll(
                (good, bad) =>
                    Assert.Equal(
                        good.SelectMany(_ => bad, (g, b) => (1 + Math.Sign(g - b)) / 2.0).Average(),
                        Curves.Area(
                            Curves.Roc([
                                .. good.Select(score => new Judged(true, score, true)),
                                .. bad.Select(score => new Judged(false, score, true)),
                            ])
                        ),
                        1e-9
                    )
            );

    /// <summary>Sabermahani and Frederiksen (2024), table 1.</summary>
    [Fact]
    public void The_scores_of_a_published_confusion_matrix_are_the_published_ones()
    {
        Confusion c = new(TruePositives: 334, FalsePositives: 99, TrueNegatives: 1321, FalseNegatives: 24);

        Assert.All(new[] { (0.931, c.Accuracy), (0.771, c.Precision), (0.933, c.Recall), (0.845, c.F1) }, pair =>
            Assert.Equal(pair.Item1, pair.Item2, 0.001)
        );
    }

    private static string Train(QualityRecipe recipe, TrainingRun run)
    {
        Example[] examples =
        [
            .. ToyRfs.Labelled(36, 1).Select(rf => new Example(recipe.Preparation.Rows([rf.Rf])[0], rf.Good ? 1 : 0)),
        ];
        using QualityModel model = QualityTraining.Train(
            examples,
            new([.. Enumerable.Range(0, 24)], [.. Enumerable.Range(24, 12)], []),
            "toys",
            recipe,
            run
        );
        return model.File.Checksum();
    }
}
