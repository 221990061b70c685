using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>Some bins of each of some stations, over one stretch of time.</summary>
/// <param name="Parts">Station × bin × time × part.</param>
/// <param name="Noise">Station × bin × part.</param>
/// <param name="Facts">Station × bin × fact.</param>
/// <param name="Context">Station × time × trace.</param>
internal sealed record HarmonicInput(Tensor Parts, Tensor Noise, Tensor Facts, Tensor Context);

/// <summary>
/// The default autoencoder. The coherent encoder reads a bin's parts, which are symmetric sums of RFs; the nuisance encoder reads one RF's pulse.
/// The decoder does not draw a trace: it gives each part a gain at each time, so that the output is always a reweighting of the station's own data.
/// </summary>
internal sealed class HarmonicNetwork : nn.Module
{
    private const int Width = 48,
        NuisanceCode = 8;
    private const double NuisanceDropout = 0.3,
        MaxGain = 3;

    private readonly Linear parts,
        context,
        facts,
        pulse,
        nuisance,
        condition,
        gains;
    private readonly ModuleList<TraceConvolution> encoder,
        decoder;

    public HarmonicNetwork()
        : base(nameof(HarmonicNetwork))
    {
        (parts, context, facts) = (
            nn.Linear(Decomposition.PartCount, Width),
            nn.Linear(Decomposition.ContextCount, Width),
            nn.Linear(Decomposition.FactCount, 2 * Width)
        );
        encoder = nn.ModuleList(
            new TraceConvolution(Width, Width, 3),
            new TraceConvolution(Width, Width, 3, dilation: 2),
            new TraceConvolution(Width, Width, 3, dilation: 5)
        );
        (pulse, nuisance, condition) = (
            nn.Linear(Decomposition.PulseSamples, 32),
            nn.Linear(32, NuisanceCode),
            nn.Linear(2 * Width + NuisanceCode, Width)
        );
        decoder = nn.ModuleList(
            new TraceConvolution(Width, Width, 3, dilation: 3),
            new TraceConvolution(Width, Width, 3)
        );
        gains = nn.Linear(Width, Decomposition.PartCount);

        // Training starts from the station's mean and a little of everything else.
        using (no_grad())
        {
            gains.weight.zero_();
            gains.bias!.copy_(
                tensor(
                    Enumerable
                        .Range(0, Decomposition.PartCount)
                        .Select(part => part % Decomposition.PartsInBand == 0 ? 0.35f : 0.05f)
                        .ToArray()
                )
            );
        }

        RegisterComponents();
    }

    /// <summary>The coherent code: a series over time, and a summary of the facts.</summary>
    public (Tensor Series, Tensor Summary) Encode(HarmonicInput input)
    {
        Tensor summary = facts.forward(input.Facts);
        Tensor x =
            parts.forward(input.Parts.abs().log1p_().mul_(input.Parts.sign()))
            + context.forward(input.Context).unsqueeze(1)
            + summary.narrow(2, 0, Width).unsqueeze(2);
        return (Residual(encoder, x), summary.relu());
    }

    /// <summary>Station × bin × time.</summary>
    /// <param name="pulses">Station × sample.</param>
    public Tensor Decode(HarmonicInput input, (Tensor Series, Tensor Summary) coherent, Tensor pulses)
    {
        Tensor code = nn
            .functional.dropout(nuisance.forward(pulse.forward(pulses).relu()), NuisanceDropout, training)
            .unsqueeze(1)
            .expand(-1, input.Parts.shape[1], -1);
        Tensor x = Residual(
            decoder,
            coherent.Series + condition.forward(cat([coherent.Summary, code], 2)).unsqueeze(2)
        );
        return (gains.forward(x.relu()).tanh() * input.Parts).matmul((input.Noise * MaxGain).unsqueeze(3)).squeeze(3);
    }

    private static Tensor Residual(ModuleList<TraceConvolution> layers, Tensor x) =>
        layers.Aggregate(x.flatten(0, 1), (sum, layer) => sum + layer.forward(sum.relu())).reshape(x.shape);
}
