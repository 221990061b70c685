using Moho.Learning.Models;
using Moho.Learning.Training;

namespace Moho.Learning.Crust;

/// <summary>What every training of an H-κ network is given.</summary>
/// <param name="Identity">Differs whenever the stations do.</param>
internal sealed record CrustTrainingSet(CrustExample[] Training, CrustExample[] Validation, string Identity)
{
    /// <summary>Starts from the weights that the network has now, so they are part of it.</summary>
    public string FingerprintFor(TorchSharp.torch.nn.Module network) =>
        $"{Identity} {new ModelFile("", Weights.Capture(network)).Checksum()}";
}

/// <summary>One of the trainings that make a model, as its file records it.</summary>
internal sealed record TrainedPart(string Name, Recipe Recipe, TrainingHistory History, long Parameters)
{
    public const string Section = "training";

    public static TrainedPart Fit(string name, TrainingTask task, Recipe recipe, TrainingRun run) =>
        new(
            name,
            recipe,
            Trainer.Fit(task, recipe, run),
            task.Network.parameters().Sum(parameter => parameter.numel())
        );
}
