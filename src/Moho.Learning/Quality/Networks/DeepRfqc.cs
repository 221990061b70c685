using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// The U-Net and dense head of Sabermahani and Frederiksen (2024, section 3). The text gives the first filters, their doubling and halving, the skip
/// connections and 1,508,449 parameters. The depth and the dense widths are chosen to match that count, to within 1 %.
/// </summary>
internal sealed class DeepRfqc : QualityNetwork
{
    public const int Levels = 3;

    private readonly ModuleList<TraceConvolution> down = [],
        up = [];
    private readonly TraceConvolution merge;
    private readonly ModuleList<Linear> dense;

    public DeepRfqc(int samples, int filters, int kernel)
        : base(nameof(DeepRfqc))
    {
        for (int level = 0; level <= Levels; level++)
        {
            down.Add(new(level == 0 ? 1 : filters << (level - 1), filters << level, kernel));
            down.Add(new(filters << level, filters << level, kernel));
        }

        for (int level = Levels - 1; level >= 0; level--)
        {
            up.Add(new(3 * filters << level, filters << level, kernel));
            up.Add(new(filters << level, filters << level, kernel));
        }

        merge = new(filters, 1, 1);
        dense = nn.ModuleList(nn.Linear(samples, 512), nn.Linear(512, 256), nn.Linear(256, 256), nn.Linear(256, 1));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        static Tensor Pair(ModuleList<TraceConvolution> layers, int index, Tensor x) =>
            layers[2 * index + 1].forward(layers[2 * index].forward(x).relu_()).relu_();

        Stack<Tensor> skips = [];
        Tensor x = Pair(down, 0, input.unsqueeze(2));
        for (int level = 1; level <= Levels; level++)
        {
            skips.Push(x);
            x = Pair(down, level, TraceConvolution.Halve(x));
        }

        for (int level = 0; level < Levels; level++)
            x = Pair(up, level, cat([stack([x, x], 2).flatten(1, 2), skips.Pop()], 2));
        return dense[3]
            .forward(
                dense
                    .Take(3)
                    .Aggregate(merge.forward(x).flatten(1), (features, layer) => layer.forward(features).relu_())
            );
    }
}
