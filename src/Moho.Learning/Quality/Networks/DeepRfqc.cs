using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// The U-Net and dense head of Sabermahani and Frederiksen (2024, section 3 and figure 3), with exactly their 1,508,449
/// parameters.
/// </summary>
internal sealed class DeepRfqc : QualityNetwork
{
    public const int Levels = 3;

    /// <summary>Of the last two convolutions, whatever that of the others.</summary>
    private const int LastKernel = 3;

    private readonly ModuleList<TraceConvolution> down = [];
    private readonly ModuleList<TraceConvolution> up = [];
    private readonly TraceConvolution? merge;
    private readonly ModuleList<Linear> dense;

    /// <param name="publishedHead">
    /// False is for the model files of the first release. Their U-Net has one kernel throughout, and merges its filters
    /// into one trace for wider dense layers.
    /// </param>
    public DeepRfqc(int samples, int filters, int kernel, bool publishedHead)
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
            int upKernel = level == 0 && publishedHead ? LastKernel : kernel;
            up.Add(new(3 * width, width, upKernel));
            up.Add(new(width, width, upKernel));
        }

        if (publishedHead)
        {
            dense = nn.ModuleList(nn.Linear(samples * filters, 32), nn.Linear(32, 16), nn.Linear(16, 1));
        }
        else
        {
            merge = new(filters, 1, kernel: 1);
            dense = nn.ModuleList(nn.Linear(samples, 512), nn.Linear(512, 256), nn.Linear(256, 256), nn.Linear(256, 1));
        }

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
        x = merge?.forward(x) ?? x;
        return DenseHead(dense, x.flatten(1));
    }

    private static Tensor ConvolveTwice(ModuleList<TraceConvolution> layers, int pair, Tensor x)
    {
        x = layers[2 * pair].forward(x).relu_();
        return layers[2 * pair + 1].forward(x).relu_();
    }

    /// <summary>Repeats each sample.</summary>
    private static Tensor Upsample(Tensor x) => stack([x, x], 2).flatten(1, 2);
}
