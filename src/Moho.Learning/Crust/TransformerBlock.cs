using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>An encoder block of the vision transformer (Dosovitskiy et al., 2020), over batch × tokens × width. Its tensors have torchvision's names.</summary>
internal sealed class TransformerBlock : nn.Module<Tensor, Tensor>
{
    private readonly LayerNorm ln_1,
        ln_2;
    private readonly Attention self_attention;
    private readonly Sequential mlp;

    public TransformerBlock(int width, int heads, int hidden)
        : base(nameof(TransformerBlock))
    {
        (ln_1, ln_2) = (nn.LayerNorm(width, 1e-6), nn.LayerNorm(width, 1e-6));
        self_attention = new(width, heads);
        mlp = nn.Sequential(("0", nn.Linear(width, hidden)), ("1", nn.GELU()), ("3", nn.Linear(hidden, width)));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor x = input + self_attention.forward(ln_1.forward(input));
        return x + mlp.forward(ln_2.forward(x));
    }

    private sealed class Attention : nn.Module<Tensor, Tensor>
    {
        private readonly Parameter in_proj_weight,
            in_proj_bias;
        private readonly Linear out_proj;
        private readonly int _heads;

        public Attention(int width, int heads)
            : base(nameof(Attention))
        {
            (in_proj_weight, in_proj_bias) = (
                nn.Parameter(nn.init.xavier_uniform_(empty(3 * width, width))),
                nn.Parameter(zeros(3 * width))
            );
            (out_proj, _heads) = (nn.Linear(width, width), heads);
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            Tensor[] parts = nn
                .functional.linear(input, in_proj_weight, in_proj_bias)
                .view(input.shape[0], input.shape[1], 3, _heads, -1)
                .permute(2, 0, 3, 1, 4)
                .unbind();
            return out_proj.forward(
                nn.functional.scaled_dot_product_attention(parts[0], parts[1], parts[2]).transpose(1, 2).flatten(2)
            );
        }
    }
}
