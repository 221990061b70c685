using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>The size of a <see cref="VisionTransformer"/>.</summary>
/// <param name="Patch">The side of a patch, in pixels.</param>
/// <param name="Width">Of a token.</param>
/// <param name="PositionSize">The standard deviation of the first position embeddings.</param>
internal sealed record VitShape(int Patch, int Width, int Blocks, int Heads, double PositionSize)
{
    /// <summary>ViT-B/16.</summary>
    public static VitShape Base { get; } = new(Patch: 16, Width: 768, Blocks: 12, Heads: 12, PositionSize: 0.02);

    public static VitShape Compact { get; } = new(Patch: 16, Width: 64, Blocks: 4, Heads: 4, PositionSize: 0.5);
}

/// <summary>
/// Dosovitskiy et al. (2020) at any size, up to the last layer. Its tensors have torchvision's names.
/// </summary>
internal sealed class VisionTransformer : Backbone
{
    private readonly Parameter class_token;
    private readonly Conv2d conv_proj;
    private readonly Encoder encoder;

    public VisionTransformer(int pixels, VitShape shape)
        : base(nameof(VisionTransformer), featureCount: shape.Width)
    {
        int patches = pixels / (shape.Patch * shape.Patch);
        class_token = nn.Parameter(zeros(1, 1, shape.Width));
        conv_proj = nn.Conv2d(Colours, shape.Width, shape.Patch, stride: shape.Patch);
        encoder = new(tokens: patches + 1, shape);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor classToken = class_token.expand(input.shape[0], -1, -1);
        Tensor patches = conv_proj.forward(input).flatten(2).transpose(1, 2);
        Tensor tokens = encoder.forward(cat([classToken, patches], 1));
        return tokens.select(1, 0);
    }

    /// <summary>Adds each token's position, and passes the tokens through the blocks.</summary>
    private sealed class Encoder : nn.Module<Tensor, Tensor>
    {
        private readonly Parameter pos_embedding;
        private readonly Sequential layers;
        private readonly LayerNorm ln;

        public Encoder(int tokens, VitShape shape)
            : base(nameof(Encoder))
        {
            pos_embedding = nn.Parameter(shape.PositionSize * randn(1, tokens, shape.Width));
            layers = nn.Sequential();
            for (int i = 0; i < shape.Blocks; i++)
                layers.append($"encoder_layer_{i}", new TransformerBlock(shape.Width, shape.Heads, 4 * shape.Width));
            ln = nn.LayerNorm(shape.Width, eps: 1e-6);
            RegisterComponents();
        }

        public override Tensor forward(Tensor input) => ln.forward(layers.forward(input + pos_embedding));
    }
}
