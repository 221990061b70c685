namespace Moho.Seismology.Inversion;

/// <summary>
/// Chains at rising temperatures that swap their models (parallel tempering; Sambridge, 2014). The hot ones cross
/// between rival fits, and the coldest samples the posterior.
/// </summary>
internal sealed class TemperedChains
{
    public const int Count = 4;

    /// <summary>Each chain takes so many steps between swaps.</summary>
    public const int StepsPerSweep = 20;

    private const double TemperatureRatio = 1.5;

    /// <summary>The warm-up starts with all chains this much hotter, and cools them.</summary>
    private const double FirstHeat = 5;

    private readonly Chain[] _chains;
    private readonly SeededRandom _random;
    private int _sweeps;

    public TemperedChains(Posterior posterior, Func<SeededRandom, ChainState> start, SeededRandom random)
    {
        _random = random;
        _chains =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(i => random.Split(i))
                .Select(own => new Chain(posterior, start(own), own)),
        ];
    }

    public ChainState Coldest => _chains[0].State;

    public long Evaluations => _chains.Sum(chain => chain.Evaluations);

    public void WarmUp(int sweeps, CancellationToken cancellation)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            Heat(Math.Pow(FirstHeat, Math.Max(0, 1 - 1.5 * sweep / sweeps)), isTuning: true);
            Sweep();
        }

        Heat(1, isTuning: false);
    }

    /// <summary>
    /// Even and odd pairs swap in turn, which carries a model along the ladder fastest (Syed et al., 2022).
    /// </summary>
    public void Sweep()
    {
        foreach (Chain chain in _chains)
        {
            for (int step = 0; step < StepsPerSweep; step++)
                chain.Step();
        }

        for (int i = _sweeps++ % 2; i + 1 < _chains.Length; i += 2)
        {
            var (colder, hotter) = (_chains[i], _chains[i + 1]);
            double gain = hotter.State.LogLikelihood - colder.State.LogLikelihood;
            if (_random.Chance(Math.Exp(gain * (colder.Coldness - hotter.Coldness))))
                (colder.State, hotter.State) = (hotter.State, colder.State);
        }
    }

    private void Heat(double factor, bool isTuning)
    {
        for (int i = 0; i < _chains.Length; i++)
            (_chains[i].Coldness, _chains[i].IsTuning) = (1 / (factor * Math.Pow(TemperatureRatio, i)), isTuning);
    }
}
