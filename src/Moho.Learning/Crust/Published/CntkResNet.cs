using System.Numerics.Tensors;
using Moho.Learning.Models;
using Moho.Seismology;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// Reads a ResNet18 that CNTK saved as ONNX, such as the one that ML.NET has from ImageNet, as a state dictionary of
/// torchvision. The two differ in their names and in the pixels that they expect. CNTK's also has a third block in its
/// last stage, which is left behind.
/// </summary>
internal static class CntkResNet
{
    public const string Extension = ".onnx";

    /// <summary>A batch normalisation's inputs after the first, by torchvision's names.</summary>
    private static readonly string[] NormTensors = ["weight", "bias", "running_mean", "running_var"];

    public static Dictionary<string, StoredTensor> Read(byte[] bytes, string source)
    {
        OnnxGraph graph;
        try
        {
            graph = OnnxGraph.Parse(bytes);
        }
        catch (InvalidDataException exception)
        {
            throw SafeTensors.Damaged(source, exception.Message);
        }

        UsageException Unfit() =>
            new($"{source} is not a ResNet18 from CNTK, which is the only ONNX file that --init reads.");

        StoredTensor Input(OnnxNode node, int index) =>
            graph.Tensors.GetValueOrDefault(node.Inputs.ElementAtOrDefault(index) ?? "") ?? throw Unfit();

        OnnxNode[] convolutions = Array.FindAll(graph.Nodes, node => node.Operation == "Conv");
        OnnxNode[] norms = Array.FindAll(graph.Nodes, node => node.Operation == "BatchNormalization");
        (string Convolution, string Norm)[] names = [.. LayerNames()];
        int withThirdBlock = names.Length + 2;
        if (graph.Producer != "CNTK" || convolutions.Length != withThirdBlock || norms.Length != withThirdBlock)
            throw Unfit();

        Dictionary<string, StoredTensor> weights = [];
        for (int layer = 0; layer < names.Length; layer++)
        {
            weights[$"{names[layer].Convolution}.weight"] = Input(convolutions[layer], 1);
            foreach (var (index, tensor) in NormTensors.Index())
                weights[$"{names[layer].Norm}.{tensor}"] = Input(norms[layer], 1 + index);
        }

        StoredTensor first = weights["conv1.weight"];
        if (first.Shape.Length != 4 || first.Shape[1] != Backbone.Colours)
            throw Unfit();
        weights["conv1.weight"] = ForNormalisedRgb(first);
        return weights;
    }

    /// <summary>In the order of the file, where a block's shortcut comes before its two convolutions.</summary>
    private static IEnumerable<(string Convolution, string Norm)> LayerNames()
    {
        yield return ("conv1", "bn1");
        for (int stage = 1; stage <= 4; stage++)
        {
            for (int block = 0; block < 2; block++)
            {
                string name = $"layer{stage}.{block}";
                if (stage > 1 && block == 0)
                    yield return ($"{name}.downsample.0", $"{name}.downsample.1");
                yield return ($"{name}.conv1", $"{name}.bn1");
                yield return ($"{name}.conv2", $"{name}.bn2");
            }
        }
    }

    /// <summary>
    /// CNTK's pixels are blue, green and red from 0 to 255, less ImageNet's mean. Ours are red, green and blue from 0
    /// to 1, less that mean and over the deviation. The first convolution takes up the difference.
    /// </summary>
    private static StoredTensor ForNormalisedRgb(StoredTensor filters)
    {
        const int Colours = Backbone.Colours;
        int kernelSize = (int)(filters.Shape[2] * filters.Shape[3]);
        float[] bgr = filters.ToFloats();
        float[] rgb = new float[bgr.Length];
        for (int filter = 0; filter < filters.Shape[0]; filter++)
        {
            for (int colour = 0; colour < Colours; colour++)
            {
                Span<float> from = bgr.AsSpan((filter * Colours + Colours - 1 - colour) * kernelSize, kernelSize);
                Span<float> to = rgb.AsSpan((filter * Colours + colour) * kernelSize, kernelSize);
                TensorPrimitives.Multiply(from, 255 * ImageRegressor.ImageNetDeviation[colour], to);
            }
        }

        return StoredTensor.Of(rgb, filters.Shape);
    }
}
