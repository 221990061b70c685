using Moho.Learning.Models;
using Moho.Seismology.Stacking;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>What the body of <see cref="StackTransformer"/> hands to its two heads.</summary>
/// <param name="Steps">Batch × time × channels, at the step of <see cref="DelayGrid"/>, from direct P on.</param>
/// <param name="Station">Batch × width: the class token.</param>
internal sealed record StackFeatures(Tensor Steps, Tensor Station);

/// <summary>
/// A vision transformer over patches of a <see cref="StackImage"/>, between convolutions that keep the timing sharp.
/// One head, <see cref="Locate"/>, is a learnt H-κ stack: each cell of <see cref="DelayGrid"/> is scored by the
/// features at its three delays. The other, <see cref="Correct"/>, takes the sediment out of those delays.
/// </summary>
internal sealed class StackTransformer : nn.Module<Tensor, StackFeatures>
{
    /// <summary>Of a token.</summary>
    public const int Width = 64;

    private const int Heads = 4;
    private const int Channels = 32;
    private const int Steps = PhaseStacks.Length / 2;
    private const int StepsPerPatch = 8;
    private const int Patches = Steps / StepsPerPatch;
    private const int KeyLength = 8;
    private const int CorrectionWidth = 96;

    // The step at which direct P comes, and how many steps after it each phase may come.
    private const int StepOfP = 16;
    private const int PsSteps = DelayGrid.LastPs + 1;
    private const int PpPsSteps = DelayGrid.LastPpPs + 1;
    private const int PpSsSteps = Steps - StepOfP;

    // The prior over the grid is a sum of Gaussian bumps, this many along the ratio of the delays and along time.
    private const int RatioKnots = 10;
    private const int TimeKnots = 7;

    // These fields name the tensors in a model file.
    private readonly TraceConvolution stem;
    private readonly TraceConvolution early;
    private readonly TraceConvolution late;
    private readonly TraceConvolution last;
    private readonly Parameter step_positions;
    private readonly Parameter token_positions;
    private readonly Linear facts;
    private readonly Linear stem_gain;
    private readonly Linear embed;
    private readonly Linear unembed;
    private readonly Linear gain;
    private readonly Linear ps_keys;
    private readonly Linear ppps_keys;
    private readonly Linear ppss_keys;
    private readonly Linear prior;
    private readonly ModuleList<TransformerBlock> blocks;
    private readonly ModuleList<StepRefinement> refinements;
    private readonly LayerNorm norm;
    private readonly Sequential correction;

    public StackTransformer(DelayRange range, StackDepth depth)
        : base(nameof(StackTransformer))
    {
        Grid = new(range);
        stem = new(StackImage.Rows, Channels, 7, stride: 2);
        early = new(Channels, Channels, 5);
        late = new(Channels, Channels, 5, dilation: 2);
        last = new(Channels, Channels, 3);

        step_positions = nn.Parameter(zeros(Steps, Channels));
        token_positions = nn.Parameter(0.2 * randn(Patches + 1, Width));
        facts = nn.Linear(StackImage.Facts, Width);
        stem_gain = nn.Linear(StackImage.Facts, Channels);
        embed = nn.Linear(StepsPerPatch * Channels, Width);
        unembed = nn.Linear(Width, StepsPerPatch * Channels);
        gain = nn.Linear(Width, Channels);
        blocks = [];
        for (int i = 0; i < depth.Blocks; i++)
            blocks.Add(new TransformerBlock(Width, Heads, 2 * Width));
        norm = nn.LayerNorm(Width);
        refinements = [];
        for (int i = 0; i < depth.Refinements; i++)
            refinements.Add(new StepRefinement(Channels, Width, dilation: (int)Math.Pow(3, i)));

        // A phase has one key for each of the other two.
        ps_keys = nn.Linear(Channels, 2 * KeyLength);
        ppps_keys = nn.Linear(Channels, 2 * KeyLength);
        ppss_keys = nn.Linear(Channels, 2 * KeyLength);
        prior = nn.Linear(Width, RatioKnots * TimeKnots);

        // It reads the features at the three delays, the class token, and the cell's place in the grid.
        correction = nn.Sequential(
            nn.Linear(3 * Channels + Width + 2, CorrectionWidth),
            nn.GELU(),
            nn.Linear(CorrectionWidth, CorrectionWidth),
            nn.GELU(),
            nn.Linear(CorrectionWidth, DelayMixture.Outputs)
        );
        RegisterComponents();
        RegisterGrid();
    }

    public DelayGrid Grid { get; }

    /// <summary>Cells × 3: the steps of Ps, PpPs and PpSs.</summary>
    private Tensor CellDelays => get_buffer("delays")!;

    /// <summary>Cells × 2: the ratio of the delays and the logarithm of PpPs, each from −2 to 2.</summary>
    private Tensor CellPlaces => get_buffer("places")!;

    /// <summary>Cells × knots.</summary>
    private Tensor PriorBumps => get_buffer("bumps")!;

    /// <summary>Starts as a trained model, which may be shallower: the parts that it lacks change nothing yet.</summary>
    public void StartFrom(ModelFile model)
    {
        foreach (TransformerBlock block in blocks.Skip(StackDepth.Of(model).Blocks))
            block.StartAsIdentity();
        Dictionary<string, StoredTensor> weights = Weights.Capture(this);
        foreach (var (name, stored) in model.Weights)
            weights[name] = stored;
        Weights.Restore(this, weights, model.Source);
    }

    public override StackFeatures forward(Tensor input)
    {
        long batch = input.shape[0];
        Tensor image = input.narrow(1, 0, StackImage.Pixels).view(batch, StackImage.Rows, -1).transpose(1, 2);
        Tensor stationFacts = input.narrow(1, StackImage.Pixels, StackImage.Facts);

        // Convolutions give features for each step of time.
        Tensor steps = stem.forward(image) * (1 + 0.3 * stem_gain.forward(stationFacts)).unsqueeze(1) + step_positions;
        steps = steps + early.forward(nn.functional.gelu(steps));

        // The transformer relates patches that lie far apart. Its class token starts from the facts.
        Tensor classToken = facts.forward(stationFacts).unsqueeze(1);
        Tensor patches = embed.forward(steps.reshape(batch, Patches, -1));
        Tensor tokens = cat([classToken, patches], 1) + token_positions;
        foreach (TransformerBlock block in blocks)
            tokens = block.forward(tokens);
        tokens = norm.forward(tokens);
        Tensor station = tokens.select(1, 0);

        // What it found goes back to the steps.
        steps = steps * (1 + gain.forward(station)).unsqueeze(1);
        steps = steps + unembed.forward(tokens.narrow(1, 1, Patches)).view(batch, Steps, Channels);
        steps = steps + late.forward(nn.functional.gelu(steps));
        foreach (StepRefinement refinement in refinements)
            steps = refinement.forward(steps, station);
        steps = steps + last.forward(nn.functional.gelu(steps));
        return new(steps.narrow(1, StepOfP, PpSsSteps), station);
    }

    /// <summary>Batch × cells: the logarithm of the probability that the Moho has each cell's delays.</summary>
    public Tensor Locate(StackFeatures features)
    {
        Tensor[] delays = CellDelays.unbind(1);
        Tensor[] ps = ps_keys.forward(features.Steps.narrow(1, 0, PsSteps)).chunk(2, dim: 2);
        Tensor[] ppps = ppps_keys.forward(features.Steps.narrow(1, 0, PpPsSteps)).chunk(2, dim: 2);
        Tensor[] ppss = ppss_keys.forward(features.Steps).chunk(2, dim: 2);
        Tensor stack =
            Agreement(ps[0], delays[0], ppps[0], delays[1])
            + Agreement(ps[1], delays[0], ppss[0], delays[2])
            + Agreement(ppps[1], delays[1], ppss[1], delays[2]);
        Tensor logPrior = nn.functional.linear(2 * prior.forward(features.Station), PriorBumps);
        return (0.5 * stack + logPrior).log_softmax(1);
    }

    /// <summary>
    /// Supposing that the Moho has a cell's delays: how far those of <see cref="CrustLabel.Uniform"/> lie from them.
    /// </summary>
    /// <param name="cells">Batch × any number.</param>
    public DelayMixture Correct(StackFeatures features, Tensor cells)
    {
        long batch = cells.shape[0];
        long count = cells.shape[1];
        Tensor delays = CellDelays.index_select(0, cells.flatten()).view(batch, 3 * count, 1).expand(-1, -1, Channels);
        Tensor places = CellPlaces.index_select(0, cells.flatten()).view(batch, count, 2);
        Tensor atDelays = features.Steps.gather(1, delays).view(batch, count, -1);
        Tensor station = features.Station.unsqueeze(1).expand(-1, count, -1);
        return new(correction.forward(cat([atDelays, station, places], 2).flatten(0, 1)));
    }

    /// <summary>Batch × cells: the dot product of two phases' keys, each at its delay in the cell.</summary>
    private static Tensor Agreement(Tensor firstKeys, Tensor firstDelays, Tensor secondKeys, Tensor secondDelays)
    {
        Tensor everyPair = firstKeys.bmm(secondKeys.transpose(1, 2)).flatten(1);
        Tensor pairOfCell = firstDelays * secondKeys.shape[1] + secondDelays;
        return everyPair.gather(1, pairOfCell.expand(firstKeys.shape[0], -1));
    }

    /// <summary>Cells × knots: Gaussians spread evenly over a coordinate that runs from 0 to 1.</summary>
    private static Tensor Bumps(Tensor coordinate, int knots)
    {
        Tensor fromKnot = coordinate.unsqueeze(1) * (knots - 1) - arange(knots);
        return (-fromKnot.square()).exp();
    }

    /// <summary>Buffers follow the network to its device. These come from the grid, and are not stored.</summary>
    private void RegisterGrid()
    {
        Tensor ps = tensor(Array.ConvertAll(Grid.Cells, cell => (long)cell.Ps));
        Tensor ppps = tensor(Array.ConvertAll(Grid.Cells, cell => (long)cell.PpPs));
        Tensor ppss = (ps + ppps).clamp_max(PpSsSteps - 1);
        register_buffer("delays", stack([ps, ppps, ppss], 1), persistent: false);

        // Both run from 0 to 1 over the grid.
        Tensor ratio = (ps / ppps - DelayGrid.MinRatio) / (Grid.Range.MaxRatio - DelayGrid.MinRatio);
        double logSpan = Math.Log((double)DelayGrid.LastPpPs / Grid.Range.FirstPpPs);
        Tensor time = (ppps / (double)Grid.Range.FirstPpPs).log() / logSpan;
        register_buffer("places", 4 * stack([ratio, time], 1).to_type(ScalarType.Float32) - 2, persistent: false);

        // The far tails of the bumps would be subnormal numbers, which are slow.
        Tensor products = Bumps(ratio, RatioKnots).unsqueeze(2) * Bumps(time, TimeKnots).unsqueeze(1);
        Tensor bumps = products.flatten(1).to_type(ScalarType.Float32);
        register_buffer("bumps", bumps * (bumps > 1e-6), persistent: false);
    }
}
