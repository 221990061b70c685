using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>From simulated stations to a calibrated <see cref="StackModel"/>.</summary>
internal static class StackTraining
{
    /// <summary>Within two standard deviations. The error of Vp and the rule for the best estimate each add a little, which makes about 95 %.</summary>
    private const double Coverage = 0.94;

    /// <summary>Validation shares its wavelets and noise with training, and so flatters the network. It may narrow the errors only this far.</summary>
    private const double LeastScale = 0.9;

    private const int MaxTokens = 8000;

    public static Recipe Recipe { get; } =
        new()
        {
            Optimiser = Optimiser.Adamw,
            LearningRate = 2.5e-3,
            Schedule = Schedule.Cosine,
            WarmUpSteps = 200,
            WeightDecay = 0.05,
            ClipValue = 0.3,
            Initialiser = Initialiser.Torch,
            Batch = 48,
            Epochs = 26,
            Patience = 0,
        };

    /// <param name="initial">A model to fine-tune.</param>
    public static ModelFile Train(CrustTrainingSet set, Recipe recipe, TrainingRun run, ModelFile? initial = null)
    {
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using StackTransformer network = Initialisation.Build(
            () => new StackTransformer(),
            recipe.Initialiser,
            run.Seed
        );
        if (initial is not null)
            Weights.Restore(network, initial.Weights, initial.Source);
        TorchSharp.ModuleExtensionMethods.to(network, device);
        var part = TrainedPart.Fit("stacks", new StackTask(network, set, device), recipe, run);

        Familiarity familiarity = Familiarity.Fit(
            Tokens(network, set.Training, device, new SeededRandom(run.Seed).Split("familiarity"))
        );
        ModelFile file = new ModelFile(
            CrustModel.Task,
            Weights.Capture(network).Concat(familiarity.Tensors).ToDictionary()
        )
            .With(CrustArchitecture.Section, new CrustArchitecture(CrustNetwork.Stacks))
            .With(TrainedPart.Section, new[] { part });
        using CrustModel raw = CrustModel.Of(file.With(ErrorScales.Section, new ErrorScales(1, 1)), run.Device);
        return file.With(ErrorScales.Section, Calibrate(raw, set.Validation));
    }

    private static List<float[]> Tokens(
        StackTransformer network,
        CrustExample[] examples,
        Device device,
        SeededRandom random
    )
    {
        List<float[]> tokens = [];
        using var noGradients = no_grad();
        foreach (CrustExample[] batch in random.Shuffled(examples).Take(MaxTokens).Chunk(64))
        {
            using var scope = NewDisposeScope();
            float[][] images = Array.ConvertAll(batch, example =>
                StackImage.Of(StationViews.Draw(example, random).Stacks)
            );
            tokens.AddRange(network.forward(images.ToTensor(device)).Station.ToFloats().Chunk(StackTransformer.Width));
        }

        return tokens;
    }

    /// <summary>A distribution with faint, distant peaks has more than the normal share within twice its RMS width.</summary>
    private static ErrorScales Calibrate(CrustModel model, CrustExample[] validation)
    {
        var scored = Array.ConvertAll(validation, example =>
            (
                example.Truth,
                Estimate: model.Estimate(example.Selected, new HkSettings { VpKmS = example.Truth.VpKmS }, 0)
            )
        );
        double Scale(IEnumerable<double> deviations) =>
            Math.Clamp(
                Math.Round(deviations.Select(Math.Abs).Order().ElementAt((int)(Coverage * scored.Length)) / 2, 3),
                LeastScale,
                3
            );
        return new(
            Scale(
                scored.Select(pair =>
                    (pair.Estimate.Crust.ThicknessKm - pair.Truth.ThicknessKm) / pair.Estimate.HErrorKm
                )
            ),
            Scale(scored.Select(pair => (pair.Estimate.Crust.Kappa - pair.Truth.Kappa) / pair.Estimate.KappaError))
        );
    }
}
