using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>The loss of one example, in what varies between its bins and in their mean.</summary>
internal readonly record struct HarmonicLoss(float Variation, float Mean);

/// <summary>
/// What the harmonic network minimises. The loss is the logarithm of the error, so that a clean station counts as much
/// as a noisy one. What varies between bins is scored apart from their mean, whose error would otherwise hide it.
/// </summary>
internal sealed class HarmonicTask(
    HarmonicNetwork network,
    IReadOnlyList<HarmonicExample> training,
    IReadOnlyList<HarmonicExample> validation,
    Device device
) : TrainingTask
{
    private const double MeanShare = 0.35;
    private const int ValidationBatch = 16;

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
        HarmonicLoss[] losses = ValidationLosses();
        double whole = losses.Average(loss => loss.Variation + MeanShare * loss.Mean);
        return (whole, -losses.Average(loss => loss.Variation));
    }

    /// <summary>Of each validation example.</summary>
    public HarmonicLoss[] ValidationLosses()
    {
        List<HarmonicLoss> losses = [];
        foreach (HarmonicExample[] batch in validation.Chunk(ValidationBatch))
        {
            using var scope = NewDisposeScope();
            using var noGradients = no_grad();
            var (variations, means) = Losses(batch);
            foreach (var (variation, mean) in variations.ToFloats().Zip(means.ToFloats()))
                losses.Add(new(variation, mean));
        }

        return [.. losses];
    }

    private (Tensor Variation, Tensor Mean) Losses(HarmonicExample[] batch)
    {
        Tensor Rows(Func<HarmonicExample, float[]> field) => batch.Select(field).ToArray().ToTensor(device);
        var input = HarmonicInput.Of(batch, device);
        Tensor output = network.Decode(input, network.Encode(input), Rows(example => example.Pulse));

        // Example × bin × time.
        Tensor error = output - Rows(example => example.Targets).view(output.shape);
        Tensor weights = Rows(example => example.Weights).unsqueeze(2);
        Tensor floor = Rows(example => [example.Floor]).squeeze(1);
        Tensor errorOfMean = (error * weights).sum(1, keepdim: true);

        Tensor variationMse = ((error - errorOfMean).square() * weights).sum(1).mean([1]);
        Tensor variationLoss = (variationMse / floor).log1p();
        Tensor meanMse = errorOfMean.square().mean([1, 2]);
        return (variationLoss, (meanMse / floor).log1p());
    }
}
