using Moho.Formats;
using Moho.Formats.Arrays;
using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using Moho.Seismology;

namespace Moho.Learning.Quality;

/// <summary>Turns Keras files of Gong et al.'s four networks into Moho's models.</summary>
internal static class KerasImport
{
    private static readonly string[] Convolutions =
    [
        .. Enumerable
            .Repeat<string[]>(["Conv1D", "Conv1D", "Add", "MaxPooling1D"], GongConvolutional.Blocks)
            .SelectMany(block => block),
    ];
    private static readonly string[] Attention =
    [
        "SeqSelfAttention",
        "Add",
        "LayerNormalization",
        "FeedForward",
        "Add",
        "LayerNormalization",
    ];
    private static readonly string[] Head = ["Flatten", "Dense", "Dense", "Dense"];

    /// <summary>The classes of each network's layers in a Keras file, apart from its input and its dropout.</summary>
    private static readonly Dictionary<NetworkKind, string[]> Layers = new()
    {
        [NetworkKind.Fc] = [.. Head, "Dense"],
        [NetworkKind.Cnn] = [.. Convolutions, .. Head],
        [NetworkKind.CnnBilstm] = [.. Convolutions, "Bidirectional", .. Head],
        [NetworkKind.CnnBilstmTransformer] =
        [
            .. Convolutions,
            "Bidirectional",
            .. Attention,
            .. Attention,
            "LSTM",
            "SeqSelfAttention",
            "Concatenate",
            .. Head,
        ],
    };

    public static ModelFile Convert(byte[] bytes, string source)
    {
        KerasFile keras = Read(bytes, source);
        NetworkKind network = Recognise(keras)
            ?? throw new MohoException(
                $"{source} is a Keras model, but none of the four networks of Gong et al. (2022), "
                    + "which are the only ones that Moho reads."
            );

        // Only a convolution's weights have three indices.
        Architecture architecture = new(network);
        if (keras.Weights[0].Shape is [var kernel, _, var filters])
            architecture = architecture with { Kernel = kernel, Filters = filters };

        var weights = TorchWeights(keras, network);
        ModelFile file = QualityModel.Describe(architecture, Preparation.Gong, Calibration.None, weights);
        return file with { Source = source };
    }

    private static KerasFile Read(byte[] bytes, string source)
    {
        try
        {
            return KerasFile.Read(bytes);
        }
        catch (BadFileException exception)
        {
            throw new MohoException($"{source}: {exception.Message}", exception);
        }
    }

    private static NetworkKind? Recognise(KerasFile keras)
    {
        string[] layers = [.. keras.Layers.Where(layer => layer is not ("InputLayer" or "Dropout"))];
        foreach (var (network, expected) in Layers)
        {
            if (expected.SequenceEqual(layers) && TensorNames(network).Count == keras.Weights.Count)
                return network;
        }

        return null;
    }

    /// <summary>
    /// Keras orders a weight's indices (kernel, input, output), and Torch (output, input, kernel). An LSTM's gates are
    /// in the same order in both.
    /// </summary>
    private static Dictionary<string, StoredTensor> TorchWeights(KerasFile keras, NetworkKind network)
    {
        Dictionary<string, StoredTensor> weights = [];
        foreach (var (name, kerasArray) in TensorNames(network).Zip(keras.Weights))
        {
            NumericArray array = kerasArray.Transposed();
            weights[name] = StoredTensor.Of(array.Values, [.. array.Shape.Select(length => (long)length)]);

            // Torch's LSTM has a second bias, which Keras's lacks.
            if (name.Contains("bias_ih", StringComparison.Ordinal))
            {
                float[] zeros = new float[array.Values.Length];
                weights[name.Replace("bias_ih", "bias_hh")] = StoredTensor.Of(zeros, zeros.Length);
            }
        }

        return weights;
    }

    /// <summary>Ours, in the order in which Keras stores the weights.</summary>
    private static List<string> TensorNames(NetworkKind network)
    {
        if (network == NetworkKind.Fc)
            return [.. Numbered("dense", 4)];

        List<string> names = [.. Numbered("conv", 2 * GongConvolutional.Blocks)];
        if (network != NetworkKind.Cnn)
            names.AddRange([.. Lstm("bilstm"), .. Lstm("bilstm", "_reverse")]);
        if (network == NetworkKind.CnnBilstmTransformer)
        {
            names.AddRange(TransformerBlock("transformer.blocks.0"));
            names.AddRange(TransformerBlock("transformer.blocks.1"));
            names.AddRange(Lstm("transformer.recurrent"));
            names.AddRange(SelfAttention("transformer.local"));
        }

        names.AddRange(Numbered("dense", 3));
        return names;
    }

    private static string[] WeightAndBias(params IEnumerable<string> layers) =>
        [.. layers.SelectMany(layer => new[] { $"{layer}.weight", $"{layer}.bias" })];

    private static string[] Numbered(string layer, int count) =>
        WeightAndBias(Enumerable.Range(0, count).Select(i => $"{layer}.{i}"));

    private static string[] Lstm(string layer, string direction = "") =>
        [
            $"{layer}.lstm.weight_ih_l0{direction}",
            $"{layer}.lstm.weight_hh_l0{direction}",
            $"{layer}.lstm.bias_ih_l0{direction}",
        ];

    private static string[] SelfAttention(string layer) =>
        [$"{layer}.query.weight", .. WeightAndBias($"{layer}.key", $"{layer}.energy")];

    private static string[] TransformerBlock(string block) =>
        [
            .. SelfAttention($"{block}.attention"),
            .. WeightAndBias($"{block}.norm.0", $"{block}.expand", $"{block}.contract", $"{block}.norm.1"),
        ];
}
