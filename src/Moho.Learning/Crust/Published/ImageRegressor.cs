using Moho.Learning.Models;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>One of the paper's backbones and a linear layer, on images of an <see cref="ImageShape"/>.</summary>
internal sealed class ImageRegressor : nn.Module<Tensor, Tensor>
{
    public static readonly float[] ImageNetMean = [0.485f, 0.456f, 0.406f];
    public static readonly float[] ImageNetDeviation = [0.229f, 0.224f, 0.225f];

    private readonly Backbone backbone;
    private readonly Linear head;
    private readonly ImageShape _shape;

    /// <param name="outputs">One for a regressor, and more in pretraining.</param>
    public ImageRegressor(CrustArchitecture architecture, ImageShape shape, int outputs = 1)
        : base(nameof(ImageRegressor))
    {
        Size = architecture.Size;
        _shape = shape;
        backbone = Backbone.Of(architecture.Network, architecture.Size, shape.Pixels);
        head = nn.Linear(backbone.FeatureCount, outputs);
        RegisterComponents();
    }

    public NetworkSize Size { get; }

    public Backbone Backbone => backbone;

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

    /// <summary>Makes the network give what one output of another does, as a start for training.</summary>
    public void StartFrom(ImageRegressor pretrained, int output)
    {
        Weights.Restore(backbone, Weights.Capture(pretrained.backbone), "The pretrained backbone");
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        head.weight.copy_(pretrained.head.weight.narrow(0, output, 1));
        head.bias!.copy_(pretrained.head.bias!.narrow(0, output, 1));
    }

    public override Tensor forward(Tensor input)
    {
        // Colour is the last axis in memory, which is the faster on a CPU.
        Tensor grey = input.view(-1, _shape.Height, _shape.Width, 1);
        Tensor mean = tensor(ImageNetMean, device: input.device);
        Tensor deviation = tensor(ImageNetDeviation, device: input.device);
        Tensor colour = ((grey - mean) / deviation).permute(0, 3, 1, 2);
        return head.forward(backbone.forward(colour));
    }
}
