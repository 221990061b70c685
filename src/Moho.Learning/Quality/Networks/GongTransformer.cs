using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>Two blocks of global attention, and beside their output an LSTM with local attention (Gong et al., 2022, figure 1D). It doubles the features.</summary>
internal sealed class GongTransformer : nn.Module<Tensor, Tensor>
{
    private readonly ModuleList<Block> blocks;
    private readonly SequenceLstm recurrent;
    private readonly AdditiveAttention local;

    public GongTransformer(int features)
        : base(nameof(GongTransformer))
    {
        blocks = nn.ModuleList(new Block(features), new Block(features));
        recurrent = new(features, features, bidirectional: false, GongConvolutional.DropoutRate);
        local = new(features, width: 5);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor global = blocks[1].forward(blocks[0].forward(input));
        return cat([global, local.forward(recurrent.forward(global))], 2);
    }

    private sealed class Block : nn.Module<Tensor, Tensor>
    {
        private readonly AdditiveAttention attention;
        private readonly ModuleList<LayerNorm> norm;
        private readonly Linear expand,
            contract;

        public Block(int features)
            : base(nameof(Block))
        {
            attention = new(features, width: null);
            norm = nn.ModuleList(nn.LayerNorm(features, 1e-14), nn.LayerNorm(features, 1e-14));
            (expand, contract) = (nn.Linear(features, 128), nn.Linear(128, features));
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            Tensor x = norm[0].forward(input + attention.forward(input));
            return norm[1]
                .forward(
                    x
                        + contract.forward(
                            nn.functional.dropout(expand.forward(x).relu_(), GongConvolutional.DropoutRate, training)
                        )
                );
        }
    }

    /// <summary>Step t becomes a mean of the steps s, weighted by the softmax of v · tanh(Q xₜ + K xₛ + b) + c.</summary>
    private sealed class AdditiveAttention : nn.Module<Tensor, Tensor>
    {
        private const int Units = 32;

        private readonly Linear query,
            key,
            energy;
        private readonly int? _width;

        /// <param name="width">How many steps around t take part; null for all.</param>
        public AdditiveAttention(int features, int? width)
            : base(nameof(AdditiveAttention))
        {
            (query, key, energy) = (
                nn.Linear(features, Units, hasBias: false),
                nn.Linear(features, Units),
                nn.Linear(Units, 1)
            );
            _width = width;
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            Tensor e = energy
                .forward((query.forward(input).unsqueeze(2) + key.forward(input).unsqueeze(1)).tanh_())
                .squeeze(3);
            if (_width is int width)
            {
                Tensor steps = arange(input.shape[1], device: input.device);
                e = e.masked_fill((steps.unsqueeze(0) - steps.unsqueeze(1)).abs() > width / 2, float.NegativeInfinity);
            }

            return e.softmax(2).matmul(input);
        }
    }
}
