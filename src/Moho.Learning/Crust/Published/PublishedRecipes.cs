using Moho.Learning.Training;

namespace Moho.Learning.Crust.Published;

/// <summary>How HkViT's networks are trained: at full size as in section 4 of the paper.</summary>
internal static class PublishedRecipes
{
    public static Recipe ForDenoiser(NetworkSize size) =>
        size == NetworkSize.Full
            ? Paper(rate: 1e-3, epochs: 20)
            : Compact(rate: 3e-3, epochs: 5) with
            {
                Batch = 2,
                WarmUpSteps = 50,
                WeightDecay = 0,
            };

    public static Recipe ForPretraining(CrustNetwork network) =>
        Compact(rate: IsVgg(network) ? 5e-4 : 2e-3, epochs: 30) with
        {
            Initialiser = InitialiserOf(network),
        };

    /// <param name="isPretrained">Whether a compact regressor starts from a <see cref="PretrainingTask"/>.</param>
    public static Recipe ForRegressor(CrustArchitecture architecture, RegressionTarget target, bool isPretrained)
    {
        if (architecture.Size == NetworkSize.Compact && !isPretrained)
            return ForPretraining(architecture.Network);
        Recipe recipe = isPretrained ? Compact(rate: 3e-4, epochs: 4) : Paper(target.PublishedRate, epochs: 10);
        return recipe with { Initialiser = InitialiserOf(architecture.Network) };
    }

    private static bool IsVgg(CrustNetwork network) => network is CrustNetwork.Vgg16 or CrustNetwork.Vgg19;

    /// <summary>He's initialiser is for layers that a ReLU follows, which a transformer's are not.</summary>
    private static Initialiser InitialiserOf(CrustNetwork network) =>
        network == CrustNetwork.Vit ? Initialiser.Torch : Initialiser.HeNormal;

    /// <summary>The paper does not give the length of its warm-up, nor any momentum.</summary>
    private static Recipe Paper(double rate, int epochs) =>
        new()
        {
            Optimiser = Optimiser.Sgd,
            LearningRate = rate,
            Schedule = Schedule.Linear,
            WarmUpSteps = 500,
            Initialiser = Initialiser.Torch,
            Batch = 4,
            Epochs = epochs,
            Patience = 0,
        };

    /// <summary>
    /// The paper's SGD only has to adjust weights that ImageNet has trained. AdamW is the usual choice for a
    /// transformer that starts from random weights.
    /// </summary>
    private static Recipe Compact(double rate, int epochs) =>
        Paper(rate, epochs) with
        {
            Optimiser = Optimiser.Adamw,
            WeightDecay = 0.05,
            WarmUpSteps = 200,
            Batch = 32,
        };
}
