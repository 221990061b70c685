using Moho.Learning.Models;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>The size in pixels to which a <see cref="BackAzimuthImage"/> is brought for the regressors.</summary>
/// <param name="Height">Along back-azimuth.</param>
/// <param name="Width">Along time.</param>
internal sealed record ImageShape(int Height, int Width)
{
    public const string Section = "image";

    private static readonly ImageShape Full = new(224, 224);

    /// <summary>The compact images give up back-azimuths rather than time. A VGG needs 32 rows.</summary>
    private static readonly ImageShape Compact = new(32, 160);

    /// <summary>One row of patches, so that each token holds 3 s of the RFs from every side.</summary>
    private static readonly ImageShape Strip = new(16, 256);

    public int Pixels => Height * Width;

    /// <summary>For a network that is yet to be trained.</summary>
    public static ImageShape For(CrustArchitecture architecture)
    {
        if (architecture.Size == NetworkSize.Full)
            return Full;
        return architecture.Network == CrustNetwork.Vit ? Strip : Compact;
    }

    /// <summary>Files of Moho 0.1.0 do not state their shape, and have one for each size.</summary>
    public static ImageShape Of(ModelFile file, NetworkSize size)
    {
        ImageShape shape = file.Find<ImageShape>(Section) ?? (size == NetworkSize.Full ? Full : Compact);
        if (shape != Full && shape != Compact && shape != Strip)
            throw SafeTensors.Damaged(file.Source, $"no network reads images of {shape.Height} x {shape.Width}");
        return shape;
    }

    /// <summary>From flattened back-azimuth images to flattened grey ones of this shape.</summary>
    public Tensor Resize(Tensor images)
    {
        Tensor grey = images.view(-1, 1, BackAzimuthImage.Rows, BackAzimuthImage.Columns);

        // Averaging comes first where the image shrinks, or pulses would fall between the pixels.
        Tensor shrunk = nn.functional.adaptive_avg_pool2d(grey, [Math.Min(Height, BackAzimuthImage.Rows), Width]);
        Tensor resized = nn.functional.interpolate(
            shrunk,
            [Height, Width],
            mode: InterpolationMode.Bilinear,
            align_corners: false
        );
        return resized.flatten(1);
    }
}
