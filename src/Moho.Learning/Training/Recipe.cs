using Moho.Seismology;

namespace Moho.Learning.Training;

/// <summary>The rule that turns a gradient into a change of the weights.</summary>
internal enum Optimiser
{
    Adam,
    Adamw,
    Nadam,
    Rmsprop,
    Adagrad,
    Adadelta,
    Sgd,
}

/// <summary>How the learning rate falls from the first epoch to the last.</summary>
internal enum Schedule
{
    Constant,
    Cosine,
    Linear,
}

/// <summary>What early stopping watches on the validation examples.</summary>
internal enum StoppingMeasure
{
    Loss,
    Score,
}

/// <summary>How any network is trained, whatever it is for.</summary>
internal sealed record Recipe
{
    [Setting("The optimiser.")]
    public Optimiser Optimiser { get; init; } = Optimiser.Adam;

    [Setting("The learning rate, before warm-up, decay and schedule.", 1e-12, 100)]
    public double LearningRate { get; init; } = 1e-3;

    [Setting("The learning rate is divided by 1 + decay * step.", 0, 1)]
    public double Decay { get; init; }

    [Setting("cosine and linear take the learning rate to zero at the last epoch.")]
    public Schedule Schedule { get; init; } = Schedule.Constant;

    [Setting("Steps over which the learning rate rises from zero.", 0, 1e9)]
    public int WarmUpSteps { get; init; }

    [Setting("Momentum of sgd and rmsprop.", 0, 0.9999)]
    public double Momentum { get; init; }

    [Setting("Weight decay.", 0, 1)]
    public double WeightDecay { get; init; }

    [Setting("Each element of the gradient is clipped at this size. 0 does not clip.", 0, 1e9)]
    public double ClipValue { get; init; }

    [Setting("How the first weights are drawn.")]
    public Initialiser Initialiser { get; init; } = Initialiser.GlorotUniform;

    [Setting("Examples in a step.", 2, 65536)]
    public int Batch { get; init; } = 32;

    [Setting("The most epochs.", 1, 1e6)]
    public int Epochs { get; init; } = 100;

    [Setting("Examples in an epoch. 0 is as many as the training set has.", 0, 1e9)]
    public int EpochSize { get; init; }

    [Setting("Stop after this many epochs with no improvement in validation. 0 never stops early.", 0, 1e6)]
    public int Patience { get; init; } = 20;

    [Setting("A smaller change is no improvement.", 0, 1e9)]
    public double MinImprovement { get; init; }

    [Setting("What must improve: the validation loss, or the task's score (for quality control, accuracy).")]
    public StoppingMeasure StopOn { get; init; } = StoppingMeasure.Loss;

    /// <param name="step">Counted from zero.</param>
    public double LearningRateAt(long step, long stepCount)
    {
        double warmUp = Math.Min(1, (step + 1.0) / Math.Max(1, WarmUpSteps));
        double scheduled = Schedule switch
        {
            Schedule.Cosine => (1 + Math.Cos(Math.PI * step / stepCount)) / 2,
            Schedule.Linear => 1 - (double)step / stepCount,
            _ => 1,
        };
        return LearningRate * warmUp / (1 + Decay * step) * scheduled;
    }
}
