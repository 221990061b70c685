using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// Two blocks of global attention, and beside their output an LSTM with local attention (Gong et al., 2022, figure 1D).
/// It doubles the features.
/// </summary>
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

    /// <summary>Attention and then a feed-forward layer, each added to its input and normalised.</summary>
    private sealed class Block : nn.Module<Tensor, Tensor>
    {
        private const int FeedForwardUnits = 128;
        private const double NormEpsilon = 1e-14;

        private readonly AdditiveAttention attention;
        private readonly ModuleList<LayerNorm> norm;
        private readonly Linear expand;
        private readonly Linear contract;

        public Block(int features)
            : base(nameof(Block))
        {
            attention = new(features, width: null);
            norm = nn.ModuleList(nn.LayerNorm(features, NormEpsilon), nn.LayerNorm(features, NormEpsilon));
            expand = nn.Linear(features, FeedForwardUnits);
            contract = nn.Linear(FeedForwardUnits, features);
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            Tensor x = norm[0].forward(input + attention.forward(input));
            Tensor hidden = nn.functional.dropout(expand.forward(x).relu_(), GongConvolutional.DropoutRate, training);
            return norm[1].forward(x + contract.forward(hidden));
        }
    }

    /// <summary>
    /// Step t becomes a mean of the steps s, weighted by the softmax of v · tanh(Q xₜ + K xₛ + b) + c.
    /// </summary>
    private sealed class AdditiveAttention : nn.Module<Tensor, Tensor>
    {
        private const int Units = 32;

        private readonly Linear query;
        private readonly Linear key;
        private readonly Linear energy;
        private readonly int? _width;

        /// <param name="width">How many steps around t take part; null for all.</param>
        public AdditiveAttention(int features, int? width)
            : base(nameof(AdditiveAttention))
        {
            query = nn.Linear(features, Units, hasBias: false);
            key = nn.Linear(features, Units);
            energy = nn.Linear(Units, 1);
            _width = width;
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            // Batch × t × s × units.
            Tensor pairs = query.forward(input).unsqueeze(2) + key.forward(input).unsqueeze(1);
            Tensor energies = energy.forward(pairs.tanh_()).squeeze(3);
            if (_width is int width)
            {
                Tensor steps = arange(input.shape[1], device: input.device);
                Tensor distances = (steps.unsqueeze(0) - steps.unsqueeze(1)).abs();
                energies = energies.masked_fill(distances > width / 2, float.NegativeInfinity);
            }

            return energies.softmax(2).matmul(input);
        }
    }
}
