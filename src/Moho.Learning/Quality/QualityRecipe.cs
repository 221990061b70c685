using Moho.Learning.Training;
using Moho.Seismology;

namespace Moho.Learning.Quality;

internal enum QualityLoss
{
    CrossEntropy,
    SquaredError,
}

/// <summary>All that decides a quality-control model, apart from its examples and the seed.</summary>
internal sealed record QualityRecipe(
    [property: Setting("The network's layers.")] Architecture Architecture,
    [property: Setting("How RFs become its input.")] Preparation Preparation,
    [property: Setting("How it is trained.")] Recipe Training,
    [property: Setting("How examples are drawn and varied.")] ExampleSettings Examples
)
{
    /// <summary>Each network's preset: its paper's input and recipe, or for the context network those of the shipped model.</summary>
    public static QualityRecipe For(NetworkKind network) =>
        network switch
        {
            NetworkKind.Context => new(
                new(network) { Kernel = 5, Filters = 16 },
                new()
                {
                    Input = InputKind.Context,
                    StartS = -5,
                    Samples = 512,
                },
                new()
                {
                    Optimiser = Optimiser.Adamw,
                    LearningRate = 2e-3,
                    Schedule = Schedule.Cosine,
                    WarmUpSteps = 200,
                    WeightDecay = 0.1,
                    ClipValue = 1,
                    Batch = 128,
                    Epochs = 5,
                    Patience = 0,
                },
                new() { Withhold = 0.4 }
            ),

            // The paper names no loss. Its table 2 has a loss equal to the error rate wherever training stalls, which is the squared error's mark.
            NetworkKind.Deeprfqc => new(
                new(network) { Kernel = 5, Filters = 32 },
                new()
                {
                    Input = InputKind.Peak,
                    StartS = -42.4,
                    IntervalS = 0.2,
                    Samples = 424,
                },
                new()
                {
                    LearningRate = 1e-4,
                    Decay = 1e-6,
                    Initialiser = Initialiser.HeUniform,
                    Batch = 256,
                    Epochs = 200,
                    Patience = 20,
                    MinImprovement = 1e-3,
                    StopOn = StoppingMeasure.Score,
                },
                new()
                {
                    Balanced = false,
                    Loss = QualityLoss.SquaredError,
                    Noise = 0.01,
                    ShiftS = 5,
                    Scale = 0.1,
                }
            ),
            _ => new(
                new(network),
                Preparation.Gong,
                new()
                {
                    LearningRate = 3e-4,
                    ClipValue = 5,
                    Batch = 8,
                    Epochs = 200,
                    Patience = 50,
                },
                new()
            ),
        };

    /// <summary>Small, even steps and an early stop, since the weights are nearly right and the labels usually few.</summary>
    public static QualityRecipe ForTuning(Architecture architecture, Preparation preparation) =>
        new(
            architecture,
            preparation,
            new()
            {
                LearningRate = 2e-4,
                ClipValue = 1,
                Batch = 32,
                Epochs = 50,
                Patience = 8,
            },
            For(architecture.Network).Examples with
            {
                Balanced = true,
            }
        );
}

/// <summary>How examples are drawn, varied and scored. Noise, shift and scale are DeepRFQC's (Sabermahani and Frederiksen, 2024, section 2).</summary>
internal sealed record ExampleSettings
{
    [Setting("Fill each batch with as many good RFs as bad.")]
    public bool Balanced { get; init; } = true;

    [Setting("The loss between probability and label.")]
    public QualityLoss Loss { get; init; } = QualityLoss.CrossEntropy;

    [Setting("Add a copy of every RF with white noise up to this fraction of its peak. 0 adds none.", 0, 1)]
    public double Noise { get; init; }

    [Setting("Add a copy of every good RF rolled in time by up to this much. 0 adds none.", 0, 30)]
    public double ShiftS { get; init; }

    [Setting("Add a copy of every good RF scaled by up to this fraction. 0 adds none.", 0, 0.9)]
    public double Scale { get; init; }

    [Setting(
        "Context network: the chance that an example is shown as another tool's RF, with no SNR and perhaps no fit or transverse, so that the network learns to do without.",
        0,
        1
    )]
    public double Withhold { get; init; }
}
