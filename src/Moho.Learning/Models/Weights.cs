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
        {
            if (!weights.TryGetValue(name, out StoredTensor? stored))
                throw new MohoException($"{source} does not fit the network: it has no tensor {name}.");
            if (!stored.Shape.SequenceEqual(target.shape))
            {
                string found = string.Join(" x ", stored.Shape);
                string needed = string.Join(" x ", target.shape);
                throw new MohoException($"{source} does not fit the network: {name} is {found}, not {needed}.");
            }

            float[] values = stored.ToFloats();
            if (!values.All(float.IsFinite))
                throw SafeTensors.Damaged(source, $"tensor {name} is not finite");
            target.copy_(tensor(values).reshape(stored.Shape));
        }
    }
}
