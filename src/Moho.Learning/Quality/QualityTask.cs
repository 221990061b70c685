using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Quality;

/// <summary>Telling good RFs from bad, for the trainer. Only training examples are augmented, so no copy of one can be in validation.</summary>
internal sealed class QualityTask(
    QualityNetwork network,
    QualityRecipe recipe,
    Example[] training,
    Example[] validation,
    Device device
) : TrainingTask
{
    private readonly (Example Example, Variation Variation)[] _copies = [.. Augment(training, recipe.Examples)];

    private enum Variation
    {
        None,
        Noise,
        Shift,
        Scale,
    }

    public override nn.Module Network => network;

    public override int ExampleCount => _copies.Length;

    public override string Fingerprint
    {
        get
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            foreach (Example example in training.Concat(validation))
                hash.AppendData(MemoryMarshal.AsBytes<float>([example.Target, .. example.Row]));
            return $"{Convert.ToHexStringLower(hash.GetHashAndReset())} {new ModelFile("", Weights.Capture(network)).With("recipe", recipe).Checksum()}";
        }
    }

    public override int[] DrawEpoch(int size, SeededRandom random)
    {
        if (!recipe.Examples.Balanced)
            return base.DrawEpoch(size, random);
        int[] Draw(bool good) =>
            Cycle(
                [.. Enumerable.Range(0, _copies.Length).Where(i => _copies[i].Example.IsGood == good)],
                (size + 1) / 2,
                random
            );
        return [.. Draw(true).Zip(Draw(false)).SelectMany(pair => new[] { pair.First, pair.Second }).Take(size)];
    }

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        Tensor logits = network.forward(
            Array.ConvertAll(batch, i => Vary(_copies[i].Example.Row, _copies[i].Variation, random)).ToTensor(device)
        );
        Tensor good = tensor(Array.ConvertAll(batch, i => _copies[i].Example.Target), device: device).unsqueeze(1);
        return Losses(logits, logits.shape[1] == 2 ? cat([good, 1 - good], 1) : good).mean();
    }

    /// <summary>Where training is balanced, the two classes weigh the same here too.</summary>
    public override (double Loss, double Score) Validate()
    {
        float[] logits = network.Logits(validation.Select(example => example.Row), device);
        float[] losses = Losses(tensor(logits), tensor(Array.ConvertAll(validation, example => example.Target)))
            .ToFloats();
        var confusion = Confusion.Of(validation.Select((example, i) => (example.IsGood, logits[i] >= 0)));
        return recipe.Examples.Balanced
            ? (
                losses
                    .Index()
                    .GroupBy(loss => validation[loss.Index].IsGood)
                    .Average(group => group.Average(loss => loss.Item)),
                confusion.BalancedAccuracy
            )
            : (losses.Average(), confusion.Accuracy);
    }

    private static IEnumerable<(Example, Variation)> Augment(Example[] examples, ExampleSettings settings)
    {
        foreach (Example example in examples)
        {
            yield return (example, Variation.None);
            if (settings.Noise > 0)
                yield return (example, Variation.Noise);
            if (settings.ShiftS > 0 && example.IsGood)
                yield return (example, Variation.Shift);
            if (settings.Scale > 0 && example.IsGood)
                yield return (example, Variation.Scale);
        }
    }

    private Tensor Losses(Tensor logits, Tensor targets) =>
        recipe.Examples.Loss == QualityLoss.SquaredError
            ? (logits.sigmoid() - targets).square()
            : nn.functional.binary_cross_entropy_with_logits(logits, targets, reduction: nn.Reduction.None);

    /// <summary>Changes the radial, with which every row begins.</summary>
    private float[] Vary(float[] row, Variation variation, SeededRandom random)
    {
        if (recipe.Preparation.Input == InputKind.Context)
            row = ContextInput.Withhold(row, recipe.Examples.Withhold, recipe.Preparation, random);
        if (variation == Variation.None)
            return row;
        int count = recipe.Preparation.Samples;
        double amount = random.Uniform(-1, 1),
            noise = recipe.Examples.Noise * row.Take(count).Max(Math.Abs);
        int shift = (int)Math.Round(amount * recipe.Examples.ShiftS / recipe.Preparation.IntervalS) % count;
        float[] varied = [.. row];
        for (int i = 0; i < count; i++)
        {
            varied[i] = (float)(
                variation switch
                {
                    Variation.Noise => row[i] + random.Uniform(-noise, noise),
                    Variation.Shift => row[(i - shift + count) % count],
                    _ => row[i] * (1 + amount * recipe.Examples.Scale),
                }
            );
        }

        return varied;
    }
}
