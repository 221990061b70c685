using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Learning.Quality;

/// <summary>All that decides a quality-control model, apart from its examples and the seed.</summary>
internal sealed record QualityRecipe(
    [property: Setting("The network's layers.")] Architecture Architecture,
    [property: Setting("How RFs become its input.")] Preparation Preparation,
    [property: Setting("How it is trained.")] Recipe Training,
    [property: Setting("How examples are drawn and varied.")] ExampleSettings Examples
)
{
    /// <summary>That of the shipped model.</summary>
    private static readonly QualityRecipe Context = new(
        new Architecture(NetworkKind.Context) { Kernel = 5, Filters = 16 },
        new Preparation
        {
            Input = InputKind.Context,
            StartS = -5,
            Samples = 512,
        },
        new Recipe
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
        new ExampleSettings { Withhold = 0.4 }
    );

    /// <summary>
    /// Sabermahani and Frederiksen (2024), section 4. The paper names no loss. Its table 2 has a loss equal to the
    /// error rate wherever training stalls, which is the squared error's mark.
    /// </summary>
    private static readonly QualityRecipe DeepRfqc = new(
        new Architecture(NetworkKind.Deeprfqc)
        {
            Kernel = 5,
            Filters = 32,
            PublishedHead = true,
        },
        new Preparation
        {
            Input = InputKind.Peak,
            StartS = -42.4,
            IntervalS = 0.2,
            Samples = 424,
        },
        new Recipe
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
        new ExampleSettings
        {
            Balanced = false,
            Loss = QualityLoss.SquaredError,
            Noise = 0.01,
            ShiftS = 5,
            Scale = 0.1,
        }
    );

    /// <summary>Gong et al. (2022) train all four of their networks in this way.</summary>
    private static readonly Recipe GongTraining = new()
    {
        LearningRate = 3e-4,
        ClipValue = 5,
        Batch = 8,
        Epochs = 200,
        Patience = 50,
    };

    /// <summary>
    /// Small, even steps and an early stop, since the weights are nearly right and the labels usually few.
    /// </summary>
    private static readonly Recipe Tuning = new()
    {
        LearningRate = 2e-4,
        ClipValue = 1,
        Batch = 32,
        Epochs = 50,
        Patience = 8,
    };

    /// <summary>
    /// Each network's preset: its paper's input and recipe, or for the context network those of the shipped model.
    /// </summary>
    public static QualityRecipe For(NetworkKind network) =>
        network switch
        {
            NetworkKind.Context => Context,
            NetworkKind.Deeprfqc => DeepRfqc,
            _ => new(new Architecture(network), Preparation.Gong, GongTraining, new ExampleSettings()),
        };

    /// <summary>For RFs of this phase. Those of S are smoother, so the context network reads half as many samples.</summary>
    public QualityRecipe Of(IncidentPhase phase)
    {
        Preparation input = Preparation with { Phase = phase };
        if (phase == IncidentPhase.S && input.Input == InputKind.Context)
            input = input with { StartS = -12, IntervalS = 0.2, Samples = 288 };
        return this with { Preparation = input };
    }

    /// <summary>For going on from a trained model, whose layers and input these are.</summary>
    public static QualityRecipe ForTuning(Architecture architecture, Preparation preparation)
    {
        ExampleSettings examples = For(architecture.Network).Examples with { Balanced = true };
        return new(architecture, preparation, Tuning, examples);
    }
}
