using Moho.Learning.Training;

namespace Moho.Learning.Crust;

/// <summary>One of the trainings that make a model, as its file records it.</summary>
internal sealed record TrainedPart(string Name, Recipe Recipe, TrainingHistory History, long Parameters)
{
    public const string Section = "training";

    /// <summary>The validation score of the epoch whose weights were kept.</summary>
    public double Score => History.Epochs[History.BestEpoch - 1].ValidationScore;

    public static TrainedPart Fit(string name, TrainingTask task, Recipe recipe, TrainingRun run)
    {
        TrainingHistory history = Trainer.Fit(task, recipe, run);
        long parameters = task.Network.parameters().Sum(parameter => parameter.numel());
        return new(name, recipe, history, parameters);
    }
}
