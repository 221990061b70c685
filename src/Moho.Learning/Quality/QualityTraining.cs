using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using Moho.Learning.Training;
using Moho.Seismology;
using TorchSharp;

namespace Moho.Learning.Quality;

/// <summary>How a quality model was trained, as its file keeps it.</summary>
/// <param name="InitialSha256">The checksum of the model that was fine-tuned, if any.</param>
internal sealed record QualityTrainingRecord(
    Recipe Training,
    long Seed,
    ExampleSettings Examples,
    string? InitialSha256
) : TrainingRecord(Training, Seed);

/// <summary>From split examples to a calibrated, scored model.</summary>
internal static class QualityTraining
{
    /// <param name="labels">Where the labels came from, for the record.</param>
    /// <param name="initial">Weights to fine-tune, of the recipe's architecture.</param>
    public static QualityModel Train(
        IReadOnlyList<Example> examples,
        GroupSplit split,
        string labels,
        QualityRecipe recipe,
        TrainingRun run,
        ModelFile? initial = null
    )
    {
        if (recipe.Architecture.Misfit(recipe.Preparation) is { } misfit)
            throw new UsageException($"The network cannot be built: {misfit}.");
        Example[] Clear(int[] part) => [.. part.Select(i => examples[i]).Where(example => example.IsClear)];
        Example[] training = [.. split.Training.Select(i => examples[i])];
        Example[] validation = Clear(split.Validation);
        Example[] test = Clear(split.Test);
        RequireBothClasses(examples, "The labels", "A network needs both good and bad RFs to learn from.");
        RequireBothClasses(training, "The labels of the training part", "Split by another key, or label more RFs.");
        RequireBothClasses(validation, "The labels of the validation part", "Split by another key, or label more RFs.");

        torch.Device device = TorchRuntime.Start(run.Device, run.Threads);
        using QualityNetwork network = Initialisation.Build(
            () => recipe.Architecture.Build(recipe.Preparation),
            recipe.Training.Initialiser,
            run.Seed
        );
        if (initial is not null)
            Weights.Restore(network, initial.Weights, initial.Source);
        network.to(device);
        QualityTask task = new(network, recipe, training, validation, device);
        TrainingHistory history = Trainer.Fit(task, recipe.Training, run);

        float[] Logits(Example[] part) => network.Logits(part.Select(example => example.Row), device);
        var calibration = Calibration.Fit(Logits(validation), [.. validation.Select(example => example.IsGood)]);
        Confusion? heldOut = test.Length == 0 ? null : Score(test, Logits(test), calibration);

        QualityTrainingRecord provenance = new(recipe.Training, run.Seed, recipe.Examples, initial?.Checksum());
        ModelFile file = QualityModel
            .Describe(recipe.Architecture, recipe.Preparation, calibration, Weights.Capture(network))
            .With(TrainingRecord.Section, provenance)
            .With("scores", new QualityScores(labels, training.Length, validation.Length, heldOut))
            .With("history", history);
        return new(file, run.Device);
    }

    private static Confusion Score(Example[] test, float[] logits, Calibration calibration) =>
        Confusion.Of(test.Select((example, i) => (example.IsGood, calibration.Probability(logits[i]) >= 0.5)));

    private static void RequireBothClasses(IReadOnlyList<Example> examples, string which, string remedy)
    {
        int good = examples.Count(example => example.IsGood);
        if (good == 0 || good == examples.Count)
        {
            throw new MohoException(
                $"{which} are of only one class: {good} good and {examples.Count - good} bad. {remedy}"
            );
        }
    }
}
