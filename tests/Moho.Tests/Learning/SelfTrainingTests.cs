using Moho.Learning.Quality;

namespace Moho.Tests.Learning;

public class SelfTrainingTests
{
    [Fact]
    public void A_network_learns_the_labels_and_scores_the_same_after_saving()
    {
        using TempFolder folder = new();
        using QualityModel model = new SelfTraining(ToyRfs.Labelled(300, 1), 1).Train(2);
        Assert.InRange(model.Scores!.HeldOut!.BalancedAccuracy, 0.95, 1);

        string path = Path.Combine(folder.Path, "self.safetensors");
        model.Save(path);
        using var loaded = QualityModel.Load(path);
        LabelledRf[] unseen = ToyRfs.Labelled(30, 2);
        double[] scores = loaded.Score([.. unseen.Select(rf => rf.Rf)]);
        Assert.Equal(model.Score([.. unseen.Select(rf => rf.Rf)]), scores);
        Assert.Equal(unseen.Select(rf => rf.Good), scores.Select(score => score >= 0.5));
    }

    [Theory]
    [InlineData(0, "pass 0 RFs and fail 0")]
    [InlineData(60, "pass 20 RFs and fail 40")]
    public void Too_few_of_a_class_is_an_obstacle(int count, string expected) =>
        Assert.Contains(expected, new SelfTraining(ToyRfs.Labelled(count, 1), 1).Obstacle);

    [Fact]
    public void One_group_is_an_obstacle() =>
        Assert.Contains(
            "too few stations",
            new SelfTraining([.. ToyRfs.Labelled(120, 1).Select(rf => rf with { Group = "one" })], 1).Obstacle
        );
}
