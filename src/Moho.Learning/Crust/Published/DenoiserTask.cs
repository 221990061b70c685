using Moho.Learning.Training;
using Moho.Seismology;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace Moho.Learning.Crust.Published;

/// <summary>Training the <see cref="ImageDenoiser"/> by least squares. The score is the PSNR in dB.</summary>
internal sealed class DenoiserTask(ImageDenoiser network, CrustTrainingSet set, Device device) : TrainingTask
{
    // An image is 36,500 examples to a convolution, so few stations are enough.
    private const int Stations = 600;
    private const int ValidationStations = 48;
    private const int ValidationBatch = 4;

    /// <summary>Brings the loss to about 1.</summary>
    private const double LossScale = ImageDenoiser.Contrast * ImageDenoiser.Contrast;

    private readonly ImagePair[] _training = [.. set.Training.Take(Stations).Select(ImagePair.Of)];
    private readonly ImagePair[] _validation = [.. set.Validation.Take(ValidationStations).Select(ImagePair.Of)];

    public override nn.Module Network => network;

    public override int ExampleCount => _training.Length;

    public override string Fingerprint => set.FingerprintFor(network);

    /// <summary>The score of leaving the images as they are.</summary>
    public double NoisyPsnr => ImageDenoiser.Psnr(_validation.Average(pair => pair.MeanSquaredNoise));

    public override Tensor Loss(int[] batch, SeededRandom random) =>
        MeanSquaredError(Array.ConvertAll(batch, i => _training[i])) * LossScale;

    public override (double Loss, double Score) Validate()
    {
        double sum = 0;
        foreach (ImagePair[] batch in _validation.Chunk(ValidationBatch))
        {
            using var scope = NewDisposeScope();
            sum += (double)MeanSquaredError(batch).ToFloats()[0] * batch.Length;
        }

        double error = sum / _validation.Length;
        return (error * LossScale, ImageDenoiser.Psnr(error));
    }

    private Tensor MeanSquaredError(ImagePair[] batch)
    {
        Tensor noisy = Array.ConvertAll(batch, pair => pair.Noisy).ToTensor(device);
        Tensor clean = Array.ConvertAll(batch, pair => pair.Clean).ToTensor(device);
        return (network.forward(noisy) - clean).square().mean();
    }

    /// <summary>One station's image as recorded, and as it would be without noise.</summary>
    private sealed record ImagePair(float[] Noisy, float[] Clean)
    {
        public double MeanSquaredNoise => Math.Pow(TensorPrimitives.Distance<float>(Noisy, Clean), 2) / Clean.Length;

        public static ImagePair Of(CrustExample example) =>
            new(
                BackAzimuthImage.Of(example.Selected, example.Truth.VpKmS),
                CleanImage.Of(example.Truth, example.Rfs[0])
            );
    }
}
