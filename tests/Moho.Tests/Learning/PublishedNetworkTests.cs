using System.Text.Json;
using Moho.Learning;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Tests.Learning;

public class PublishedNetworkTests
{
    /// <summary>The expected values are from a forward pass in NumPy.</summary>
    [Theory]
    [InlineData("LSTM_model_95_0.2452.h5", new[] { 0.8925, 0.7420, 0.9419, 0.7089, 0.0007, 0.0032, 0.8105 })]
    [InlineData("CNN_model_63_0.2767.h5", new[] { 0.2283, 0.4946, 0.1044, 0.0812, 0.0457, 0.1334, 0.0623 })]
    public void Gongs_weights_give_the_reference_probabilities(string file, double[] expected)
    {
        using var model = QualityModel.Load(Shared.PathOf($"data/gong-weights/{file}"));
        ReceiverFunction[] rfs = [.. Enumerable.Range(1, 7).Select(ReferenceRf)];

        Assert.All(model.Score(rfs).Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 0.0002));
    }

    [Fact]
    public void Gongs_dense_network_loads_and_tells_clean_from_noisy()
    {
        using var model = QualityModel.Load(Shared.PathOf("data/gong-weights/FC_model_39_0.3987.h5"));
        LabelledRf[] rfs = ToyRfs.Labelled(60, 1);
        double[] scores = model.Score([.. rfs.Select(rf => rf.Rf)]);

        Assert.Equal(NetworkKind.Fc, model.Architecture.Network);
        Assert.True(scores.Where((_, i) => rfs[i].Good).Average() > scores.Where((_, i) => !rfs[i].Good).Average());
    }

    [Fact]
    public void A_Keras_file_that_is_cut_short_is_called_damaged()
    {
        using TempFolder folder = new();
        File.WriteAllBytes(
            folder["cut.h5"],
            File.ReadAllBytes(Shared.PathOf("data/gong-weights/CNN_model_63_0.2767.h5"))[..20_000]
        );

        Assert.Contains(
            "cut.h5: The Keras file is damaged",
            Assert.Throws<MohoException>(() => QualityModel.Load(folder["cut.h5"])).Message
        );
    }

    [Fact]
    public void DeepRfqc_has_the_papers_number_of_parameters()
    {
        TorchRuntime.Start(ComputeDevice.Cpu, 1);
        var recipe = QualityRecipe.For(NetworkKind.Deeprfqc);
        using var network = Initialisation.Build(
            () => recipe.Architecture.Build(recipe.Preparation),
            Initialiser.Torch,
            0
        );

        Assert.Equal(1_508_449, network.parameters().Sum(parameter => parameter.numel()));
    }

    /// <summary>Its architecture names no head, and its tensors fit only the layers that it had then.</summary>
    [Fact]
    public void A_UNet_of_the_first_release_is_built_with_the_layers_of_its_file()
    {
        var recipe = QualityRecipe.For(NetworkKind.Deeprfqc);
        Architecture firstRelease = JsonSerializer.Deserialize<Architecture>(
            """{"Network": 4, "Kernel": 5, "Filters": 32}"""
        )!;
        TorchRuntime.Start(ComputeDevice.Cpu, 1);
        using var network = Initialisation.Build(() => firstRelease.Build(recipe.Preparation), Initialiser.Torch, 0);

        Assert.Equal([1, 32, 1], network.state_dict()["merge.weight"].shape);
        Assert.Equal([512, 424], network.state_dict()["dense.0.weight"].shape);
        Assert.Equal([32, 96, 5], network.state_dict()["up.4.weight"].shape);
    }

    [Theory]
    [InlineData("Fc")]
    [InlineData("Cnn")]
    [InlineData("CnnBilstmTransformer")]
    [InlineData("Deeprfqc")]
    [InlineData("Context")]
    public void Each_network_learns_an_easy_task(string name)
    {
        var recipe = QualityRecipe.For(Enum.Parse<NetworkKind>(name));
        recipe = recipe with
        {
            Architecture = recipe.Architecture with { Filters = 4 },
            Preparation = recipe.Preparation with { StartS = -2, IntervalS = 0.2, Samples = 128 },
            Training = recipe.Training with
            {
                LearningRate = name == "Deeprfqc" ? 1e-3 : 3e-3,
                WarmUpSteps = 0,
                Batch = 32,
                Epochs = name == "Fc" ? 20 : 4,
                EpochSize = 640,
            },
        };
        LabelledRf[] rfs = ToyRfs.Labelled(600, 1);
        Example[] examples = ToyRfs.Examples(rfs, recipe.Preparation);
        string[] groups = [.. rfs.Select(rf => rf.Group)];
        int[] classes = [.. rfs.Select(rf => rf.Good ? 1 : 0)];
        var split = GroupSplit.Draw(groups, classes, validationShare: 0.2, testShare: 0.2, new SeededRandom(1));

        using QualityModel model = QualityTraining.Train(examples, split, "toys", recipe, new(1, 1));

        Assert.InRange(model.Scores!.HeldOut!.BalancedAccuracy, name == "Fc" ? 0.7 : 0.9, 1);
    }

    private static ReceiverFunction ReferenceRf(int record)
    {
        var rows = Shared.Table($"reference/deconvolution/record-{record}.csv");
        Waveform radial = new([.. rows.Select(row => (float)row.Number("iterative"))], StartS: -10, IntervalS: 0.1);
        Ray ray = new(DistanceDeg: 60, BackAzimuthDeg: 0, Slowness.Reference);
        return new(radial, Transverse: null, ray, GaussianWidth: 2.5, Snr: null, FitPercent: null);
    }
}
