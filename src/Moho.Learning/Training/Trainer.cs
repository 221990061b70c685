using Moho.Learning.Models;
using Moho.Seismology;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Training;

/// <summary>Not even the first epoch had a finite loss, so there are no weights to keep.</summary>
internal sealed class DivergedException()
    : MohoException("Training diverged in its first epoch: the loss is not a number. Lower training.learning_rate.");

/// <summary>The one training loop: optimiser, schedule, early stopping and checkpoints.</summary>
internal sealed class Trainer(TrainingTask task, Recipe recipe, TrainingRun run, OptimizerHelper optimiser)
{
    /// <summary>Leaves the network in evaluation mode with the weights of its best epoch.</summary>
    public static TrainingHistory Fit(TrainingTask task, Recipe recipe, TrainingRun run)
    {
        using OptimizerHelper optimiser = Optimisers.Create(task.Network, recipe);
        TrainingState state = new Trainer(task, recipe, run, optimiser).TrainEpochs();
        Weights.Restore(task.Network, state.BestWeights, "The best epoch");
        task.Network.eval();
        return state.History;
    }

    private TrainingState TrainEpochs()
    {
        Checkpoint? checkpoint = OpenCheckpoint();
        TrainingState state = checkpoint?.Resume() ?? new(new([], BestEpoch: 0), BestWeights: []);
        while (!ShouldStop(state.History))
        {
            int number = state.History.Epochs.Length + 1;
            double trainingLoss = TrainEpoch(number);
            var (validationLoss, validationScore) = Validate();
            if (!double.IsFinite(trainingLoss + validationLoss))
            {
                // After a later divergence there is still a best epoch to fall back on.
                if (number == 1)
                    throw new DivergedException();
                break;
            }

            Epoch epoch = new(number, trainingLoss, validationLoss, validationScore);
            state = After(epoch, state);
            checkpoint?.Save(state);
            run.Progress?.Invoke(epoch, recipe.Epochs);
        }

        return state;
    }

    private Checkpoint? OpenCheckpoint()
    {
        if (run.CheckpointPath is null)
            return null;
        string identity = $"{task.Fingerprint} {run.Seed} {ModelFile.ToJson(recipe)}";
        return new(run.CheckpointPath, identity, task.Network, optimiser);
    }

    private bool ShouldStop(TrainingHistory history)
    {
        int epochsSinceBest = history.Epochs.Length - history.BestEpoch;
        bool outOfPatience = recipe.Patience != 0 && epochsSinceBest >= recipe.Patience;
        return outOfPatience || history.Epochs.Length >= recipe.Epochs;
    }

    private TrainingState After(Epoch epoch, TrainingState before)
    {
        Epoch[] epochs = [.. before.History.Epochs, epoch];
        return IsBestSoFar(epoch, before.History)
            ? new(new(epochs, epoch.Number), Weights.Capture(task.Network))
            : new(new(epochs, before.History.BestEpoch), before.BestWeights);
    }

    private bool IsBestSoFar(Epoch latest, TrainingHistory before)
    {
        if (latest.Number == 1)
            return true;
        Epoch best = before.Epochs[before.BestEpoch - 1];
        double improvement =
            recipe.StopOn == StoppingMeasure.Loss
                ? best.ValidationLoss - latest.ValidationLoss
                : latest.ValidationScore - best.ValidationScore;
        return improvement > recipe.MinImprovement;
    }

    /// <returns>The mean loss of the epoch's batches.</returns>
    private double TrainEpoch(int number)
    {
        // Each epoch has its own random numbers, so that a resumed training draws what an unbroken one would.
        SeededRandom random = new SeededRandom(run.Seed).Split("epochs").Split(number);

        // Whole batches only: a last batch of one example has no statistics to normalise by.
        int epochSize = recipe.EpochSize > 0 ? recipe.EpochSize : task.ExampleCount;
        int batchSize = Math.Min(recipe.Batch, epochSize);
        int stepsPerEpoch = (epochSize + batchSize - 1) / batchSize;
        long stepCount = (long)recipe.Epochs * stepsPerEpoch;
        long step = (long)(number - 1) * stepsPerEpoch;

        double lossSum = 0;
        Tensor[] parameters = [.. optimiser.parameters()];
        task.Network.train();
        foreach (int[] batch in task.DrawEpoch(stepsPerEpoch * batchSize, random).Chunk(batchSize))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            foreach (var group in optimiser.ParamGroups)
                group.LearningRate = recipe.LearningRateAt(step, stepCount);
            lossSum += TrainBatch(batch, parameters, random);
            step++;
        }

        return lossSum / stepsPerEpoch;
    }

    /// <returns>The batch's loss before the step.</returns>
    private float TrainBatch(int[] batch, Tensor[] parameters, SeededRandom random)
    {
        using var scope = NewDisposeScope();
        optimiser.zero_grad();
        Tensor loss;

        // Dropout draws from libtorch's one generator.
        lock (TorchRuntime.Generator)
        {
            manual_seed(random.Below(int.MaxValue));
            loss = task.Loss(batch, random);
        }

        loss.backward();
        if (recipe.ClipValue > 0)
        {
            foreach (Tensor parameter in parameters)
                parameter.grad?.clamp_(-recipe.ClipValue, recipe.ClipValue);
        }

        optimiser.step();
        return loss.ToFloats()[0];
    }

    private (double Loss, double Score) Validate()
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        task.Network.eval();
        return task.Validate();
    }
}
