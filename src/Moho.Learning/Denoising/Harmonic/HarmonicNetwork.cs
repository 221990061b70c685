using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>The harmonic network's coherent code: a series over time, and a summary of the facts.</summary>
internal sealed record HarmonicCode(Tensor Series, Tensor Summary);

/// <summary>
/// The default autoencoder. The coherent encoder reads a bin's parts, which are symmetric sums of RFs; the nuisance
/// encoder reads one RF's pulse. The decoder does not draw a trace: it gives each part a gain at each time, so that the
/// output is always a reweighting of the station's own data. This form is for training; <see cref="TrainedHarmonicNetwork"/>
/// applies the weights.
/// </summary>
internal sealed class HarmonicNetwork : nn.Module
{
    public const int Width = 48;
    public const int PulseWidth = 32;
    public const int NuisanceCode = 8;
    public const int Kernel = 3;
    public const float MaxGain = 3;

    public static readonly int[] EncoderDilations = [1, 2, 5];
    public static readonly int[] DecoderDilations = [3, 1];

    private const double NuisanceDropout = 0.3;

    // These names are those of the tensors in model files.
    private readonly Linear parts;
    private readonly Linear context;
    private readonly Linear facts;
    private readonly Linear pulse;
    private readonly Linear nuisance;
    private readonly Linear condition;
    private readonly Linear gains;
    private readonly ModuleList<TraceConvolution> encoder;
    private readonly ModuleList<TraceConvolution> decoder;

    public HarmonicNetwork()
        : base(nameof(HarmonicNetwork))
    {
        parts = nn.Linear(Decomposition.PartCount, Width);
        context = nn.Linear(StationContext.TraceCount, Width);
        facts = nn.Linear(Decomposition.FactCount, 2 * Width);
        encoder = Convolutions(EncoderDilations);

        pulse = nn.Linear(Decomposition.PulseSamples, PulseWidth);
        nuisance = nn.Linear(PulseWidth, NuisanceCode);

        condition = nn.Linear(2 * Width + NuisanceCode, Width);
        decoder = Convolutions(DecoderDilations);
        gains = nn.Linear(Width, Decomposition.PartCount);
        StartFromStationMean();
        RegisterComponents();
    }

    public HarmonicCode Encode(HarmonicInput input)
    {
        Tensor summary = facts.forward(input.Facts);
        Tensor compressed = input.Parts.abs().log1p_().mul_(input.Parts.sign());
        Tensor x =
            parts.forward(compressed)
            + context.forward(input.Context).unsqueeze(1)
            + summary.narrow(2, 0, Width).unsqueeze(2);
        return new(Residual(encoder, x), summary.relu());
    }

    /// <summary>Station × bin × time.</summary>
    /// <param name="pulses">Station × sample.</param>
    public Tensor Decode(HarmonicInput input, HarmonicCode coherent, Tensor pulses)
    {
        Tensor nuisanceCode = nuisance.forward(pulse.forward(pulses).relu());
        nuisanceCode = nn.functional.dropout(nuisanceCode, NuisanceDropout, training);
        Tensor forEachBin = nuisanceCode.unsqueeze(1).expand(-1, input.Parts.shape[1], -1);
        Tensor offset = condition.forward(cat([coherent.Summary, forEachBin], 2)).unsqueeze(2);
        Tensor x = Residual(decoder, coherent.Series + offset);

        // The parts are in units of their noise, so the product with the noise both restores and sums them.
        Tensor weighted = Tanh(gains.forward(x.relu())) * input.Parts;
        return weighted.matmul((input.Noise * MaxGain).unsqueeze(3)).squeeze(3);
    }

    private static ModuleList<TraceConvolution> Convolutions(int[] dilations) =>
        nn.ModuleList(Array.ConvertAll(dilations, step => new TraceConvolution(Width, Width, Kernel, dilation: step)));

    /// <summary>libtorch leaves tanh to MKL, which is slow on AMD's processors. Its sigmoid is its own.</summary>
    private static Tensor Tanh(Tensor x) => (2 * x).sigmoid_().mul(2).sub_(1);

    private static Tensor Residual(ModuleList<TraceConvolution> layers, Tensor input)
    {
        Tensor x = input.flatten(0, 1);
        foreach (TraceConvolution layer in layers)
            x = x.add(layer.forward(x.relu()));
        return x.reshape(input.shape);
    }

    /// <summary>Training starts from the station's mean and a little of everything else.</summary>
    private void StartFromStationMean()
    {
        static float Bias(int part) => part % Decomposition.PartsInBand == TermGroups.StationMean ? 0.35f : 0.05f;
        float[] biases = [.. Enumerable.Range(0, Decomposition.PartCount).Select(Bias)];
        using var noGradients = no_grad();
        gains.weight.zero_();
        gains.bias!.copy_(tensor(biases));
    }
}
