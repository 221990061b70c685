using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// What takes the place of ImageNet for the compact networks: one backbone learns to pick Ps and PpPs, as a
/// classification of their delays, and to give H and κ. One number a station says little about which pulses matter; the
/// picks say it directly.
/// </summary>
internal sealed class PretrainingTask(
    ImageRegressor network,
    ImageSet images,
    (RegressionTarget H, RegressionTarget Kappa) targets,
    Device device
) : ImageTask(network, images, targets.H, device)
{
    public const string Name = "pretraining";

    // The outputs are H, κ, the classes of Ps, and those of PpPs.
    public const int HOutput = 0;
    public const int KappaOutput = 1;
    public const int Outputs = FirstClass + 2 * Classes;

    private const int FirstClass = 2;
    private const int Classes = 100;

    // The width of a class.
    private const double PsStepS = 0.16;
    private const double PpPsStepS = 0.45;

    protected override Tensor LossOf(Tensor outputs, ImageExample[] examples)
    {
        Tensor ofH = Residuals(outputs.select(1, HOutput), targets.H, examples).abs().mean();
        Tensor ofKappa = Residuals(outputs.select(1, KappaOutput), targets.Kappa, examples).abs().mean();

        float[] psClasses = Array.ConvertAll(examples, example => (float)(example.Delays.Ps / PsStepS));
        float[] pppsClasses = Array.ConvertAll(examples, example => (float)(example.Delays.PpPs / PpPsStepS));
        Tensor ofPs = CrossEntropy(outputs.narrow(1, FirstClass, Classes), psClasses);
        Tensor ofPpPs = CrossEntropy(outputs.narrow(1, FirstClass + Classes, Classes), pppsClasses);
        return ofH + ofKappa + ofPs + ofPpPs;
    }

    /// <summary>The truth is a Gaussian one class wide, so that a near miss costs less than a far one.</summary>
    private static Tensor CrossEntropy(Tensor logits, float[] trueClasses)
    {
        Tensor distances =
            arange(Classes, device: logits.device) - tensor(trueClasses, device: logits.device).unsqueeze(1);

        // The far tails would be subnormal numbers, which are slow.
        Tensor exponents = -0.5 * distances.square();
        Tensor truth = (exponents - exponents.amax([1], keepdim: true)).clamp_min(-30).softmax(1);
        return -(truth * logits.log_softmax(1)).sum(1).mean();
    }
}
