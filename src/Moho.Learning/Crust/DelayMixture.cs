using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>
/// For each row, a mixture of Gaussians over corrections to the delays of Ps and PpPs, in seconds. Each component is a
/// normal distribution for Ps, times one for PpPs whose mean moves with Ps. Every tensor is rows × components.
/// </summary>
internal sealed class DelayMixture
{
    /// <summary>Enough for thin sediment, thick sediment and none.</summary>
    public const int Components = 3;

    public const int Outputs = OutputsPerComponent * Components;

    private const int OutputsPerComponent = 6;
    private const double LeastDeviationS = 0.02;

    /// <summary>Centres the first component, which is for no sediment, on no correction.</summary>
    private const double OffsetS = 0.15;

    /// <summary>Each component starts at a size of its own, so that they do not all learn the same.</summary>
    private static readonly float[] SizesS = [0.15f, 0.5f, 1.2f];

    /// <param name="outputs">Rows × <see cref="Outputs"/>, from the network's last layer.</param>
    public DelayMixture(Tensor outputs)
    {
        Tensor[] parts = outputs.chunk(OutputsPerComponent, dim: 1);
        Tensor size = tensor(SizesS, device: outputs.device);
        LogWeight = parts[0].log_softmax(1);
        Ps = size * parts[1] - size + OffsetS;
        PpPs = size * parts[2] - size + OffsetS;
        Slope = 1 + parts[3];
        PsDeviation = LeastDeviationS + size * nn.functional.softplus(parts[4]);
        PpPsDeviation = LeastDeviationS + size * nn.functional.softplus(parts[5]);
    }

    public Tensor LogWeight { get; }

    public Tensor Ps { get; }

    public Tensor PpPs { get; }

    /// <summary>How far the mean of PpPs moves for each second of Ps.</summary>
    public Tensor Slope { get; }

    public Tensor PsDeviation { get; }

    /// <summary>Given Ps.</summary>
    public Tensor PpPsDeviation { get; }

    /// <summary>The logarithm of the probability density of each row's corrections, but for a constant.</summary>
    /// <param name="corrections">Rows × 2: that of Ps, and that of PpPs.</param>
    public Tensor LogDensity(Tensor corrections)
    {
        Tensor psResidual = corrections.narrow(1, 0, 1) - Ps;
        Tensor pppsResidual = corrections.narrow(1, 1, 1) - PpPs - Slope * psResidual;
        Tensor chiSquared = (psResidual / PsDeviation).square() + (pppsResidual / PpPsDeviation).square();
        Tensor ofComponents = LogWeight - 0.5 * chiSquared - (PsDeviation * PpPsDeviation).log();
        return ofComponents.logsumexp(1);
    }

    /// <summary>The components as plain numbers, row by row.</summary>
    public DelayGaussian[] ToGaussians()
    {
        float[] shares = LogWeight.exp().ToFloats();
        float[] ps = Ps.ToFloats();
        float[] ppps = PpPs.ToFloats();
        float[] slopes = Slope.ToFloats();
        float[] psDeviations = PsDeviation.ToFloats();
        float[] pppsDeviations = PpPsDeviation.ToFloats();

        var gaussians = new DelayGaussian[shares.Length];
        for (int i = 0; i < gaussians.Length; i++)
            gaussians[i] = new(shares[i], ps[i], ppps[i], slopes[i], psDeviations[i], pppsDeviations[i]);
        return gaussians;
    }
}

/// <summary>One component of one row of a <see cref="DelayMixture"/>.</summary>
internal readonly record struct DelayGaussian(
    float Share,
    float Ps,
    float PpPs,
    float Slope,
    float PsDeviation,
    float PpPsDeviation
);
