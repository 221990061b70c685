using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Denoising;

public sealed class PublishedDenoiserTests
{
    private static readonly DenoiserArchitecture Small = new(DenoisingNetwork.Published, 16, 8, 0.3);
    private static readonly ToyStation Station = new(Bins: 36, RfsInBin: 8, Noise: 0.05, Anisotropy: 2);
    private static readonly List<BinGather> Bins = Station.Gathers(1);
    private static readonly Lazy<ModelFile> Trained = new(() => Train(epochs: 25, new(1, 1)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_recovers_the_variation_with_back_azimuth_and_not_only_the_mean(bool transverse)
    {
        RfComponent component = transverse ? RfComponent.Transverse : RfComponent.Radial;
        using var denoiser = Denoiser.Of(Trained.Value, ComputeDevice.Cpu);
        BinTraces truth = BinTraces.Of(Station.Truth(), component).Variation();
        BinTraces found = BinTraces.Of(denoiser.Virtual(Bins), component).Variation();

        // The station's mean alone would have an error of 1.
        Assert.InRange(found.Less(truth).MeanSquare / truth.MeanSquare, 0, 0.6);
    }

    [Fact]
    public void Virtual_RFs_have_the_stations_direct_P()
    {
        using var denoiser = Denoiser.Of(Trained.Value, ComputeDevice.Cpu);
        Assert.Equal(0.6, denoiser.Virtual(Bins).Average(bin => bin.Rf.Radial.At(0)), 0.03);
    }

    [Fact]
    public void It_learns_each_component_apart()
    {
        var histories = Trained.Value.Get<Dictionary<RfComponent, TrainingHistory>>(PublishedTraining.HistoriesSection);
        Assert.Equal(Enum.GetValues<RfComponent>(), histories.Keys);
        Assert.All(histories.Values, history =>
            Assert.True(history.Epochs[^1].TrainingLoss < history.Epochs[0].TrainingLoss)
        );
    }

    [Fact]
    public void A_training_that_stops_in_the_transverse_resumes_to_the_same_weights()
    {
        using TempFolder folder = new();
        using CancellationTokenSource stop = new();
        int epochsRun = 0;
        void StopAfterThree(Epoch epoch, int most)
        {
            if (++epochsRun == 3)
                stop.Cancel();
        }

        TrainingRun run = new(1, 1) { CheckpointPath = folder["checkpoint"], Progress = StopAfterThree };
        Assert.Throws<OperationCanceledException>(() => Train(epochs: 2, run with { Cancellation = stop.Token }));
        Assert.Equal(Train(epochs: 2, new(1, 1)).Checksum(), Train(epochs: 2, run).Checksum());
        Assert.Equal(4, epochsRun);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void A_file_that_records_no_design_has_four_layers_and_400_samples()
    {
        TorchRuntime.Start(ComputeDevice.Cpu, 1);
        using PublishedPair pair = Initialisation.Build(() => new PublishedPair(Small), Initialiser.HeUniform, 1);
        ModelFile file = Denoiser
            .Describe(Small, Weights.Capture(pair))
            .With(PublishedTraining.ComponentsSection, Enum.GetValues<RfComponent>());
        Assert.Equal([16, 400 / 16 * 32], file.Weights["radial.coherentCode.weight"].Shape);
        Assert.Equal([32, 32, 5], file.Weights["radial.coherent.3.weight"].Shape);

        using var denoiser = Denoiser.Of(file, ComputeDevice.Cpu);
        Assert.Equal(Bins.Count, denoiser.Virtual(Bins).Count);
    }

    [Fact]
    public void A_file_with_impossible_layers_is_refused()
    {
        DenoiserArchitecture wrong = Small with { Design = PublishedDesign.ForTraining with { Channels = [] } };
        ModelFile file = Denoiser.Describe(wrong, new Dictionary<string, StoredTensor>());
        Assert.Contains("is damaged", Assert.Throws<MohoException>(() => Denoiser.Of(file, ComputeDevice.Cpu)).Message);
    }

    [Fact]
    public void The_gain_undoes_a_shrunken_variation_whatever_the_means()
    {
        VariationFit fit = new(length: 2);
        foreach (float variation in new[] { -2, 0.5f, 1, 3 })
            fit.Add([7 + variation / 4, -variation / 4], [variation, 1 - variation]);
        Assert.Equal(4, fit.Gain, 1e-6);
        Assert.Equal(1, fit.Correlation, 1e-6);
    }

    [Fact]
    public void A_small_experiment_warns_and_leaves_its_model_curves_and_sections()
    {
        using TempFolder folder = new();
        string[] experiment = "--crust symae-1 --stations 1 --rfs 3 --distances 60-70 --preset symae-synthetic".Split(
            ' '
        );
        var result = Command.Run(
            0,
            ["evaluate", "denoise", .. experiment, "--set", "denoise.epochs=2", "-o", folder.Path]
        );
        Assert.Contains("has only 108 RFs to learn from", result.Error);
        Assert.Equal(4, Row.ReadAll(folder["learning.csv"]).Count);
        Assert.Contains(Row.ReadAll(folder["scores.csv"]), row => row["method"] == "published-unscaled");
        Assert.Contains(Row.ReadAll(folder["scores.csv"]), row => row["method"] == "published-input-stack");
        Assert.True(File.Exists(folder["symae-1-radial-sections.png"]));
        Assert.NotEmpty(ModelFile.Read(folder["symae-1-published.safetensors"], Denoiser.Task).Weights);
    }

    private static ModelFile Train(int epochs, TrainingRun run) =>
        PublishedTraining.Train(
            [.. PublishedTraining.Datapoints(Bins, new(1))],
            Small,
            PublishedTraining.RecipeOf(learningRate: 2e-3, epochs) with
            {
                Patience = 0,
            },
            run
        );
}
