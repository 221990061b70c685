using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>Simonyan and Zisserman (2014) at any width, up to the last layer. Its tensors have torchvision's names.</summary>
internal sealed class Vgg : nn.Module<Tensor, Tensor>
{
    private readonly Sequential features,
        classifier;

    /// <param name="depth">16 or 19.</param>
    /// <param name="width">64 as published.</param>
    /// <param name="pixels">Of the image, whose sides are multiples of 32.</param>
    /// <param name="hidden">4,096 as published.</param>
    public Vgg(int depth, int width, int pixels, int hidden, double dropout)
        : base(nameof(Vgg))
    {
        List<nn.Module<Tensor, Tensor>> layers = [];
        int channels = 3,
            deep = depth == 16 ? 3 : 4;
        foreach (
            var (outputs, count) in new[]
            {
                (width, 2),
                (2 * width, 2),
                (4 * width, deep),
                (8 * width, deep),
                (8 * width, deep),
            }
        )
        {
            for (int i = 0; i < count; i++, channels = outputs)
                layers.AddRange(nn.Conv2d(channels, outputs, 3, padding: 1), nn.ReLU(inplace: true));
            layers.Add(nn.MaxPool2d(2));
        }

        features = nn.Sequential(layers);
        classifier = nn.Sequential(
            nn.Linear(channels * pixels / (32 * 32), hidden),
            nn.ReLU(),
            nn.Dropout(dropout),
            nn.Linear(hidden, hidden),
            nn.ReLU(),
            nn.Dropout(dropout)
        );
        RegisterComponents();
    }

    public override Tensor forward(Tensor input) => classifier.forward(features.forward(input).flatten(1));
}
