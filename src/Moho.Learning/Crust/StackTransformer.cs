using Moho.Seismology.Stacking;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <param name="Steps">Batch × time × channels, at the step of <see cref="DelayGrid"/>, from direct P on.</param>
/// <param name="Station">Batch × width: the class token.</param>
internal sealed record StackFeatures(Tensor Steps, Tensor Station);

/// <summary>
/// A vision transformer over patches of a <see cref="StackImage"/>, between convolutions that keep the timing sharp.
/// Its head is a learnt H-κ stack: each cell of <see cref="DelayGrid"/> is scored by the features at its three delays.
/// </summary>
internal sealed class StackTransformer : nn.Module<Tensor, StackFeatures>
{
    public const int Width = 64;

    private const int Channels = 32,
        Steps = PhaseStacks.Length / 2,
        Patch = 8,
        Tokens = Steps / Patch,
        Rank = 8,
        Hidden = 96;
    private const int StepOfP = 16,
        PsSteps = DelayGrid.LastPs + 1,
        PpPsSteps = DelayGrid.LastPpPs + 1,
        PpSsSteps = Steps - StepOfP;
    private const int RatioKnots = 10,
        TimeKnots = 7;

    private readonly TraceConvolution stem,
        early,
        late,
        last;
    private readonly Parameter step_positions,
        token_positions;
    private readonly Linear facts,
        stem_gain,
        embed,
        unembed,
        gain,
        ps_keys,
        ppps_keys,
        ppss_keys,
        prior;
    private readonly ModuleList<TransformerBlock> blocks;
    private readonly LayerNorm norm;
    private readonly Sequential correction;

    public StackTransformer()
        : base(nameof(StackTransformer))
    {
        (stem, early) = (new(StackImage.Rows, Channels, 7, stride: 2), new(Channels, Channels, 5));
        (late, last) = (new(Channels, Channels, 5, dilation: 2), new(Channels, Channels, 3));
        (step_positions, token_positions) = (
            nn.Parameter(zeros(Steps, Channels)),
            nn.Parameter(0.2 * randn(Tokens + 1, Width))
        );
        (facts, stem_gain) = (nn.Linear(StackImage.Facts, Width), nn.Linear(StackImage.Facts, Channels));
        (embed, unembed, gain) = (
            nn.Linear(Patch * Channels, Width),
            nn.Linear(Width, Patch * Channels),
            nn.Linear(Width, Channels)
        );
        blocks = nn.ModuleList([.. Enumerable.Range(0, 3).Select(_ => new TransformerBlock(Width, 4, 2 * Width))]);
        norm = nn.LayerNorm(Width);
        (ps_keys, ppps_keys, ppss_keys) = (
            nn.Linear(Channels, 2 * Rank),
            nn.Linear(Channels, 2 * Rank),
            nn.Linear(Channels, 2 * Rank)
        );
        prior = nn.Linear(Width, RatioKnots * TimeKnots);
        correction = nn.Sequential(
            nn.Linear(3 * Channels + Width + 2, Hidden),
            nn.GELU(),
            nn.Linear(Hidden, Hidden),
            nn.GELU(),
            nn.Linear(Hidden, DelayMixture.Outputs)
        );
        RegisterComponents();

        Tensor ps = tensor(Array.ConvertAll(DelayGrid.Cells, cell => (long)cell.Ps)),
            ppps = tensor(Array.ConvertAll(DelayGrid.Cells, cell => (long)cell.PpPs));
        Tensor ratio = (ps / ppps - DelayGrid.MinRatio) / (DelayGrid.MaxRatio - DelayGrid.MinRatio);
        Tensor time =
            (ppps / (double)DelayGrid.FirstPpPs).log() / Math.Log((double)DelayGrid.LastPpPs / DelayGrid.FirstPpPs);
        static Tensor Bumps(Tensor x, int knots) => (-(x.unsqueeze(1) * (knots - 1) - arange(knots)).square()).exp();
        register_buffer("delays", stack([ps, ppps, (ps + ppps).clamp_max(PpSsSteps - 1)], 1), persistent: false);
        register_buffer("places", 4 * stack([ratio, time], 1).to_type(ScalarType.Float32) - 2, persistent: false);

        // The far tails of the bumps would be subnormal numbers, which are slow.
        Tensor bumps = (Bumps(ratio, RatioKnots).unsqueeze(2) * Bumps(time, TimeKnots).unsqueeze(1))
            .flatten(1)
            .to_type(ScalarType.Float32);
        register_buffer("bumps", bumps * (bumps > 1e-6), persistent: false);
    }

    public override StackFeatures forward(Tensor input)
    {
        long batch = input.shape[0];
        Tensor image = input.narrow(1, 0, StackImage.Pixels).view(batch, StackImage.Rows, -1).transpose(1, 2),
            about = input.narrow(1, StackImage.Pixels, StackImage.Facts);
        Tensor steps = stem.forward(image) * (1 + 0.3 * stem_gain.forward(about)).unsqueeze(1) + step_positions;
        steps = steps + early.forward(nn.functional.gelu(steps));

        Tensor tokens =
            cat([facts.forward(about).unsqueeze(1), embed.forward(steps.reshape(batch, Tokens, -1))], 1)
            + token_positions;
        tokens = norm.forward(blocks.Aggregate(tokens, (x, block) => block.forward(x)));
        Tensor station = tokens.select(1, 0);

        steps =
            steps * (1 + gain.forward(station)).unsqueeze(1)
            + unembed.forward(tokens.narrow(1, 1, Tokens)).view(batch, Steps, Channels);
        steps = steps + late.forward(nn.functional.gelu(steps));
        steps = steps + last.forward(nn.functional.gelu(steps));
        return new(steps.narrow(1, StepOfP, PpSsSteps), station);
    }

    /// <summary>Batch × cells: the logarithm of the probability that the Moho has each cell's delays.</summary>
    public Tensor Locate(StackFeatures features)
    {
        Tensor[] delays = get_buffer("delays")!.unbind(1);
        Tensor[] ps = ps_keys.forward(features.Steps.narrow(1, 0, PsSteps)).chunk(2, 2),
            ppps = ppps_keys.forward(features.Steps.narrow(1, 0, PpPsSteps)).chunk(2, 2);
        Tensor[] ppss = ppss_keys.forward(features.Steps).chunk(2, 2);
        static Tensor Agreement(Tensor first, Tensor firstDelays, Tensor second, Tensor secondDelays) =>
            first
                .bmm(second.transpose(1, 2))
                .flatten(1)
                .gather(1, (firstDelays * second.shape[1] + secondDelays).expand(first.shape[0], -1));
        Tensor stack =
            Agreement(ps[0], delays[0], ppps[0], delays[1])
            + Agreement(ps[1], delays[0], ppss[0], delays[2])
            + Agreement(ppps[1], delays[1], ppss[1], delays[2]);
        return (
            0.5 * stack + nn.functional.linear(2 * prior.forward(features.Station), get_buffer("bumps")!)
        ).log_softmax(1);
    }

    /// <summary>Supposing that the Moho has a cell's delays: how far those of <see cref="CrustLabel.Uniform"/> lie from them.</summary>
    /// <param name="cells">Batch × any number.</param>
    public DelayMixture Correct(StackFeatures features, Tensor cells)
    {
        long batch = cells.shape[0],
            count = cells.shape[1];
        Tensor delays = get_buffer("delays")!
            .index_select(0, cells.flatten())
            .view(batch, 3 * count, 1)
            .expand(-1, -1, Channels);
        Tensor places = get_buffer("places")!.index_select(0, cells.flatten()).view(batch, count, 2);
        return new(
            correction.forward(
                cat(
                        [
                            features.Steps.gather(1, delays).view(batch, count, -1),
                            features.Station.unsqueeze(1).expand(-1, count, -1),
                            places,
                        ],
                        2
                    )
                    .flatten(0, 1)
            )
        );
    }
}
