using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// HkViT's four convolutional layers, from flattened back-azimuth images to the same. They predict the noise, as in
/// Zhang et al. (2017).
/// </summary>
internal sealed class ImageDenoiser : nn.Module<Tensor, Tensor>
{
    /// <summary>Brings pixels to about unit variance.</summary>
    public const double Contrast = 10;

    private readonly Sequential layers;

    public ImageDenoiser(NetworkSize size)
        : base(nameof(ImageDenoiser))
    {
        int channels = size == NetworkSize.Full ? 64 : 16;

        // The untrained network predicts no noise, and so returns its input.
        Conv2d last = Layer(channels, 1, reachRows: 1);
        nn.init.zeros_(last.weight);
        nn.init.zeros_(last.bias!);

        // Noise differs between earthquakes, which lie many rows apart, so the layers reach far across back-azimuth.
        layers = nn.Sequential(
            Layer(1, channels, reachRows: 2),
            nn.ReLU(inplace: true),
            Layer(channels, channels, reachRows: 6),
            nn.ReLU(inplace: true),
            Layer(channels, channels, reachRows: 14),
            nn.ReLU(inplace: true),
            last
        );
        RegisterComponents();
    }

    /// <summary>Peak signal-to-noise ratio in dB, for pixels from 0 to 1.</summary>
    public static double Psnr(double meanSquaredError) => -10 * Math.Log10(meanSquaredError);

    public override Tensor forward(Tensor input)
    {
        // The channel is the last axis in memory, which is the faster on a CPU.
        Tensor centred = (input - 0.5) * Contrast;
        Tensor images = centred.view(-1, BackAzimuthImage.Rows, BackAzimuthImage.Columns, 1).permute(0, 3, 1, 2);
        Tensor noise = layers.forward(images).flatten(1) / Contrast;
        return input - noise;
    }

    private static Conv2d Layer(int inputs, int outputs, int reachRows) =>
        nn.Conv2d(inputs, outputs, (3, 3), padding: (reachRows, 1), dilation: (reachRows, 1));
}
