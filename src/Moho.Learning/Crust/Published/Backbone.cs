using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>
/// An image network up to its last layer: from batch × colours × height × width to batch × features.
/// </summary>
internal abstract class Backbone(string name, int featureCount) : nn.Module<Tensor, Tensor>(name)
{
    public const int Colours = 3;

    public int FeatureCount => featureCount;

    public static Backbone Of(CrustNetwork network, NetworkSize size, int pixels)
    {
        bool isFull = size == NetworkSize.Full;
        int vggDepth = network == CrustNetwork.Vgg16 ? 16 : 19;
        return network switch
        {
            CrustNetwork.Vit => new VisionTransformer(pixels, isFull ? VitShape.Base : VitShape.Compact),
            CrustNetwork.Resnet18 => new ResNet18(width: isFull ? 64 : 16),
            _ => new Vgg(vggDepth, pixels, isFull ? VggShape.Full : VggShape.Compact),
        };
    }
}
