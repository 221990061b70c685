using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>
/// An encoder block of the vision transformer (Dosovitskiy et al., 2020), over batch × tokens × width. Its tensors
/// have torchvision's names.
/// </summary>
internal sealed class TransformerBlock : nn.Module<Tensor, Tensor>
{
    private readonly LayerNorm ln_1;
    private readonly LayerNorm ln_2;
    private readonly Attention self_attention;
    private readonly Sequential mlp;

    public TransformerBlock(int width, int heads, int hidden)
        : base(nameof(TransformerBlock))
    {
        ln_1 = nn.LayerNorm(width, eps: 1e-6);
        ln_2 = nn.LayerNorm(width, eps: 1e-6);
        self_attention = new(width, heads);

        // Layer 2 is torchvision's dropout, which has no weights.
        mlp = nn.Sequential(("0", nn.Linear(width, hidden)), ("1", nn.GELU()), ("3", nn.Linear(hidden, width)));
        RegisterComponents();
    }

    /// <summary>Makes the block pass its input on unchanged, so that it can be added to a trained network.</summary>
    public void StartAsIdentity()
    {
        foreach (Linear output in new[] { self_attention.Output, (Linear)mlp[^1] })
        {
            nn.init.zeros_(output.weight);
            nn.init.zeros_(output.bias!);
        }
    }

    public override Tensor forward(Tensor input)
    {
        Tensor attended = input + self_attention.forward(ln_1.forward(input));
        return attended + mlp.forward(ln_2.forward(attended));
    }

    /// <summary>Multi-head self-attention.</summary>
    private sealed class Attention : nn.Module<Tensor, Tensor>
    {
        private readonly Parameter in_proj_weight;
        private readonly Parameter in_proj_bias;
        private readonly Linear out_proj;
        private readonly int _heads;

        public Attention(int width, int heads)
            : base(nameof(Attention))
        {
            in_proj_weight = nn.Parameter(nn.init.xavier_uniform_(empty(3 * width, width)));
            in_proj_bias = nn.Parameter(zeros(3 * width));
            out_proj = nn.Linear(width, width);
            _heads = heads;
            RegisterComponents();
        }

        public Linear Output => out_proj;

        public override Tensor forward(Tensor input)
        {
            long batch = input.shape[0];
            long tokens = input.shape[1];
            Tensor projected = nn.functional.linear(input, in_proj_weight, in_proj_bias);

            // The queries, the keys and the values, each batch × heads × tokens × a head's share of the width.
            Tensor[] parts = projected.view(batch, tokens, 3, _heads, -1).permute(2, 0, 3, 1, 4).unbind();
            Tensor attended = nn.functional.scaled_dot_product_attention(parts[0], parts[1], parts[2]);
            return out_proj.forward(attended.transpose(1, 2).flatten(2));
        }
    }
}
