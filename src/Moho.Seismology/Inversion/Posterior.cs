using Moho.Seismology.Dispersion;

namespace Moho.Seismology.Inversion;

/// <summary>A model, and all that was computed to judge it.</summary>
internal sealed class ChainState(Posterior posterior)
{
    public TrialModel Model { get; } = new();
    public BandProducts[] RfProducts { get; } = new BandProducts[posterior.Rfs?.BandCount ?? 0];

    /// <summary>For each surface wave. They are the guesses for the next model's.</summary>
    public double[][] Roots { get; } =
    [.. posterior.Waves.Select(wave => Enumerable.Repeat(double.NaN, wave.RootCount).ToArray())];

    public double LogPrior { get; set; }
    public double OfRfs { get; set; }
    public double OfDispersion { get; set; }
    public double LogLikelihood => OfRfs + OfDispersion;
}

/// <summary>The prior and the likelihoods of one station. Threads cannot share an instance.</summary>
internal sealed class Posterior(ProfilePrior prior, KnownSite site, RfLikelihood? rfs, DispersionLikelihood[] waves)
{
    /// <summary>For surface waves the last layer reaches so far below the greatest depth that is inverted.</summary>
    private const double LastLayerKm = 100;

    /// <summary>With room for water, ice and the deep half-space.</summary>
    private readonly ElasticLayer[] _layers = new ElasticLayer[TrialModel.MaxLayers + 3];
    private readonly double[] _shearQ = new double[TrialModel.MaxLayers + 3];
    private int _halfSpace;

    public ProfilePrior Prior => prior;
    public KnownSite Site => site;
    public RfLikelihood? Rfs => rfs;
    public DispersionLikelihood[] Waves => waves;

    private int FirstSolid => site.WaterDepthKm > 0 ? 1 : 0;

    /// <summary>Computes the likelihood of the RFs.</summary>
    public void FitRfs(ChainState state)
    {
        _halfSpace = Lay(state.Model);
        Range solid = FirstSolid.._halfSpace;
        rfs?.Compare(_layers.AsSpan(solid), _shearQ.AsSpan(solid), state.RfProducts);
        state.OfRfs = rfs?.LogLikelihood(state.RfProducts, state.Model.Gain) ?? 0;
    }

    /// <summary>
    /// Computes the likelihood of the dispersion, for the state whose RFs were fitted last, and says whether it is
    /// above a bar. No wave's part is above zero, so the rest are left out once it has fallen below.
    /// </summary>
    /// <param name="similar">A state whose dispersion is near this one's.</param>
    public bool FitDispersion(ChainState state, double bar, ChainState similar)
    {
        ReadOnlySpan<ElasticLayer> layers = _layers.AsSpan(0, _halfSpace + 1);
        state.OfDispersion = 0;
        for (int i = 0; i < waves.Length && state.OfDispersion >= bar; i++)
            state.OfDispersion += waves[i].LogLikelihood(layers, similar.Roots[i], state.Roots[i]);
        return state.OfDispersion >= bar;
    }

    public double[][] PredictRfs(TrialModel model)
    {
        int end = Lay(model);
        return rfs?.Predict(_layers.AsSpan(FirstSolid..end), _shearQ.AsSpan(FirstSolid..end), model.Gain) ?? [];
    }

    /// <summary>
    /// Puts the model between the known layers and the deep half-space, and returns the index of that.
    /// </summary>
    private int Lay(TrialModel model)
    {
        int count = 0;
        if (site.WaterDepthKm > 0)
            _layers[count++] = ElasticLayer.Water(site.WaterDepthKm);
        if (site.IceKm > 0)
            _layers[count++] = site.Ice;
        for (int i = 0; i < model.Count; i++)
            _layers[count++] = model.Elastic(i);
        for (int i = FirstSolid; i < count; i++)
            _shearQ[i] = model.ShearQ(_layers[i].Vs);

        _layers[count - 1] = _layers[count - 1] with { ThicknessKm = _layers[count - 1].ThicknessKm + LastLayerKm };
        _layers[count] = TrialModel.MantleRock(model.DeepVs);
        return count;
    }
}
