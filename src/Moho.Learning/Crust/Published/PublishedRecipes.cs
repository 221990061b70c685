using Moho.Learning.Training;

namespace Moho.Learning.Crust.Published;

/// <summary>How HkViT's networks are trained: at full size as in section 4 of the paper.</summary>
internal static class PublishedRecipes
{
    public static Recipe ForDenoiser(NetworkSize size) =>
        size == NetworkSize.Full ? Paper(rate: 1e-3, epochs: 20) : Compact(rate: 0.03, batch: 4, epochs: 3);

    public static Recipe ForRegressor(CrustArchitecture architecture, RegressionTarget target)
    {
        if (architecture.Size == NetworkSize.Full)
            return Paper(target.PublishedRate, epochs: 10);
        bool isVgg = architecture.Network is CrustNetwork.Vgg16 or CrustNetwork.Vgg19;
        return Compact(rate: isVgg ? 0.004 : 0.01, batch: 16, epochs: 6);
    }

    /// <summary>The paper does not give the length of its warm-up, nor any momentum.</summary>
    private static Recipe Paper(double rate, int epochs) =>
        new()
        {
            Optimiser = Optimiser.Sgd,
            LearningRate = rate,
            Schedule = Schedule.Linear,
            WarmUpSteps = 500,
            Initialiser = Initialiser.HeNormal,
            Batch = 4,
            Epochs = epochs,
            Patience = 0,
        };

    /// <summary>
    /// Without ImageNet's weights to start from, the published rates would learn next to nothing in the time that a
    /// CPU has.
    /// </summary>
    private static Recipe Compact(double rate, int batch, int epochs) =>
        Paper(rate, epochs) with
        {
            Momentum = 0.9,
            WarmUpSteps = 50,
            ClipValue = 0.5,
            Batch = batch,
        };
}
