using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// The loss is the logarithm of the error, so that a clean station counts as much as a noisy one. What varies between bins is scored apart from their mean,
/// whose error would otherwise hide it.
/// </summary>
internal sealed class HarmonicTask(
    HarmonicNetwork network,
    IReadOnlyList<HarmonicExample> training,
    IReadOnlyList<HarmonicExample> validation,
    Device device
) : TrainingTask
{
    private const double MeanShare = 0.35;

    public override nn.Module Network => network;

    public override int ExampleCount => training.Count;

    public override string Fingerprint
    {
        get
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            foreach (HarmonicExample example in training.Concat(validation))
                hash.AppendData(MemoryMarshal.AsBytes<float>([.. example.Targets, .. example.Facts]));
            return Convert.ToHexStringLower(hash.GetHashAndReset());
        }
    }

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        var (variation, mean) = Losses(Array.ConvertAll(batch, i => training[i]));
        return (variation + MeanShare * mean).mean();
    }

    public override (double Loss, double Score) Validate()
    {
        var losses = ValidationLosses();
        return (
            losses.Average(loss => loss.Variation + MeanShare * loss.Mean),
            -losses.Average(loss => loss.Variation)
        );
    }

    /// <summary>Of each validation example.</summary>
    public (float Variation, float Mean)[] ValidationLosses() =>
        [
            .. validation
                .Chunk(16)
                .SelectMany(batch =>
                {
                    using var scope = NewDisposeScope();
                    using var noGradients = no_grad();
                    var (variation, mean) = Losses(batch);
                    return variation.ToFloats().Zip(mean.ToFloats());
                }),
        ];

    private (Tensor Variation, Tensor Mean) Losses(HarmonicExample[] batch)
    {
        Tensor Of(Func<HarmonicExample, float[]> field) => batch.Select(field).ToArray().ToTensor(device);
        HarmonicInput input = HarmonicExample.Input(batch, device);
        Tensor output = network.Decode(input, network.Encode(input), Of(example => example.Pulse));
        Tensor error = output - Of(example => example.Targets).view(output.shape),
            weights = Of(example => example.Weights).unsqueeze(2),
            floor = Of(example => [example.Floor]).squeeze(1);
        Tensor mean = (error * weights).sum(1, keepdim: true);
        return (
            (((error - mean).square() * weights).sum(1).mean([1]) / floor).log1p(),
            (mean.square().mean([1, 2]) / floor).log1p()
        );
    }
}
