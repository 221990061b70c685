using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>The FC network of Gong et al. (2022, figure 1A).</summary>
internal sealed class GongDense : QualityNetwork
{
    private readonly ModuleList<Linear> dense;

    public GongDense(int samples)
        : base(nameof(GongDense))
    {
        dense = nn.ModuleList(nn.Linear(samples, 32), nn.Linear(32, 16), nn.Linear(16, 4), nn.Linear(4, 2));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input) =>
        dense[3]
            .forward(
                dense
                    .Take(3)
                    .Aggregate(input, (x, layer) => nn.functional.dropout(layer.forward(x).relu(), 0.5, training))
            );
}
