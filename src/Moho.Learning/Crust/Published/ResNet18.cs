using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>He et al. (2016) at any width, up to the last layer. Its tensors have torchvision's names.</summary>
internal sealed class ResNet18 : Backbone
{
    private readonly Conv2d conv1;
    private readonly BatchNorm2d bn1;
    private readonly Sequential layer1;
    private readonly Sequential layer2;
    private readonly Sequential layer3;
    private readonly Sequential layer4;

    /// <param name="width">The channels of the first stage: 64 as published.</param>
    public ResNet18(int width)
        : base(nameof(ResNet18), featureCount: 8 * width)
    {
        conv1 = nn.Conv2d(Colours, width, 7, stride: 2, padding: 3, bias: false);
        bn1 = nn.BatchNorm2d(width);
        layer1 = Stage(width, width);
        layer2 = Stage(width, 2 * width);
        layer3 = Stage(2 * width, 4 * width);
        layer4 = Stage(4 * width, 8 * width);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor x = bn1.forward(conv1.forward(input)).relu();
        x = nn.functional.max_pool2d(x, 3, stride: 2, padding: 1);
        x = layer1.forward(x);
        x = layer2.forward(x);
        x = layer3.forward(x);
        x = layer4.forward(x);
        return x.mean([2, 3]);
    }

    private static Sequential Stage(int inputs, int outputs) =>
        nn.Sequential(new Block(inputs, outputs), new Block(outputs, outputs));

    /// <summary>Two convolutions and a shortcut. One that doubles the channels halves the image's sides.</summary>
    private sealed class Block : nn.Module<Tensor, Tensor>
    {
        private readonly Conv2d conv1;
        private readonly Conv2d conv2;
        private readonly BatchNorm2d bn1;
        private readonly BatchNorm2d bn2;
        private readonly nn.Module<Tensor, Tensor> downsample;

        public Block(int inputs, int outputs)
            : base(nameof(Block))
        {
            conv1 = nn.Conv2d(inputs, outputs, 3, stride: outputs / inputs, padding: 1, bias: false);
            bn1 = nn.BatchNorm2d(outputs);
            conv2 = nn.Conv2d(outputs, outputs, 3, padding: 1, bias: false);
            bn2 = nn.BatchNorm2d(outputs);
            downsample =
                inputs == outputs
                    ? nn.Identity()
                    : nn.Sequential(nn.Conv2d(inputs, outputs, 1, stride: 2, bias: false), nn.BatchNorm2d(outputs));
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            Tensor residual = bn1.forward(conv1.forward(input)).relu();
            residual = bn2.forward(conv2.forward(residual));
            return (residual + downsample.forward(input)).relu();
        }
    }
}
