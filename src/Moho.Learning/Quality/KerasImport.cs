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
        KerasFile keras;
        try
        {
            keras = KerasFile.Read(bytes);
        }
        catch (BadFileException exception)
        {
            throw new MohoException($"{source}: {exception.Message}", exception);
        }

        string[] layers = [.. keras.Layers.Where(layer => layer is not ("InputLayer" or "Dropout"))];
        if (
            Layers.Keys.Where(kind => Layers[kind].SequenceEqual(layers)).ToArray() is not [var network]
            || TensorNames(network).Length != keras.Weights.Count
        )
        {
            throw new MohoException(
                $"{source} is a Keras model, but none of the four networks of Gong et al. (2022), which are the only ones that Moho reads."
            );
        }

        // Keras orders a weight's indices (kernel, input, output), and Torch (output, input, kernel). An LSTM's gates are in the same order in both.
        Dictionary<string, StoredTensor> weights = [];
        foreach (var (name, array) in TensorNames(network).Zip(keras.Weights.Select(weight => weight.Transposed())))
        {
            weights[name] = StoredTensor.Of(array.Values, [.. array.Shape.Select(length => (long)length)]);
            if (name.Contains("bias_ih", StringComparison.Ordinal))
            {
                weights[name.Replace("bias_ih", "bias_hh")] = StoredTensor.Of(
                    new float[array.Values.Length],
                    array.Values.Length
                );
            }
        }

        Architecture architecture = keras.Weights[0].Shape is [var kernel, _, var filters]
            ? new(network) { Kernel = kernel, Filters = filters }
            : new(network);
        return QualityModel.Describe(architecture, Preparation.Gong, Calibration.None, weights) with
        {
            Source = source,
        };
    }

    /// <summary>Ours, in the order in which Keras stores the weights.</summary>
    private static string[] TensorNames(NetworkKind network)
    {
        static string[] Affine(params IEnumerable<string> layers) =>
            [.. layers.SelectMany(layer => new[] { $"{layer}.weight", $"{layer}.bias" })];
        static string[] Numbered(string layer, int count) =>
            Affine(Enumerable.Range(0, count).Select(i => $"{layer}.{i}"));
        static string[] Lstm(string layer, string direction = "") =>
            [
                $"{layer}.lstm.weight_ih_l0{direction}",
                $"{layer}.lstm.weight_hh_l0{direction}",
                $"{layer}.lstm.bias_ih_l0{direction}",
            ];
        static string[] Attend(string layer) => [$"{layer}.query.weight", .. Affine($"{layer}.key", $"{layer}.energy")];
        static string[] Block(string block) =>
            [
                .. Attend($"{block}.attention"),
                .. Affine($"{block}.norm.0", $"{block}.expand", $"{block}.contract", $"{block}.norm.1"),
            ];

        if (network == NetworkKind.Fc)
            return Numbered("dense", 4);
        string[] bilstm = network == NetworkKind.Cnn ? [] : [.. Lstm("bilstm"), .. Lstm("bilstm", "_reverse")];
        string[] transformer =
            network != NetworkKind.CnnBilstmTransformer
                ? []
                :
                [
                    .. Block("transformer.blocks.0"),
                    .. Block("transformer.blocks.1"),
                    .. Lstm("transformer.recurrent"),
                    .. Attend("transformer.local"),
                ];
        return [.. Numbered("conv", 2 * GongConvolutional.Blocks), .. bilstm, .. transformer, .. Numbered("dense", 3)];
    }
}
