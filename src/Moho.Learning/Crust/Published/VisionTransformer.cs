using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>Dosovitskiy et al. (2020) at any size, up to the last layer. Its tensors have torchvision's names.</summary>
internal sealed class VisionTransformer : nn.Module<Tensor, Tensor>
{
    private readonly Parameter class_token;
    private readonly Conv2d conv_proj;
    private readonly Encoder encoder;

    /// <summary>ViT-B/16 has patches of 16, width 768, 12 blocks and 12 heads.</summary>
    /// <param name="positionSize">The deviation of the first position embeddings.</param>
    public VisionTransformer(int pixels, int patch, int width, int blocks, int heads, double positionSize)
        : base(nameof(VisionTransformer))
    {
        (class_token, conv_proj) = (nn.Parameter(zeros(1, 1, width)), nn.Conv2d(3, width, patch, stride: patch));
        encoder = new(pixels / (patch * patch) + 1, width, blocks, heads, positionSize);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input) =>
        encoder
            .forward(
                cat(
                    [class_token.expand(input.shape[0], -1, -1), conv_proj.forward(input).flatten(2).transpose(1, 2)],
                    1
                )
            )
            .select(1, 0);

    private sealed class Encoder : nn.Module<Tensor, Tensor>
    {
        private readonly Parameter pos_embedding;
        private readonly Sequential layers;
        private readonly LayerNorm ln;

        public Encoder(int tokens, int width, int blocks, int heads, double positionSize)
            : base(nameof(Encoder))
        {
            (pos_embedding, ln) = (nn.Parameter(positionSize * randn(1, tokens, width)), nn.LayerNorm(width, 1e-6));
            layers = nn.Sequential(
                Enumerable
                    .Range(0, blocks)
                    .Select(i =>
                        ($"encoder_layer_{i}", (nn.Module<Tensor, Tensor>)new TransformerBlock(width, heads, 4 * width))
                    )
            );
            RegisterComponents();
        }

        public override Tensor forward(Tensor input) => ln.forward(layers.forward(input + pos_embedding));
    }
}
