using Moho.Learning.Training;
using Moho.Reports.Figures;

namespace Moho.Experiments.Evaluation;

/// <summary>Loss by epoch, from the history in any model's file.</summary>
internal static class LearningCurves
{
    public static EvaluationReport Report(IReadOnlyList<(string Model, TrainingHistory History)> models)
    {
        if (models.Count == 0)
            return new([], []);

        List<object?[]> rows = [];
        List<Series> curves = [];
        foreach (var (model, history) in models)
        {
            foreach (Epoch epoch in history.Epochs)
                rows.Add([model, epoch.Number, epoch.TrainingLoss, epoch.ValidationLoss, epoch.ValidationScore]);

            double[] numbers = [.. history.Epochs.Select(epoch => (double)epoch.Number)];
            curves.Add(new(model, numbers, [.. history.Epochs.Select(epoch => epoch.ValidationLoss)]));
            curves.Add(new("", numbers, [.. history.Epochs.Select(epoch => epoch.TrainingLoss)], Dashed: true));
        }

        string[] columns = ["model", "epoch", "training_loss", "validation_loss", "validation_score"];
        ResultTable table = new("learning", null, columns, rows);
        LineChart chart = new(
            "learning",
            "Loss in validation (solid) and in training (dashed)",
            "Epoch",
            "Loss",
            curves
        );
        return new([table], [chart]);
    }
}
