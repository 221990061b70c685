using Moho.Learning.Models;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>One of the paper's backbones with one output, from images that <see cref="Resize"/> has made.</summary>
internal sealed class ImageRegressor : nn.Module<Tensor, Tensor>
{
    private static readonly float[] ImageNetMean = [0.485f, 0.456f, 0.406f],
        ImageNetDeviation = [0.229f, 0.224f, 0.225f];

    private readonly nn.Module<Tensor, Tensor> backbone;
    private readonly Linear head;
    private readonly NetworkSize _size;

    public ImageRegressor(CrustArchitecture architecture)
        : base(nameof(ImageRegressor))
    {
        _size = architecture.Size;
        int pixels = Shape(_size).Height * Shape(_size).Width,
            depth = architecture.Network == CrustNetwork.Vgg16 ? 16 : 19;
        (backbone, int features) = (architecture.Network, _size) switch
        {
            (CrustNetwork.Vit, NetworkSize.Full) => (
                (nn.Module<Tensor, Tensor>)new VisionTransformer(pixels, 16, 768, 12, 12, 0.02),
                768
            ),
            (CrustNetwork.Vit, _) => (new VisionTransformer(pixels, 16, 64, 4, 4, 0.5), 64),
            (CrustNetwork.Resnet18, NetworkSize.Full) => (new ResNet18(64), 512),
            (CrustNetwork.Resnet18, _) => (new ResNet18(16), 128),
            (_, NetworkSize.Full) => (new Vgg(depth, 64, pixels, 4096, 0.5), 4096),
            _ => (new Vgg(depth, 8, pixels, 128, 0), 128),
        };
        head = nn.Linear(features, 1);
        RegisterComponents();
    }

    public nn.Module<Tensor, Tensor> Backbone => backbone;

    /// <summary>The compact image gives up back-azimuths rather than time.</summary>
    public static (int Height, int Width) Shape(NetworkSize size) => size == NetworkSize.Full ? (224, 224) : (32, 160);

    /// <summary>From flattened back-azimuth images to flattened grey ones of the network's size.</summary>
    public static Tensor Resize(Tensor images, NetworkSize size)
    {
        // Averaging comes first where the image shrinks, or pulses would fall between the pixels.
        var (height, width) = Shape(size);
        Tensor shrunk = nn.functional.adaptive_avg_pool2d(
            images.view(-1, 1, BackAzimuthImage.Rows, BackAzimuthImage.Columns),
            [Math.Min(height, BackAzimuthImage.Rows), width]
        );
        return nn
            .functional.interpolate(shrunk, [height, width], mode: InterpolationMode.Bilinear, align_corners: false)
            .flatten(1);
    }

    /// <summary>Takes the backbone from a state dictionary of torchvision. Its classifier of 1,000 classes is left behind.</summary>
    public void Adopt(ModelFile torchvision)
    {
        // Batch normalisation's counters play no part, and older files lack them.
        Dictionary<string, StoredTensor> weights = new(torchvision.Weights);
        foreach (
            var (name, counter) in backbone
                .state_dict()
                .Where(entry => entry.Key.EndsWith("num_batches_tracked", StringComparison.Ordinal))
        )
        {
            weights[name] = StoredTensor.Of([0], counter.shape);
        }
        Weights.Restore(backbone, weights, torchvision.Source);
    }

    /// <summary>Makes the network give this for any image, as a start for training.</summary>
    public void StartAt(double value)
    {
        nn.init.zeros_(head.weight);
        nn.init.constant_(head.bias!, value);
    }

    public override Tensor forward(Tensor input)
    {
        // Colour is the last axis in memory, which is the faster on a CPU.
        Tensor grey = input.view(-1, Shape(_size).Height, Shape(_size).Width, 1);
        Tensor colour =
            (grey - tensor(ImageNetMean, device: input.device)) / tensor(ImageNetDeviation, device: input.device);
        return head.forward(backbone.forward(colour.permute(0, 3, 1, 2)));
    }
}
