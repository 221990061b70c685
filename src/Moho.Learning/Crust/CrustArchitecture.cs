namespace Moho.Learning.Crust;

/// <summary>The networks that can estimate H and κ.</summary>
internal enum CrustNetwork
{
    /// <summary>Moho's own <see cref="StackTransformer"/>. The others are those of Qu and He.</summary>
    Stacks,
    Vit,
    Resnet18,
    Vgg16,
    Vgg19,
}

/// <summary>The two sizes of the networks of Qu and He.</summary>
internal enum NetworkSize
{
    /// <summary>Small enough to train on a CPU.</summary>
    Compact,

    /// <summary>As published.</summary>
    Full,
}

/// <summary>Which network the weights in a model file belong to.</summary>
/// <param name="Denoises">Whether the image passes through the denoising network first.</param>
internal sealed record CrustArchitecture(
    CrustNetwork Network,
    NetworkSize Size = NetworkSize.Compact,
    bool Denoises = false
)
{
    public const string Section = "architecture";
}
