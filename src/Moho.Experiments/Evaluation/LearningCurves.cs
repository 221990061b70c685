using Moho.Learning.Training;
using Moho.Reports.Figures;

namespace Moho.Experiments.Evaluation;

/// <summary>Loss by epoch, from the history in any model's file.</summary>
internal static class LearningCurves
{
    public static EvaluationReport Report(IReadOnlyList<(string Model, TrainingHistory History)> models)
    {
        static Series Curve(string label, TrainingHistory history, Func<Epoch, double> loss, bool dashed) =>
            new(
                label,
                [.. history.Epochs.Select(epoch => (double)epoch.Number)],
                [.. history.Epochs.Select(loss)],
                dashed
            );
        return models.Count == 0
            ? new([], [])
            : new(
                [
                    new(
                        "learning",
                        null,
                        ["model", "epoch", "training_loss", "validation_loss", "validation_score"],
                        [
                            .. models.SelectMany(
                                model => model.History.Epochs,
                                (model, epoch) =>
                                    (object?[])
                                        [
                                            model.Model,
                                            epoch.Number,
                                            epoch.TrainingLoss,
                                            epoch.ValidationLoss,
                                            epoch.ValidationScore,
                                        ]
                            ),
                        ]
                    ),
                ],
                [
                    new LineChart(
                        "learning",
                        "Loss in validation (solid) and in training (dashed)",
                        "Epoch",
                        "Loss",
                        [
                            .. models.SelectMany(model =>
                                new[]
                                {
                                    Curve(model.Model, model.History, epoch => epoch.ValidationLoss, false),
                                    Curve("", model.History, epoch => epoch.TrainingLoss, true),
                                }
                            ),
                        ]
                    ),
                ]
            );
    }
}
