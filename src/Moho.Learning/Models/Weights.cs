using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Models;

/// <summary>Copies a network's parameters and buffers out of libtorch and back.</summary>
internal static class Weights
{
    public static Dictionary<string, StoredTensor> Capture(nn.Module network)
    {
        using var scope = NewDisposeScope();
        return network
            .state_dict()
            .ToDictionary(entry => entry.Key, entry => StoredTensor.Of(entry.Value.ToFloats(), entry.Value.shape));
    }

    /// <param name="source">Names the file in messages.</param>
    public static void Restore(nn.Module network, IReadOnlyDictionary<string, StoredTensor> weights, string source)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        foreach (var (name, target) in network.state_dict())
            target.copy_(tensor(Values(weights, name, target.shape, source)).reshape(target.shape));
    }

    /// <summary>Of one tensor, which must have this shape and be finite.</summary>
    public static float[] Values(
        IReadOnlyDictionary<string, StoredTensor> weights,
        string name,
        long[] shape,
        string source
    )
    {
        if (!weights.TryGetValue(name, out StoredTensor? stored))
            throw new MohoException($"{source} does not fit the network: it has no tensor {name}.");
        if (!stored.Shape.SequenceEqual(shape))
        {
            string found = string.Join(" x ", stored.Shape);
            string needed = string.Join(" x ", shape);
            throw new MohoException($"{source} does not fit the network: {name} is {found}, not {needed}.");
        }

        float[] values = stored.ToFloats();
        return values.All(float.IsFinite) ? values : throw SafeTensors.Damaged(source, $"tensor {name} is not finite");
    }
}
