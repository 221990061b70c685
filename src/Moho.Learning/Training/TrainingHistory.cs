namespace Moho.Learning.Training;

/// <summary>One point of a learning curve.</summary>
/// <param name="Number">Counted from one.</param>
internal sealed record Epoch(int Number, double TrainingLoss, double ValidationLoss, double ValidationScore);

/// <summary>The learning curve of one training, as a model's file keeps it.</summary>
/// <param name="BestEpoch">The number of the one whose weights were kept.</param>
internal sealed record TrainingHistory(Epoch[] Epochs, int BestEpoch);
