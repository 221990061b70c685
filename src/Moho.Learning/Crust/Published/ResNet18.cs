using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>He et al. (2016) at any width, up to the last layer. Its tensors have torchvision's names.</summary>
internal sealed class ResNet18 : nn.Module<Tensor, Tensor>
{
    private readonly Conv2d conv1;
    private readonly BatchNorm2d bn1;
    private readonly Sequential layer1,
        layer2,
        layer3,
        layer4;

    /// <param name="width">64 as published. It gives eight times as many features.</param>
    public ResNet18(int width)
        : base(nameof(ResNet18))
    {
        static Sequential Stage(int inputs, int outputs) =>
            nn.Sequential(new Block(inputs, outputs), new Block(outputs, outputs));
        (conv1, bn1) = (nn.Conv2d(3, width, 7, stride: 2, padding: 3, bias: false), nn.BatchNorm2d(width));
        (layer1, layer2, layer3, layer4) = (
            Stage(width, width),
            Stage(width, 2 * width),
            Stage(2 * width, 4 * width),
            Stage(4 * width, 8 * width)
        );
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor x = nn.functional.max_pool2d(bn1.forward(conv1.forward(input)).relu(), 3, 2, 1);
        return layer4.forward(layer3.forward(layer2.forward(layer1.forward(x)))).mean([2, 3]);
    }

    private sealed class Block : nn.Module<Tensor, Tensor>
    {
        private readonly Conv2d conv1,
            conv2;
        private readonly BatchNorm2d bn1,
            bn2;
        private readonly nn.Module<Tensor, Tensor> downsample;

        public Block(int inputs, int outputs)
            : base(nameof(Block))
        {
            (conv1, bn1) = (
                nn.Conv2d(inputs, outputs, 3, stride: outputs / inputs, padding: 1, bias: false),
                nn.BatchNorm2d(outputs)
            );
            (conv2, bn2) = (nn.Conv2d(outputs, outputs, 3, padding: 1, bias: false), nn.BatchNorm2d(outputs));
            downsample =
                inputs == outputs
                    ? nn.Identity()
                    : nn.Sequential(nn.Conv2d(inputs, outputs, 1, stride: 2, bias: false), nn.BatchNorm2d(outputs));
            RegisterComponents();
        }

        public override Tensor forward(Tensor input) =>
            (bn2.forward(conv2.forward(bn1.forward(conv1.forward(input)).relu())) + downsample.forward(input)).relu();
    }
}
