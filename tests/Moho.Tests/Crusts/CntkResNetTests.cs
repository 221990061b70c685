using System.Runtime.InteropServices;
using System.Text;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Crust.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Tests.Crusts;

/// <summary>Reading ONNX files that are laid out as CNTK's, and written here from random weights.</summary>
public sealed class CntkResNetTests
{
    public CntkResNetTests() => TorchRuntime.Start(ComputeDevice.Cpu, 1);

    [Fact]
    public void On_our_pixels_the_network_gives_what_the_files_gives_on_cntks()
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        using ImageRegressor theirs = Build(seed: 1);
        using ImageRegressor ours = Build(seed: 2);
        Tensor rgb = arange(2 * 3 * 32 * 160, ScalarType.Float32).mul(0.37).sin().view(2, 3, 32, 160) / 2;
        Tensor cntkPixels = 255 * rgb.flip(1);
        Tensor ourPixels = rgb / tensor([0.229f, 0.224f, 0.225f]).view(3, 1, 1);

        // One step in training gives each batch normalisation statistics of its own.
        theirs.Backbone.forward(cntkPixels);
        ours.Adopt(new("", CntkResNet.Read(Onnx(theirs, "CNTK"), "resnet.onnx")));
        theirs.eval();
        ours.eval();

        Tensor expected = theirs.Backbone.forward(cntkPixels);
        Tensor relativeError = (ours.Backbone.forward(ourPixels) - expected).norm() / expected.norm();
        Assert.InRange(relativeError.ToFloats()[0], 0, 1e-4);
    }

    [Fact]
    public void A_file_of_another_program_or_one_cut_short_is_refused()
    {
        using ImageRegressor network = Build(seed: 1);
        var other = Assert.ThrowsAny<MohoException>(() => CntkResNet.Read(Onnx(network, "pytorch"), "a.onnx"));
        Assert.Contains("a.onnx is not a ResNet18 from CNTK", other.Message);
        var cut = Assert.ThrowsAny<MohoException>(() => CntkResNet.Read(Onnx(network, "CNTK")[..5000], "b.onnx"));
        Assert.Contains("ends too early", cut.Message);
    }

    private static ImageRegressor Build(int seed) =>
        Initialisation.Build(
            () => new ImageRegressor(new(CrustNetwork.Resnet18), new(32, 160)),
            Initialiser.HeNormal,
            seed
        );

    private static byte[] Onnx(ImageRegressor network, string producer)
    {
        Dictionary<string, StoredTensor> weights = Weights.Capture(network.Backbone);
        List<byte> graph = [];
        foreach (var (name, stored) in weights)
        {
            byte[] shape = [.. stored.Shape.SelectMany(length => (byte[])[1 << 3, .. Varint(length)])];
            byte[] floats = [.. MemoryMarshal.AsBytes(stored.ToFloats().AsSpan())];
            graph.AddRange(Field(5, [.. shape, .. Field(4, floats), .. Field(8, name)]));
        }

        // Within a block, CNTK puts the shortcut first.
        var convolutions = weights
            .Where(weight => weight.Value.Shape.Length == 4)
            .Select(weight => weight.Key[..^".weight".Length])
            .OrderBy(name => name.Replace("downsample", "a"), StringComparer.Ordinal);

        // Any two layers will do for CNTK's extra block at the end.
        foreach (string convolution in convolutions.Concat(["layer4.0.conv2", "layer4.0.conv2"]))
        {
            string norm = convolution.Replace("conv", "bn").Replace("downsample.0", "downsample.1");
            string[] ofNorm = [$"{norm}.weight", $"{norm}.bias", $"{norm}.running_mean", $"{norm}.running_var"];
            graph.AddRange(Node("Conv", ["x", $"{convolution}.weight"]));
            graph.AddRange(Node("BatchNormalization", ["x", .. ofNorm]));
        }

        return [.. Field(2, producer), .. Field(7, [.. graph])];
    }

    private static byte[] Node(string operation, string[] inputs) =>
        Field(1, [.. inputs.SelectMany(input => Field(1, input)), .. Field(4, operation)]);

    private static byte[] Field(int id, string text) => Field(id, Encoding.UTF8.GetBytes(text));

    private static byte[] Field(int id, byte[] bytes) => [(byte)(id << 3 | 2), .. Varint(bytes.Length), .. bytes];

    private static byte[] Varint(long value) =>
        value < 0x80 ? [(byte)value] : [(byte)(value & 0x7F | 0x80), .. Varint(value >> 7)];
}
