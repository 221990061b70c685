using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// An LSTM over batch × time × features that returns every step. As in Keras it has one bias, and its inputs' dropout
/// mask holds for all steps. Keras's dropout of the recurrent state is left out: libtorch's fused LSTM has none.
/// </summary>
internal sealed class SequenceLstm : nn.Module<Tensor, Tensor>
{
    private readonly LSTM lstm;
    private readonly double _dropoutRate;

    public SequenceLstm(int features, int units, bool bidirectional, double dropoutRate)
        : base(nameof(SequenceLstm))
    {
        lstm = nn.LSTM(features, units, batchFirst: true, bidirectional: bidirectional);
        _dropoutRate = dropoutRate;
        RegisterComponents();
        foreach (var (name, parameter) in lstm.named_parameters())
        {
            bool isSecondBias = name.StartsWith("bias_hh", StringComparison.Ordinal);
            if (isSecondBias)
                parameter.requires_grad = false;
        }
    }

    public override Tensor forward(Tensor input)
    {
        // With gradients off, libtorch 2.10 takes another path on a CPU, and that gives wrong numbers for these sizes.
        using var gradients = set_grad_enabled(true);
        if (training)
        {
            Tensor mask = nn.functional.dropout(ones_like(input.narrow(1, 0, 1)), _dropoutRate);
            input = input * mask;
        }

        var (everyStep, _, _) = lstm.forward(input);
        return everyStep;
    }
}
