using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>Training the regressor of H, or that of κ.</summary>
internal sealed class RegressorTask(ImageRegressor network, ImageSet images, RegressionTarget target, Device device)
    : ImageTask(network, images, target, device)
{
    /// <summary>
    /// The paper does not name its loss. The full-sized networks learn by least squares. The compact ones learn by the
    /// absolute error, which the paper scores, and which the few stations with a hidden Moho cannot dominate.
    /// </summary>
    protected override Tensor LossOf(Tensor outputs, ImageExample[] examples)
    {
        Tensor residuals = Residuals(outputs.select(1, 0), Target, examples);
        return IsAsPublished ? residuals.square().mean() : residuals.abs().mean();
    }
}
