using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>The FC network of Gong et al. (2022, figure 1A).</summary>
internal sealed class GongDense : QualityNetwork
{
    private const double DropoutRate = 0.5;

    private readonly ModuleList<Linear> dense;

    public GongDense(int samples)
        : base(nameof(GongDense))
    {
        dense = nn.ModuleList(nn.Linear(samples, 32), nn.Linear(32, 16), nn.Linear(16, 4), nn.Linear(4, 2));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor x = input;
        for (int layer = 0; layer < dense.Count - 1; layer++)
            x = nn.functional.dropout(dense[layer].forward(x).relu(), DropoutRate, training);
        return dense[^1].forward(x);
    }
}
