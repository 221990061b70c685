using System.Text.Json;
using PureHDF;

namespace Moho.Formats.Arrays;

/// <summary>
/// A model as Keras 2 saves it in HDF5. Only names and numbers are read, so a layer that holds code is never run.
/// </summary>
/// <param name="Layers">The class of each layer.</param>
/// <param name="Weights">Those of all layers, in the same order.</param>
internal sealed record KerasFile(IReadOnlyList<string> Layers, IReadOnlyList<NumericArray> Weights)
{
    private const long MaxWeightCount = 1 << 26;

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public static KerasFile Read(byte[] bytes)
    {
        try
        {
            using var file = H5File.Open(new MemoryStream(bytes));
            if (!file.AttributeExists("model_config") || !file.LinkExists("model_weights"))
            {
                throw new BadFileException(
                    "The HDF5 file is not a whole Keras model. Save it with model.save, not save_weights."
                );
            }
            List<string> layers = LayerClasses(file.Attribute("model_config").Read<string>());
            return new(layers, ReadWeights(file.Group("model_weights")));
        }
        catch (Exception exception) when (exception is not BadFileException)
        {
            // PureHDF reports damage with whatever exception its reading runs into, plain Exception included.
            throw new BadFileException("The Keras file is damaged. Copy it again.", exception);
        }
    }

    private static List<string> LayerClasses(string configJson)
    {
        using var config = JsonDocument.Parse(configJson);
        JsonElement layers = config.RootElement.GetProperty("config").GetProperty("layers");
        return [.. layers.EnumerateArray().Select(layer => layer.GetProperty("class_name").GetString()!)];
    }

    private static List<NumericArray> ReadWeights(IH5Group layers)
    {
        List<NumericArray> weights = [];
        foreach (string layerName in Names(layers, "layer_names"))
        {
            IH5Group layer = layers.Group(layerName);
            foreach (string name in Names(layer, "weight_names"))
                weights.Add(ReadArray(layer.Dataset(name)));
        }
        return weights;
    }

    /// <summary>An empty list is stored as an array of numbers.</summary>
    private static string[] Names(IH5Object owner, string attribute)
    {
        IH5Attribute names = owner.Attribute(attribute);
        bool isEmpty = names.Space.Dimensions is [0];
        return isEmpty ? [] : names.Read<string[]>();
    }

    private static NumericArray ReadArray(IH5Dataset dataset)
    {
        ulong[] shape = dataset.Space.Dimensions;
        bool isFloat32 = dataset.Type is { Class: H5DataTypeClass.FloatingPoint, Size: sizeof(float) };
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (isFloat32 && count <= MaxWeightCount)
            return new(Array.ConvertAll(shape, length => (int)length), dataset.Read<float[]>());
        throw new BadFileException("The Keras file has weights that are not float32, or are too many.");
    }
}
