using Moho.Learning.Models;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>One of the paper's backbones with one output, from images that <see cref="Resize"/> has made.</summary>
internal sealed class ImageRegressor : nn.Module<Tensor, Tensor>
{
    private static readonly float[] ImageNetMean = [0.485f, 0.456f, 0.406f];
    private static readonly float[] ImageNetDeviation = [0.229f, 0.224f, 0.225f];

    private readonly Backbone backbone;
    private readonly Linear head;
    private readonly int _height;
    private readonly int _width;

    public ImageRegressor(CrustArchitecture architecture)
        : base(nameof(ImageRegressor))
    {
        (_height, _width) = Shape(architecture.Size);
        backbone = Backbone.Of(architecture.Network, architecture.Size, _height * _width);
        head = nn.Linear(backbone.FeatureCount, 1);
        RegisterComponents();
    }

    public Backbone Backbone => backbone;

    /// <summary>The compact image gives up back-azimuths rather than time.</summary>
    public static (int Height, int Width) Shape(NetworkSize size) => size == NetworkSize.Full ? (224, 224) : (32, 160);

    /// <summary>From flattened back-azimuth images to flattened grey ones of the network's size.</summary>
    public static Tensor Resize(Tensor images, NetworkSize size)
    {
        var (height, width) = Shape(size);
        Tensor grey = images.view(-1, 1, BackAzimuthImage.Rows, BackAzimuthImage.Columns);

        // Averaging comes first where the image shrinks, or pulses would fall between the pixels.
        Tensor shrunk = nn.functional.adaptive_avg_pool2d(grey, [Math.Min(height, BackAzimuthImage.Rows), width]);
        Tensor resized = nn.functional.interpolate(
            shrunk,
            [height, width],
            mode: InterpolationMode.Bilinear,
            align_corners: false
        );
        return resized.flatten(1);
    }

    /// <summary>
    /// Takes the backbone from a state dictionary of torchvision. Its classifier of 1,000 classes is left behind.
    /// </summary>
    public void Adopt(ModelFile torchvision)
    {
        // Batch normalisation's counters play no part, and older files lack them.
        Dictionary<string, StoredTensor> weights = new(torchvision.Weights);
        foreach (var (name, stored) in backbone.state_dict())
        {
            if (name.EndsWith("num_batches_tracked", StringComparison.Ordinal))
                weights[name] = StoredTensor.Of([0], stored.shape);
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
        Tensor grey = input.view(-1, _height, _width, 1);
        Tensor mean = tensor(ImageNetMean, device: input.device);
        Tensor deviation = tensor(ImageNetDeviation, device: input.device);
        Tensor colour = ((grey - mean) / deviation).permute(0, 3, 1, 2);
        return head.forward(backbone.forward(colour));
    }
}
