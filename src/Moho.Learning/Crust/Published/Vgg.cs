using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>The size of a <see cref="Vgg"/>.</summary>
/// <param name="Width">The channels of the first stage.</param>
/// <param name="Hidden">The units of each of the two dense layers.</param>
internal sealed record VggShape(int Width, int Hidden, double Dropout)
{
    public static VggShape Full { get; } = new(Width: 64, Hidden: 4096, Dropout: 0.5);

    public static VggShape Compact { get; } = new(Width: 8, Hidden: 128, Dropout: 0);
}

/// <summary>
/// Simonyan and Zisserman (2014) at any width, up to the last layer. Its tensors have torchvision's names.
/// </summary>
internal sealed class Vgg : Backbone
{
    /// <summary>Each of the five stages halves the image's sides.</summary>
    private const int Shrinkage = 32;

    private readonly Sequential features;
    private readonly Sequential classifier;

    /// <param name="depth">16 or 19.</param>
    /// <param name="pixels">Of the image, whose sides are multiples of 32.</param>
    public Vgg(int depth, int pixels, VggShape shape)
        : base(nameof(Vgg), featureCount: shape.Hidden)
    {
        int[] widthsOfStages = [1, 2, 4, 8, 8];
        int[] convolutionsOfStages = depth == 16 ? [2, 2, 3, 3, 3] : [2, 2, 4, 4, 4];
        List<nn.Module<Tensor, Tensor>> layers = [];
        int channels = Colours;
        foreach (var (widths, convolutions) in widthsOfStages.Zip(convolutionsOfStages))
        {
            int outputs = widths * shape.Width;
            for (int i = 0; i < convolutions; i++)
            {
                layers.Add(nn.Conv2d(channels, outputs, 3, padding: 1));
                layers.Add(nn.ReLU(inplace: true));
                channels = outputs;
            }

            layers.Add(nn.MaxPool2d(2));
        }

        features = nn.Sequential(layers);
        classifier = nn.Sequential(
            nn.Linear(channels * pixels / (Shrinkage * Shrinkage), shape.Hidden),
            nn.ReLU(),
            nn.Dropout(shape.Dropout),
            nn.Linear(shape.Hidden, shape.Hidden),
            nn.ReLU(),
            nn.Dropout(shape.Dropout)
        );
        RegisterComponents();
    }

    public override Tensor forward(Tensor input) => classifier.forward(features.forward(input).flatten(1));
}
