using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Quality;

/// <summary>
/// Telling good RFs from bad, for the trainer. Only training examples are augmented, so no copy of one can be in
/// validation.
/// </summary>
internal sealed class QualityTask(
    QualityNetwork network,
    QualityRecipe recipe,
    Example[] training,
    Example[] validation,
    Device device
) : TrainingTask
{
    private readonly AugmentedExample[] _copies = [.. Augmentation.CopiesOf(training, recipe.Examples)];

    public override nn.Module Network => network;

    public override int ExampleCount => _copies.Length;

    public override string Fingerprint
    {
        get
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            foreach (Example example in training.Concat(validation))
                hash.AppendData(MemoryMarshal.AsBytes<float>([example.Target, .. example.Row]));
            string examples = Convert.ToHexStringLower(hash.GetHashAndReset());
            string start = new ModelFile("", Weights.Capture(network)).With("recipe", recipe).Checksum();
            return $"{examples} {start}";
        }
    }

    /// <summary>Where training is balanced, good and bad examples alternate.</summary>
    public override int[] DrawEpoch(int size, SeededRandom random)
    {
        if (!recipe.Examples.Balanced)
            return base.DrawEpoch(size, random);
        int half = (size + 1) / 2;
        int[] good = Cycle(CopiesThatAre(good: true), half, random);
        int[] bad = Cycle(CopiesThatAre(good: false), half, random);
        int[] epoch = new int[size];
        for (int i = 0; i < size; i++)
            epoch[i] = i % 2 == 0 ? good[i / 2] : bad[i / 2];
        return epoch;
    }

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        float[][] rows = Array.ConvertAll(batch, i => Augmentation.Draw(_copies[i], recipe, random));
        Tensor logits = network.forward(rows.ToTensor(device));
        Tensor good = tensor(Array.ConvertAll(batch, i => _copies[i].Example.Target), device: device).unsqueeze(1);
        bool hasOutputForBad = logits.shape[1] == 2;
        Tensor targets = hasOutputForBad ? cat([good, 1 - good], 1) : good;
        return Losses(logits, targets).mean();
    }

    /// <summary>Where training is balanced, the two classes weigh the same here too.</summary>
    public override (double Loss, double Score) Validate()
    {
        float[] logits = network.Logits(validation.Select(example => example.Row), device);
        float[] targets = Array.ConvertAll(validation, example => example.Target);
        float[] losses = Losses(tensor(logits), tensor(targets)).ToFloats();
        var confusion = Confusion.Of(validation.Select((example, i) => (example.IsGood, logits[i] >= 0)));
        if (!recipe.Examples.Balanced)
            return (losses.Average(), confusion.Accuracy);

        var lossesOfEachClass = validation.Zip(losses).GroupBy(pair => pair.First.IsGood, pair => pair.Second);
        return (lossesOfEachClass.Average(ofClass => ofClass.Average()), confusion.BalancedAccuracy);
    }

    private int[] CopiesThatAre(bool good) =>
        [.. Enumerable.Range(0, _copies.Length).Where(i => _copies[i].Example.IsGood == good)];

    private Tensor Losses(Tensor logits, Tensor targets) =>
        recipe.Examples.Loss == QualityLoss.SquaredError
            ? (logits.sigmoid() - targets).square()
            : nn.functional.binary_cross_entropy_with_logits(logits, targets, reduction: nn.Reduction.None);
}
