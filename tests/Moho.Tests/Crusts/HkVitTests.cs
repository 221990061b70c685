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
    public HkVitTests() => TorchRuntime.Start(ComputeDevice.Cpu, 1);

    [Fact]
    public void Rows_between_earthquakes_are_interpolated_around_the_circle()
    {
        double p = PhaseStacks.ReferenceSine / 6.3;
        float[] image = BackAzimuthImage.Of(
            [KnownRfs.Pulses([(5, 0.2)], p, 20), KnownRfs.Pulses([(5, -0.1)], p, 301)],
            6.3
        );
        float Ratio(int deg) => (image[deg / 5 * 500 + 82] - 0.5f) / 2;
        Assert.Equal(73 * 500, image.Length);
        Assert.Equal(
            [0.125, 0.2, 0.05, -0.1, 0.125],
            [Ratio(0), Ratio(20), Ratio(160), Ratio(300), Ratio(360)],
            (double a, double b) => Math.Abs(a - b) < 1e-3
        );
    }

    [Fact]
    public void The_denoisers_target_is_what_the_pipeline_gives_without_noise()
    {
        LayeredModel model = LayeredModel.OneLayer(35, 6.3, 1.75);
        ReceiverFunction[] rfs =
        [
            .. KnownRfs.Simulated(model, 30).Select(rf => rf with { Ray = rf.Ray with { BackAzimuthDeg = 0 } }),
        ];
        float[] clean = BackAzimuthImage.Clean(CrustTruth.Of(model), rfs[0])[..500],
            stacked = BackAzimuthImage.Of(rfs, 6.3)[..500];
        Assert.InRange(Similarity.Correlation(clean, stacked), 0.9, 1);
        Assert.Equal(clean[50..100].Max(), stacked[50..100].Max(), 0.06);
    }

    [Theory]
    [InlineData("resnet18", "fc")]
    [InlineData("vgg19", "classifier.6")]
    public void With_torchvisions_weights_a_full_backbone_gives_torchvisions_output(string name, string head)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        using nn.Module<Tensor, Tensor> reference = Initialisation.Build<nn.Module<Tensor, Tensor>>(
            () => name == "vgg19" ? torchvision.models.vgg19(2) : torchvision.models.resnet18(2),
            Initialiser.Torch,
            1
        );
        using ImageRegressor ours = Build(name == "vgg19" ? CrustNetwork.Vgg19 : CrustNetwork.Resnet18);
        Dictionary<string, Tensor> state = reference.state_dict();
        if (name == "vgg19")
        {
            Assert.Equal(
                [head + ".bias", head + ".weight"],
                ours.Backbone.load_state_dict(state, strict: false).unexpected_keyes.Order()
            );
        }
        else
        {
            ours.Adopt(new("", Weights.Capture(reference)));
        }
        reference.eval();
        ours.eval();

        Tensor image = arange(3 * 224 * 224, ScalarType.Float32).mul(0.37).sin().view(1, 3, 224, 224);
        float[] expected = reference.forward(image).ToFloats(),
            actual = nn
                .functional.linear(ours.Backbone.forward(image), state[head + ".weight"], state[head + ".bias"])
                .ToFloats();
        Assert.NotEqual(0, expected[0]);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, 1e-3));
    }

    [Fact]
    public void The_full_vit_has_the_tensors_of_vit_b_16()
    {
        using ImageRegressor vit = Build(CrustNetwork.Vit);
        Dictionary<string, Tensor> state = vit.Backbone.state_dict();
        Assert.Equal(86_567_656 - 769_000, state.Values.Sum(tensor => tensor.numel()));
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
        Tensor tokens = arange(2 * 5 * 12, ScalarType.Float32).sin().view(2, 5, 12),
            first = tokens.transpose(0, 1);
        Assert.Equal(
            reference.forward(first, first, first, null, false, null).Item1.transpose(0, 1).ToFloats(),
            attention.forward(tokens).ToFloats(),
            (float a, float b) => Math.Abs(a - b) < 1e-5
        );
    }

    private static ImageRegressor Build(CrustNetwork network) =>
        Initialisation.Build(() => new ImageRegressor(new(network, NetworkSize.Full)), Initialiser.Torch, 0);
}
