using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Crust.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using TorchSharp;
using static TorchSharp.torch;

namespace Moho.Tests.Crusts;

/// <summary>The paper's input and networks, against TorchVision's and libtorch's own.</summary>
public sealed class HkVitTests
{
    private static readonly ImageShape Strip = ImageShape.For(new(CrustNetwork.Vit));

    public HkVitTests() => TorchRuntime.Start(ComputeDevice.Cpu, 1);

    [Fact]
    public void Rows_between_earthquakes_are_interpolated_around_the_circle()
    {
        double p = PhaseStacks.ReferenceSine / 6.3;
        ReceiverFunction at20Deg = KnownRfs.Pulses([(5, 0.2)], p, 20);
        ReceiverFunction at301Deg = KnownRfs.Pulses([(5, -0.1)], p, 301);
        float[] image = BackAzimuthImage.Of([at20Deg, at301Deg], 6.3);

        const int ColumnOf5S = 82;
        float AmplitudeAt(int deg) => (image[deg / 5 * 500 + ColumnOf5S] - 0.5f) / 2;
        Assert.Equal(73 * 500, image.Length);
        Assert.Equal(0.125, AmplitudeAt(0), 1e-3);
        Assert.Equal(0.2, AmplitudeAt(20), 1e-3);
        Assert.Equal(0.05, AmplitudeAt(160), 1e-3);
        Assert.Equal(-0.1, AmplitudeAt(300), 1e-3);
        Assert.Equal(0.125, AmplitudeAt(360), 1e-3);
    }

    [Fact]
    public void The_denoisers_target_is_what_the_pipeline_gives_without_noise()
    {
        LayeredModel model = LayeredModel.OneLayer(35, 6.3, 1.75);
        ReceiverFunction[] rfs =
        [
            .. KnownRfs.Simulated(model, 30).Select(rf => rf with { Ray = rf.Ray with { BackAzimuthDeg = 0 } }),
        ];
        float[] clean = CleanImage.Of(CrustTruth.Of(model), rfs[0])[..500];
        float[] stacked = BackAzimuthImage.Of(rfs, 6.3)[..500];
        Assert.InRange(Similarity.Correlation(clean, stacked), 0.9, 1);
        Assert.Equal(clean[50..100].Max(), stacked[50..100].Max(), 0.06);
    }

    [Fact]
    public void A_stretched_example_is_that_of_a_thicker_crust()
    {
        ImageExample stretched = ExactExample(30).Transformed(Strip, stretch: 1.2, turnRows: 5, isMirrored: true);
        ImageExample thicker = ExactExample(36);
        Assert.Equal(thicker.HKm, stretched.HKm, 1e-9);
        Assert.Equal(thicker.Kappa, stretched.Kappa, 1e-9);
        Assert.Equal(thicker.Delays.PpPs, stretched.Delays.PpPs, 1e-9);

        // From 2 s on, which leaves out direct P.
        Assert.InRange(
            Similarity.Correlation(thicker.Pixels.AsSpan(27..200), stretched.Pixels.AsSpan(27..200)),
            0.97,
            1
        );
    }

    [Fact]
    public void A_model_file_that_does_not_state_its_image_has_that_of_the_first_release()
    {
        CrustArchitecture architecture = new(CrustNetwork.Vit);
        using var network = Initialisation.Build(
            () => new ImageRegressor(architecture, new(32, 160)),
            Initialiser.Torch,
            0
        );
        network.StartAt(1);
        Dictionary<string, StoredTensor> weights = [];
        foreach (var (name, stored) in Weights.Capture(network))
        {
            weights["h." + name] = stored;
            weights["kappa." + name] = stored;
        }

        RegressorOutput[] outputs = [new(Offset: 40, Unit: 10, Error: 5), new(Offset: 1.7, Unit: 0.1, Error: 0.05)];
        ModelFile file = new ModelFile(CrustModel.Task, weights)
            .With(CrustArchitecture.Section, architecture)
            .With(RegressorOutput.Section, outputs);
        using CrustModel model = CrustModel.Of(file);
        KnownRfs.AssertNear(50, 1.8, model.Estimate(KnownRfs.OneLayer(33, 1.75, 6), new(), 0), 1e-6, 1e-6);
    }

    [Fact]
    public void A_regressor_starts_with_its_output_of_the_pretrained_network()
    {
        using var scope = NewDisposeScope();
        CrustArchitecture vit = new(CrustNetwork.Vit);
        using var pretrained = Initialisation.Build(
            () => new ImageRegressor(vit, Strip, outputs: 3),
            Initialiser.Torch,
            1
        );
        using var regressor = Initialisation.Build(() => new ImageRegressor(vit, Strip), Initialiser.Torch, 2);
        regressor.StartFrom(pretrained, output: 1);

        Tensor image = new[] { ExactExample(35).Pixels }.ToTensor(CPU);
        Assert.Equal(pretrained.forward(image).ToFloats()[1], regressor.forward(image).ToFloats()[0], 1e-5);
    }

    [Fact]
    public void With_torchvisions_weights_the_full_resnet_gives_torchvisions_output()
    {
        using var reference = Initialisation.Build(() => torchvision.models.resnet18(2), Initialiser.Torch, 1);
        using ImageRegressor ours = Build(CrustNetwork.Resnet18);
        ours.Adopt(new("", Weights.Capture(reference)));
        AssertSameOutput(reference, ours, referenceHead: "fc");
    }

    [Fact]
    public void With_torchvisions_weights_the_full_vgg_gives_torchvisions_output()
    {
        using var reference = Initialisation.Build(() => torchvision.models.vgg19(2), Initialiser.Torch, 1);
        using ImageRegressor ours = Build(CrustNetwork.Vgg19);
        var loaded = ours.Backbone.load_state_dict(reference.state_dict(), strict: false);
        Assert.Equal(["classifier.6.bias", "classifier.6.weight"], loaded.unexpected_keyes.Order());
        AssertSameOutput(reference, ours, referenceHead: "classifier.6");
    }

    [Fact]
    public void The_full_vit_has_the_tensors_of_vit_b_16()
    {
        using ImageRegressor vit = Build(CrustNetwork.Vit);
        Dictionary<string, Tensor> state = vit.Backbone.state_dict();
        const int WithClassifier = 86_567_656;
        const int Classifier = 769_000;
        Assert.Equal(WithClassifier - Classifier, state.Values.Sum(tensor => tensor.numel()));
        Assert.Equal([1, 197, 768], state["encoder.pos_embedding"].shape);
        Assert.Equal([2304, 768], state["encoder.layers.encoder_layer_11.self_attention.in_proj_weight"].shape);
        Assert.Equal([768, 3072], state["encoder.layers.encoder_layer_0.mlp.3.weight"].shape);
    }

    [Fact]
    public void A_blocks_attention_is_libtorchs()
    {
        using var scope = NewDisposeScope();
        using TransformerBlock block = Initialisation.Build(() => new TransformerBlock(12, 3, 8), Initialiser.Torch, 1);
        using var reference = Initialisation.Build(() => nn.MultiheadAttention(12, 3), Initialiser.Torch, 2);
        var attention = (nn.Module<Tensor, Tensor>)
            block.named_children().Single(child => child.name == "self_attention").module;
        Weights.Restore(attention, Weights.Capture(reference), "libtorch");

        // libtorch's attention takes the tokens before the batch.
        Tensor tokens = arange(2 * 5 * 12, ScalarType.Float32).sin().view(2, 5, 12);
        Tensor swapped = tokens.transpose(0, 1);
        Tensor expected = reference.forward(swapped, swapped, swapped, null, false, null).Item1.transpose(0, 1);
        Tensor actual = attention.forward(tokens);
        Assert.Equal(expected.ToFloats(), actual.ToFloats(), (float a, float b) => Math.Abs(a - b) < 1e-5);
    }

    /// <summary>Puts the reference's last layer on our backbone, which lacks one.</summary>
    private static void AssertSameOutput(nn.Module<Tensor, Tensor> reference, ImageRegressor ours, string referenceHead)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        reference.eval();
        ours.eval();
        Dictionary<string, Tensor> state = reference.state_dict();
        Tensor image = arange(3 * 224 * 224, ScalarType.Float32).mul(0.37).sin().view(1, 3, 224, 224);
        Tensor features = ours.Backbone.forward(image);
        Tensor output = nn.functional.linear(
            features,
            state[referenceHead + ".weight"],
            state[referenceHead + ".bias"]
        );

        float[] expected = reference.forward(image).ToFloats();
        Assert.NotEqual(0, expected[0]);
        Assert.All(expected.Zip(output.ToFloats()), pair => Assert.Equal(1, pair.Second / pair.First, 1e-3));
    }

    private static ImageExample ExactExample(double hKm)
    {
        CrustTruth truth = CrustTruth.Of(LayeredModel.OneLayer(hKm, 6.3, 1.75));
        float[] image = CleanImage.Of(truth, like: KnownRfs.Pulses([]));
        return ImageExample.Of(PublishedModel.Prepare(image, denoiser: null, Strip, CPU), truth);
    }

    private static ImageRegressor Build(CrustNetwork network) =>
        Initialisation.Build(
            () => new ImageRegressor(new(network, NetworkSize.Full), new(224, 224)),
            Initialiser.Torch,
            0
        );
}
