using Moho.Learning.Models;
using Moho.Seismology;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Training;

internal sealed class DivergedException()
    : MohoException("Training diverged in its first epoch: the loss is not a number. Lower training.learning_rate.");

/// <summary>The one training loop: optimiser, schedule, early stopping and checkpoints.</summary>
internal static class Trainer
{
    /// <summary>Leaves the network in evaluation mode with the weights of its best epoch.</summary>
    public static TrainingHistory Fit(TrainingTask task, Recipe recipe, TrainingRun run)
    {
        using OptimizerHelper optimiser = CreateOptimiser(
            [.. task.Network.parameters().Where(p => p.requires_grad)],
            recipe
        );
        Checkpoint? checkpoint = run.CheckpointPath is null
            ? null
            : new(
                run.CheckpointPath,
                $"{task.Fingerprint} {run.Seed} {ModelFile.ToJson(recipe)}",
                task.Network,
                optimiser
            );
        var (history, best) = checkpoint?.Resume() ?? (new([], 0), []);

        while (
            history.Epochs.Length < recipe.Epochs
            && (recipe.Patience == 0 || history.Epochs.Length - history.BestEpoch < recipe.Patience)
        )
        {
            int number = history.Epochs.Length + 1;
            double trainingLoss = TrainEpoch(task, recipe, optimiser, number, run);
            var (loss, score) = Validate(task);
            if (!double.IsFinite(trainingLoss + loss))
            {
                if (number == 1)
                    throw new DivergedException();
                break;
            }

            Epoch epoch = new(number, trainingLoss, loss, score);
            bool improved =
                number == 1
                || Gain(history.Epochs[history.BestEpoch - 1], epoch, recipe.StopOn) > recipe.MinImprovement;
            history = new([.. history.Epochs, epoch], improved ? number : history.BestEpoch);
            best = improved ? Weights.Capture(task.Network) : best;
            checkpoint?.Save(history, best);
            run.Progress?.Invoke(epoch, recipe.Epochs);
        }

        Weights.Restore(task.Network, best, "The best epoch");
        task.Network.eval();
        return history;
    }

    private static double TrainEpoch(
        TrainingTask task,
        Recipe recipe,
        OptimizerHelper optimiser,
        int number,
        TrainingRun run
    )
    {
        SeededRandom random = new SeededRandom(run.Seed).Split("epochs").Split(number);

        // Whole batches only: a last batch of one example has no statistics to normalise by.
        int size = recipe.EpochSize > 0 ? recipe.EpochSize : task.ExampleCount,
            batchSize = Math.Min(recipe.Batch, size),
            steps = (size + batchSize - 1) / batchSize;
        long step = (long)(number - 1) * steps;
        double sum = 0;
        Tensor[] parameters = [.. optimiser.parameters()];
        task.Network.train();
        foreach (int[] batch in task.DrawEpoch(steps * batchSize, random).Chunk(batchSize))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            using var scope = NewDisposeScope();
            foreach (var group in optimiser.ParamGroups)
                group.LearningRate = recipe.LearningRateAt(step, (long)recipe.Epochs * steps);
            optimiser.zero_grad();
            Tensor loss;
            lock (TorchRuntime.Generator)
            {
                manual_seed(random.Below(int.MaxValue));
                loss = task.Loss(batch, random);
            }

            loss.backward();
            if (recipe.ClipValue > 0)
                Array.ForEach(parameters, parameter => parameter.grad?.clamp_(-recipe.ClipValue, recipe.ClipValue));
            optimiser.step();
            sum += loss.ToFloats()[0];
            step++;
        }

        return sum / steps;
    }

    private static (double Loss, double Score) Validate(TrainingTask task)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        task.Network.eval();
        return task.Validate();
    }

    private static double Gain(Epoch best, Epoch latest, StoppingMeasure measure) =>
        measure == StoppingMeasure.Loss
            ? best.ValidationLoss - latest.ValidationLoss
            : latest.ValidationScore - best.ValidationScore;

    /// <summary>Constants that the recipe does not set are Keras's, which the papers used.</summary>
    private static OptimizerHelper CreateOptimiser(Parameter[] parameters, Recipe recipe)
    {
        const double Epsilon = 1e-7;
        double rate = recipe.LearningRate,
            decay = recipe.WeightDecay;
        return recipe.Optimiser switch
        {
            Optimiser.Adam => optim.Adam(parameters, rate, eps: Epsilon, weight_decay: decay),
            Optimiser.Adamw => optim.AdamW(parameters, rate, eps: Epsilon, weight_decay: decay),
            Optimiser.Nadam => optim.NAdam(parameters, rate, eps: Epsilon, weight_decay: decay),
            Optimiser.Rmsprop => optim.RMSProp(
                parameters,
                rate,
                alpha: 0.9,
                eps: Epsilon,
                weight_decay: decay,
                momentum: recipe.Momentum
            ),
            Optimiser.Adagrad => optim.Adagrad(
                parameters,
                rate,
                weight_decay: decay,
                initial_accumulator_value: 0.1,
                eps: Epsilon
            ),
            Optimiser.Adadelta => optim.Adadelta(parameters, rate, rho: 0.95, eps: Epsilon, weight_decay: decay),
            _ => optim.SGD(parameters, rate, recipe.Momentum, weight_decay: decay),
        };
    }
}
