namespace Moho.Seismology.Inversion;

/// <summary>A reversible-jump Markov chain (Green, 1995; Bodin et al., 2012) at one temperature.</summary>
internal sealed class Chain
{
    private const double FirstStepSize = 0.03;
    private const double MaxStepSize = 0.15;
    private const double WantedAcceptance = 0.3;
    private const double TuningRate = 0.03;

    /// <summary>In the logarithm of the odds.</summary>
    private const double CloseCall = 0.7;

    private readonly Posterior _posterior;
    private readonly SeededRandom _random;
    private readonly Moves _moves;
    private readonly double[] _stepSizes = [.. Enum.GetValues<Move>().Select(_ => FirstStepSize)];
    private ChainState _spare;

    public Chain(Posterior posterior, ChainState start, SeededRandom random)
    {
        _posterior = posterior;
        _random = random;
        _moves = new(posterior.Prior, random);
        _spare = new(posterior);
        State = start;
    }

    public ChainState State { get; set; }

    /// <summary>The power to which the likelihood is raised: one over the temperature.</summary>
    public double Coldness { get; set; } = 1;

    /// <summary>Whether the sizes of the steps adapt. They must not, once samples are kept.</summary>
    public bool IsTuning { get; set; }

    /// <summary>How many models have had their data predicted. Other steps cost next to nothing.</summary>
    public long Evaluations { get; private set; }

    public void Step()
    {
        Move move = _moves.Draw();

        // Some layers are fixed far better than others, so the steps are of many sizes: the cube spreads them.
        double spread = _random.Uniform(-1.5, 1.5);
        double step = _stepSizes[(int)move] * spread * (0.3 + spread * spread);
        bool isAccepted = Try(move, step);
        if (IsTuning)
        {
            double factor = 1 + TuningRate * ((isAccepted ? 1 : 0) - WantedAcceptance);
            _stepSizes[(int)move] = Math.Min(MaxStepSize, _stepSizes[(int)move] * factor);
        }
    }

    private bool Try(Move move, double step)
    {
        ChainState trial = _spare;
        trial.Model.CopyFrom(State.Model);
        double logRatio = _moves.Apply(move, trial.Model, step);
        if (!double.IsFinite(logRatio))
            return false;
        trial.LogPrior = _posterior.Prior.LogDensity(trial.Model);

        double logOdds = logRatio + trial.LogPrior - State.LogPrior;
        if (!double.IsFinite(logOdds))
            return false;
        if (move is Move.Gain or Move.Levels)
            return TryWithSameLayers(trial, logOdds);

        Evaluations++;
        _posterior.FitRfs(trial);
        logOdds += Coldness * (trial.OfRfs - State.OfRfs);

        // Delayed acceptance (Christen and Fox, 2005): a model that the RFs rule out never has its dispersion computed.
        // Any odd function of the odds keeps the chain exact. This one leaves close calls to the second stage.
        double firstStage = logOdds - Math.Clamp(logOdds, -CloseCall, CloseCall);
        if (!Passes(firstStage))
            return false;
        double bar = State.OfDispersion + (LogOfUniform() - (logOdds - firstStage)) / Coldness;
        if (!_posterior.FitDispersion(trial, bar, similar: State))
            return false;
        (State, _spare) = (trial, State);
        return true;
    }

    private bool TryWithSameLayers(ChainState trial, double logOdds)
    {
        double ofRfs = _posterior.Rfs?.LogLikelihood(State.RfProducts, trial.Model.Gain) ?? 0;
        if (!Passes(logOdds + Coldness * (ofRfs - State.OfRfs)))
            return false;
        State.Model.CopyFrom(trial.Model);
        (State.LogPrior, State.OfRfs) = (trial.LogPrior, ofRfs);
        return true;
    }

    /// <summary>The Metropolis-Hastings rule. NaN never passes.</summary>
    private bool Passes(double logOdds) => logOdds >= 0 || LogOfUniform() < logOdds;

    private double LogOfUniform() => Math.Log(1 - _random.Uniform());
}
