using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>
/// A residual block over batch × time × channels, which the class token steers. It starts by changing nothing, so it
/// can be added to a trained network.
/// </summary>
internal sealed class StepRefinement : nn.Module<Tensor, Tensor, Tensor>
{
    private const int Hidden = 48;

    // These fields name the tensors in a model file.
    private readonly TraceConvolution spread;
    private readonly Linear steer;
    private readonly Linear gather;

    public StepRefinement(int channels, int tokenWidth, int dilation)
        : base(nameof(StepRefinement))
    {
        spread = new(channels, Hidden, 5, dilation: dilation);
        steer = nn.Linear(tokenWidth, Hidden);
        gather = nn.Linear(Hidden, channels, hasBias: false);
        nn.init.zeros_(gather.weight);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input1, Tensor input2)
    {
        var (steps, station) = (input1, input2);
        Tensor hidden = spread.forward(steps) + steer.forward(station).unsqueeze(1);
        return steps + gather.forward(nn.functional.relu(hidden));
    }
}
