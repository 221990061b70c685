using Moho.Seismology.Deconvolution;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Inversion;

/// <summary>All that a station's profile is made from. With neither RFs nor dispersion it is the prior.</summary>
/// <param name="Rfs">Of P.</param>
internal sealed record InversionData(IReadOnlyList<ReceiverFunction> Rfs, IReadOnlyList<DispersionPoint> Dispersion)
{
    public KnownSite Site { get; init; } = new();

    /// <summary>The probability of each H and κ, from which the chains start. It is no part of the prior.</summary>
    public HkSurface? Start { get; init; }

    /// <summary>The Vp that goes with <see cref="Start"/>.</summary>
    public double StartVpKmS { get; init; } = 6.3;
}

/// <summary>Samples the posterior of a station's profile in independent runs, until they agree.</summary>
internal sealed class ProfileInversion
{
    public const int Runs = 4;

    private const double DepthStepKm = 0.5;

    /// <summary>The runs stop early only when they agree better than they must.</summary>
    private const double GoodRHat = 1.05;

    /// <summary>The steps allowed are taken in so many rounds. The first is the warm-up.</summary>
    private const int Rounds = 30;

    /// <summary>Runs that are still near their starts may agree by chance.</summary>
    private const int MinRounds = 5;

    private const int SamplesPerRound = 60;

    /// <summary>At a greater slowness P would not travel in a fast mantle.</summary>
    private const double MaxSlownessSPerKm = 0.11;

    private readonly InversionData _data;
    private readonly InversionSettings _settings;
    private readonly SlownessStacks? _stacks;
    private readonly Posterior _posterior;
    private readonly GridAxis _depthsKm;

    public ProfileInversion(InversionData data, InversionSettings settings)
    {
        _data = data;
        _settings = settings;
        _depthsKm = GridAxis.Spanning(DepthStepKm / 2, settings.MaxDepthKm, DepthStepKm);

        ReceiverFunction[] rfs = CommonestKind(data.Rfs.Where(IsUsable));
        _stacks = rfs.Length == 0 ? null : SlownessStacks.Of(rfs, WindowEndS(rfs));
        MeasuredCurve[] curves = MeasuredCurve.Of(data.Dispersion.Where(point => point.PeriodS <= settings.MaxPeriodS));
        _posterior = new(
            new(settings.MaxDepthKm - data.Site.IceKm, data.Site.WaterDepthKm),
            data.Site,
            _stacks is null ? null : new(_stacks, data.Site),
            [
                .. curves
                    .GroupBy(curve => curve.Kind.Wave())
                    .Select(wave => new DispersionLikelihood([.. wave], settings.Spherical)),
            ]
        );
    }

    public bool HasData => _stacks is not null || _posterior.Waves.Length > 0;

    /// <exception cref="MohoException">No simple crust predicts the data at all.</exception>
    public ShearProfile Run(SeededRandom random, CancellationToken cancellation = default)
    {
        const int StepsPerSweep = Runs * TemperedChains.StepsPerSweep;
        int sweepsPerRound = _settings.MaxSteps / (Rounds * StepsPerSweep * TemperedChains.Count);
        TemperedChains[] runs =
        [
            .. Enumerable.Range(0, Runs).Select(i => new TemperedChains(_posterior, Start, random.Split(i))),
        ];
        foreach (TemperedChains run in runs)
            run.WarmUp(sweepsPerRound, cancellation);

        List<ProfileSample>[] drawn = [.. runs.Select(_ => new List<ProfileSample>())];
        for (int round = 2; ; round++)
        {
            foreach (var (run, samples) in runs.Zip(drawn))
                Sample(run, sweepsPerRound, samples, cancellation);
            if (round < MinRounds)
                continue;

            // The first quarter may still remember the start.
            ProfileSample[][] kept = [.. drawn.Select(samples => samples.Skip(samples.Count / 4).ToArray())];
            double rHat = Convergence.WorstRHat(kept);
            if (rHat > GoodRHat && round < Rounds)
                continue;
            long steps = (long)round * sweepsPerRound * StepsPerSweep * TemperedChains.Count;
            ProfileSummary summary = new(_posterior, _stacks, [.. kept.SelectMany(samples => samples)]);
            return summary.On(_depthsKm, new(steps, runs.Sum(run => run.Evaluations), rHat));
        }
    }

    private static bool IsUsable(ReceiverFunction rf) =>
        rf.Ray.Slowness.SecondsPerKm is > 0 and < MaxSlownessSPerKm
        && rf.Radial.EndS > 5
        && rf.Radial.Samples.All(float.IsFinite);

    /// <summary>
    /// RFs from several programs may differ in their Gaussian or their components, and cannot be stacked.
    /// </summary>
    private static ReceiverFunction[] CommonestKind(IEnumerable<ReceiverFunction> rfs) =>
        [
            .. rfs.GroupBy(rf => (rf.Frame, Math.Round(rf.GaussianWidth, 1)))
                .MaxBy(kind => kind.Count())
                ?.AsEnumerable()
                ?? [],
        ];

    private void Sample(TemperedChains run, int sweeps, List<ProfileSample> samples, CancellationToken cancellation)
    {
        int thinning = Math.Max(1, sweeps / SamplesPerRound);
        for (int sweep = 1; sweep <= sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            run.Sweep();
            if (sweep % thinning == 0)
                samples.Add(ProfileSample.Of(run.Coldest, _posterior, _depthsKm));
        }
    }

    /// <summary>Past the last multiple of the likeliest Moho, if most of the RFs are that long.</summary>
    private double WindowEndS(ReceiverFunction[] rfs)
    {
        var (hKm, kappa) = _data.Start?.At(_data.Start.PeakCell) ?? (40, 1.75);
        double lastMultipleS = MohoDelays.For(new(hKm, _data.StartVpKmS, kappa), Slowness.Reference).PpSs;
        double usualEndS = rfs.Select(rf => rf.Radial.EndS).Order().ElementAt(rfs.Length / 4);
        return Math.Min(usualEndS, Math.Clamp(1.1 * lastMultipleS + 5, 30, 55));
    }

    private ChainState Start(SeededRandom random)
    {
        const int Attempts = 100;
        ChainState state = new(_posterior);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            // The runs must start apart, also in the speed that H and κ take as known.
            var (hKm, kappa) = DrawCrust(random);
            double stretch = random.Uniform(0.95, 1.05);
            double mohoKm = stretch * (hKm - _data.Site.IceKm);
            state.Model.CopyFrom(_posterior.Prior.Start(mohoKm, kappa, stretch * _data.StartVpKmS / kappa, random));
            state.LogPrior = _posterior.Prior.LogDensity(state.Model);
            _posterior.FitRfs(state);
            bool isPossible = double.IsFinite(state.LogPrior + state.OfRfs);
            if (isPossible && _posterior.FitDispersion(state, bar: double.MinValue, similar: state))
                return state;
        }

        throw new MohoException("no crust on a mantle has such waves at the periods and slownesses of its data");
    }

    private (double HKm, double Kappa) DrawCrust(SeededRandom random)
    {
        if (_data.Start is not { } surface)
            return (random.Uniform(10, 60), random.Uniform(1.65, 1.85));
        double left = random.Uniform() * surface.Values.Sum();
        int cell = 0;
        while (cell < surface.Values.Length - 1 && (left -= surface.Values[cell]) > 0)
            cell++;
        return surface.At(cell);
    }
}
