using Moho.Workflow.Storage;

namespace Moho.Tests.Learning;

/// <summary>The models <c>gong2022</c> and <c>deeprfqc</c>, each of which has a preset of the same name.</summary>
public sealed class ShippedPaperModelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>Each floor is the card's figure, less 0.03 for the scatter of so small a set.</summary>
    [Theory]
    [InlineData("gong2022", 0.847)]
    [InlineData("deeprfqc", 0.873)]
    public void With_its_papers_processing_a_model_scores_as_its_card_says(string model, double floor)
    {
        string[] data = ["--spoil", Shared.PathOf("data/kaapvaal"), "--spoiled", "1500", "--preset", model];
        Command.Run(["evaluate", "qc", .. data, "--model", model, "-o", _folder["out"], "--threads", "1"]);

        Row scores = Row.ReadAll(_folder["out/scores.csv"]).Single(row => row["method"] == model);
        Assert.InRange(scores.Number("balanced_accuracy"), floor, 1);
    }

    [Theory]
    [InlineData("gong2022")]
    [InlineData("deeprfqc")]
    public void With_the_default_processing_a_model_keeps_clear_RFs_and_rejects_noisy_ones(string model)
    {
        Assert.InRange(ShareKept(model, snr: "100"), 0.8, 1);
        Assert.InRange(ShareKept(model, snr: "0.5"), 0, 0.2);
    }

    public void Dispose() => _folder.Dispose();

    private double ShareKept(string model, string snr)
    {
        string records = _folder[$"records-{snr}"];
        string survey = _folder[$"survey-{snr}"];
        string[] options = "--stations 2 --events 15 --sample-rate 10 --sediment 0 --faults 0".Split(' ');
        Command.Run(["synth", "records", "-o", records, "--snr", snr, .. options]);
        Command.Run("compute", records, "-o", survey);
        Command.Run("qc", survey, "--model", model);

        List<Row> rfs = Row.ReadAll(new Survey(survey).RfTablePath);
        Assert.All(rfs, rf => Assert.Equal(model, rf["decided_by"]));
        return rfs.Average(rf => rf["keep"] == "true" ? 1 : 0);
    }
}
