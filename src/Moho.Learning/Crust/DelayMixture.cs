using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>
/// For each row, a mixture of Gaussians over corrections to the delays of Ps and PpPs, in seconds. Each is a normal distribution for Ps,
/// times one for PpPs whose mean moves with Ps. Every tensor is rows × components.
/// </summary>
internal sealed class DelayMixture
{
    /// <summary>Enough for thin sediment, thick sediment and none.</summary>
    public const int Components = 3;

    public const int Outputs = 6 * Components;

    private const double LeastS = 0.02;

    /// <summary>Each component starts at a size of its own, so that they do not all learn the same.</summary>
    private static readonly float[] SizesS = [0.15f, 0.5f, 1.2f];

    public DelayMixture(Tensor outputs)
    {
        Tensor[] parts = outputs.chunk(6, 1);
        Tensor size = tensor(SizesS, device: outputs.device);
        (LogWeight, Ps, PpPs, Slope) = (
            parts[0].log_softmax(1),
            size * parts[1] - size + 0.15,
            size * parts[2] - size + 0.15,
            1 + parts[3]
        );
        (PsDeviation, PpPsDeviation) = (
            LeastS + size * nn.functional.softplus(parts[4]),
            LeastS + size * nn.functional.softplus(parts[5])
        );
    }

    public Tensor LogWeight { get; }
    public Tensor Ps { get; }
    public Tensor PpPs { get; }
    public Tensor Slope { get; }
    public Tensor PsDeviation { get; }

    /// <summary>Given Ps.</summary>
    public Tensor PpPsDeviation { get; }

    /// <summary>But for a constant.</summary>
    /// <param name="corrections">Rows × 2.</param>
    public Tensor LogDensity(Tensor corrections)
    {
        Tensor ps = corrections.narrow(1, 0, 1) - Ps,
            ppps = corrections.narrow(1, 1, 1) - PpPs - Slope * ps;
        return (
            LogWeight
            - 0.5 * ((ps / PsDeviation).square() + (ppps / PpPsDeviation).square())
            - (PsDeviation * PpPsDeviation).log()
        ).logsumexp(1);
    }
}
