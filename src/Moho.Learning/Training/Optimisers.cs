using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Training;

/// <summary>Makes a recipe's optimiser. Constants that it does not set are Keras's, which the papers used.</summary>
internal static class Optimisers
{
    private const double Epsilon = 1e-7;

    public static OptimizerHelper Create(nn.Module network, Recipe recipe)
    {
        Parameter[] parameters = [.. network.parameters().Where(parameter => parameter.requires_grad)];
        double rate = recipe.LearningRate;
        double decay = recipe.WeightDecay;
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
