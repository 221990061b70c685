using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// Training an <see cref="ImageRegressor"/>, whose first output is the target. The score is the paper's measure, dH/H
/// or dκ/κ in per cent, made negative so that higher is better.
/// </summary>
internal abstract class ImageTask(ImageRegressor network, ImageSet images, RegressionTarget target, Device device)
    : TrainingTask
{
    private const int ValidationBatch = 16;

    public override nn.Module Network => network;

    public override int ExampleCount => images.Training.Length;

    public override string Fingerprint => $"{target.Name} {images.Identity} {CrustTrainingSet.ChecksumOf(network)}";

    protected RegressionTarget Target => target;

    /// <summary>The paper has no augmentation, and so the full-sized networks have none.</summary>
    protected bool IsAsPublished => network.Size == NetworkSize.Full;

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        ImageExample[] examples = Array.ConvertAll(batch, i => images.Training[i]);
        if (!IsAsPublished)
            examples = Array.ConvertAll(examples, example => example.Augmented(images.Shape, random));
        return LossOf(Forward(examples), examples);
    }

    public override (double Loss, double Score) Validate()
    {
        var (loss, misses) = RunValidation();
        var percents = misses.Zip(images.Validation, (miss, example) => 100 * Math.Abs(miss) / target.Of(example));
        return (loss, -percents.Average());
    }

    /// <summary>In km or in κ.</summary>
    public double RmsErrorInValidation() => Math.Sqrt(RunValidation().Misses.Average(miss => miss * miss));

    /// <param name="outputs">Examples × the network's outputs.</param>
    protected abstract Tensor LossOf(Tensor outputs, ImageExample[] examples);

    /// <summary>One column of outputs, less what it should be.</summary>
    protected Tensor Residuals(Tensor outputs, RegressionTarget wanted, ImageExample[] examples) =>
        outputs - tensor(Array.ConvertAll(examples, wanted.OutputFor), device: device);

    private Tensor Forward(ImageExample[] examples) =>
        network.forward(Array.ConvertAll(examples, example => example.Pixels).ToTensor(device));

    private (double Loss, List<double> Misses) RunValidation()
    {
        using var noGradients = no_grad();
        double totalLoss = 0;
        List<double> misses = [];
        foreach (ImageExample[] batch in images.Validation.Chunk(ValidationBatch))
        {
            using var scope = NewDisposeScope();
            Tensor outputs = Forward(batch);
            totalLoss += (double)LossOf(outputs, batch).ToFloats()[0] * batch.Length;
            misses.AddRange(outputs.select(1, 0).ToFloats().Zip(batch, target.Miss));
        }

        return (totalLoss / images.Validation.Length, misses);
    }
}
