using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// The U-Net and dense head of Sabermahani and Frederiksen (2024, section 3). The text gives the first filters, their
/// doubling and halving, the skip connections and 1,508,449 parameters. The depth and the dense widths are chosen to
/// match that count, to within 1 %.
/// </summary>
internal sealed class DeepRfqc : QualityNetwork
{
    public const int Levels = 3;

    private readonly ModuleList<TraceConvolution> down = [];
    private readonly ModuleList<TraceConvolution> up = [];
    private readonly TraceConvolution merge;
    private readonly ModuleList<Linear> dense;

    public DeepRfqc(int samples, int filters, int kernel)
        : base(nameof(DeepRfqc))
    {
        int inputs = 1;
        for (int level = 0; level <= Levels; level++)
        {
            int width = filters << level;
            down.Add(new(inputs, width, kernel));
            down.Add(new(width, width, kernel));
            inputs = width;
        }

        for (int level = Levels - 1; level >= 0; level--)
        {
            // The level below brings twice this width, and the skip connection this width again.
            int width = filters << level;
            up.Add(new(3 * width, width, kernel));
            up.Add(new(width, width, kernel));
        }

        merge = new(filters, 1, 1);
        dense = nn.ModuleList(nn.Linear(samples, 512), nn.Linear(512, 256), nn.Linear(256, 256), nn.Linear(256, 1));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Stack<Tensor> skips = [];
        Tensor x = ConvolveTwice(down, 0, input.unsqueeze(2));
        for (int level = 1; level <= Levels; level++)
        {
            skips.Push(x);
            x = ConvolveTwice(down, level, TraceConvolution.Halve(x));
        }

        for (int level = 0; level < Levels; level++)
            x = ConvolveTwice(up, level, cat([Upsample(x), skips.Pop()], 2));
        return DenseHead(dense, merge.forward(x).flatten(1));
    }

    private static Tensor ConvolveTwice(ModuleList<TraceConvolution> layers, int pair, Tensor x)
    {
        x = layers[2 * pair].forward(x).relu_();
        return layers[2 * pair + 1].forward(x).relu_();
    }

    /// <summary>Repeats each sample.</summary>
    private static Tensor Upsample(Tensor x) => stack([x, x], 2).flatten(1, 2);
}
