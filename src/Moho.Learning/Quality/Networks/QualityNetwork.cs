using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// From rows of prepared input to logits. Column 0 is for "good"; Gong et al.'s networks have a second, for "bad". The
/// names of a network's fields are those of the tensors in its files.
/// </summary>
internal abstract class QualityNetwork(string name) : nn.Module<Tensor, Tensor>(name)
{
    /// <summary>Small enough for the activations to stay in the processor's cache.</summary>
    private const int ScoringBatch = 64;

    /// <summary>The logit of "good" for each row. Several threads may call it at once.</summary>
    public float[] Logits(IEnumerable<float[]> rows, Device device)
    {
        using var noGradients = no_grad();
        List<float> logits = [];
        foreach (float[][] batch in rows.Chunk(ScoringBatch))
        {
            using var scope = NewDisposeScope();
            logits.AddRange(forward(batch.ToTensor(device)).select(1, 0).ToFloats());
        }

        return [.. logits];
    }

    /// <summary>Dense layers one after another, with a ReLU after each but the last.</summary>
    protected static Tensor DenseHead(ModuleList<Linear> layers, Tensor features)
    {
        for (int i = 0; i < layers.Count - 1; i++)
            features = layers[i].forward(features).relu_();
        return layers[^1].forward(features);
    }
}
