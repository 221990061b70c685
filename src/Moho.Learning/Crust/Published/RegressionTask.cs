using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>A network's input, and what it should give.</summary>
internal sealed record RegressionPair(float[] Input, float[] Target);

/// <summary>The examples of a <see cref="RegressionTask"/>.</summary>
/// <param name="Fingerprint">Differs whenever the network or the examples do.</param>
internal sealed record RegressionData(RegressionPair[] Training, RegressionPair[] Validation, string Fingerprint);

/// <summary>Least squares from rows to rows, which is how the denoiser and both regressors learn.</summary>
internal sealed class RegressionTask(nn.Module<Tensor, Tensor> network, RegressionData data, Device device)
    : TrainingTask
{
    private const int ValidationBatch = 16;

    /// <summary>Multiplies the errors in the loss.</summary>
    public double ErrorScale { get; init; } = 1;

    /// <summary>From the mean squared error in validation.</summary>
    public required Func<double, double> Score { get; init; }

    public override nn.Module Network => network;

    public override int ExampleCount => data.Training.Length;

    public override string Fingerprint => data.Fingerprint;

    public override Tensor Loss(int[] batch, SeededRandom random) =>
        MeanSquaredError(Array.ConvertAll(batch, i => data.Training[i])) * (ErrorScale * ErrorScale);

    public override (double Loss, double Score) Validate()
    {
        double sum = 0;
        foreach (RegressionPair[] batch in data.Validation.Chunk(ValidationBatch))
        {
            using var scope = NewDisposeScope();
            sum += (double)MeanSquaredError(batch).ToFloats()[0] * batch.Length;
        }

        double error = sum / data.Validation.Length;
        return (error * ErrorScale * ErrorScale, Score(error));
    }

    private Tensor MeanSquaredError(RegressionPair[] batch)
    {
        Tensor inputs = Array.ConvertAll(batch, pair => pair.Input).ToTensor(device);
        Tensor targets = Array.ConvertAll(batch, pair => pair.Target).ToTensor(device);
        return (network.forward(inputs) - targets).square().mean();
    }
}
