using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>Least squares from rows to rows, which is how the denoiser and both regressors learn.</summary>
/// <param name="scale">Multiplies the errors in the loss.</param>
/// <param name="score">From the mean squared error in validation.</param>
internal sealed class RegressionTask(
    nn.Module<Tensor, Tensor> network,
    (float[] Input, float[] Target)[] training,
    (float[] Input, float[] Target)[] validation,
    double scale,
    Func<double, double> score,
    string fingerprint,
    Device device
) : TrainingTask
{
    public override nn.Module Network => network;

    public override int ExampleCount => training.Length;

    public override string Fingerprint => fingerprint;

    public override Tensor Loss(int[] batch, SeededRandom random) =>
        SquaredError(Array.ConvertAll(batch, i => training[i])) * (scale * scale);

    public override (double Loss, double Score) Validate()
    {
        double error =
            validation
                .Chunk(16)
                .Sum(batch =>
                {
                    using var scope = NewDisposeScope();
                    return (double)SquaredError(batch).ToFloats()[0] * batch.Length;
                }) / validation.Length;
        return (error * scale * scale, score(error));
    }

    private Tensor SquaredError((float[] Input, float[] Target)[] batch) =>
        (
            network.forward(Array.ConvertAll(batch, pair => pair.Input).ToTensor(device))
            - Array.ConvertAll(batch, pair => pair.Target).ToTensor(device)
        )
            .square()
            .mean();
}
