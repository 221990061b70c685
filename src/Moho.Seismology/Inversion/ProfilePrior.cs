namespace Moho.Seismology.Inversion;

/// <summary>
/// What is believed of a profile before any data. <c>docs/inversion.md</c> tabulates it; keep the two alike.
/// </summary>
/// <remarks>
/// Layers scatter about a level of the crust, or of the mantle, which is itself unknown. Were they independent, many
/// layers would pin their mean to the prior's, and RFs alone would seem to measure speeds.
/// </remarks>
/// <param name="MaxDepthKm">Of any interface.</param>
internal sealed record ProfilePrior(double MaxDepthKm, double WaterDepthKm)
{
    public const double MinMohoKm = 3;

    /// <summary>Each further interface makes a model this much less likely.</summary>
    private const double InterfaceOdds = 0.95;

    /// <summary>Interfaces have a density of 1/(depth + this): layers near the surface are thinner.</summary>
    private const double DepthOffsetKm = 5;

    /// <summary>
    /// Crust is seldom faster than this, and mantle seldom slower, where the mantle's level is the usual one.
    /// </summary>
    private const double BorderVs = 4.15;

    /// <summary>The chance that the Moho may be at any depth.</summary>
    private const double UnusualMohoChance = 0.2;

    private const double MinVs = 0.15;
    private const double MaxSedimentVs = 3.2;
    private const double MaxCrustVs = 4.6;
    private const double MinMantleVs = 3.7;
    private const double MaxMantleVs = 5.2;

    /// <summary>The chance that a layer is sediment falls by e with each such step in the depth of its base.</summary>
    private const double SedimentDepthKm = 4;

    /// <summary>The chance that a layer is unlike the others, as a melt, an underplate or a slab is.</summary>
    private const double OddChance = 0.08;

    /// <summary>
    /// The chance that a layer in rock of at least this speed differs little from the one above it. Such steps are too
    /// small for the data to demand or to rule out, and without them the band would be too narrow.
    /// </summary>
    private const double SmallStepChance = 0.6;

    private const double MinGradedVs = 2.8;

    private static readonly Normal SmallStep = new(0, 0.08);
    private static readonly Normal CrustLevel = new(3.6, 0.3);
    private static readonly Normal MantleLevel = new(4.45, 0.25);
    private static readonly Normal DeepLevel = new(4.6, 0.25);
    private static readonly Normal CrustKappa = new(1.76, 0.09);
    private static readonly Normal LogQFactor = new(0, 0.7);

    private readonly double _logDepthRange = Math.Log(1 + MaxDepthKm / DepthOffsetKm);

    /// <summary>Crust thins from 38 km on land to 10 km under the deep sea.</summary>
    private readonly Normal _usualMohoKm = new(Math.Max(10, 38 - 8 * WaterDepthKm), 12);

    public double InterfaceDensity(double depthKm) => 1 / ((depthKm + DepthOffsetKm) * _logDepthRange);

    public double DrawInterfaceKm(SeededRandom random) =>
        DepthOffsetKm * (Math.Exp(_logDepthRange * random.Uniform()) - 1);

    /// <summary>A crust of one layer on the mantle, at speeds that the prior finds likely.</summary>
    public TrialModel Start(double mohoKm, double kappa, double vs, SeededRandom random)
    {
        TrialModel model = new()
        {
            CrustLayers = 1,
            Kappa = Math.Clamp(kappa, 1.55, 2.1),
            CrustVs = Math.Clamp(vs, 2.8, 4.1),
            MantleVs = MantleLevel.Mean + random.Uniform(-1, 1) * MantleLevel.Sigma,
            DeepVs = DeepLevel.Mean + DeepLevel.Sigma,
        };
        model.Insert(0, new(Math.Clamp(mohoKm, MinMohoKm + 1, MaxDepthKm - 1), model.CrustVs, KappaOffset: 0));
        model.Insert(1, new(MaxDepthKm, model.MantleVs, KappaOffset: 0));
        return model;
    }

    /// <summary>Up to a constant that is the same for any number of layers. Minus infinity outside the prior.</summary>
    public double LogDensity(TrialModel model)
    {
        ReadOnlySpan<TrialLayer> layers = model.Layers;
        int crust = model.CrustLayers;
        bool hasMoho =
            crust > 0 && crust < layers.Length && model.MohoKm >= MinMohoKm && layers[crust].Vs > layers[crust - 1].Vs;
        bool hasLevels = model.CrustVs > 2 && model.MantleVs > 3;
        if (!hasMoho || !hasLevels || model.Kappa is < 1.5 or > 2.2 || model.DeepVs is < 4 or > 5.5)
            return double.NegativeInfinity;

        double density = MohoDensity(model.MohoKm);
        double exponent = CrustLevel.Exponent(model.CrustVs) + MantleLevel.Exponent(model.MantleVs);
        exponent += DeepLevel.Exponent(model.DeepVs) + CrustKappa.Exponent(model.Kappa) + model.Gain.LogPrior;
        exponent +=
            LogQFactor.Exponent(Math.Log(model.BasementQFactor)) + LogQFactor.Exponent(Math.Log(model.SedimentQFactor));
        double topKm = 0;
        int interfaces = 0;
        for (int i = 0; i < layers.Length; i++)
        {
            var (baseKm, vs, offset) = layers[i];
            if (baseKm <= topKm || Math.Abs(offset) > 4)
                return double.NegativeInfinity;
            density *= VsDensity(model, i) / Math.Sqrt(Math.Tau);
            double inMantleScale = vs * MantleLevel.Mean / model.MantleVs;
            exponent -= offset * offset / 2 + Misplacement(inMantleScale, isCrust: i < crust) * (baseKm - topKm);

            // The k interfaces besides the Moho can be put in order in k! ways.
            if (i != crust - 1 && i != layers.Length - 1)
                density *= ++interfaces * InterfaceOdds * InterfaceDensity(baseKm);
            topKm = baseKm;
        }

        return Math.Log(density) + exponent;
    }

    /// <summary>Mostly usual, lest a Moho that is too deep for the data to see be the simplest explanation.</summary>
    private double MohoDensity(double depthKm) =>
        double.Lerp(_usualMohoKm.Density(depthKm), 1 / MaxDepthKm, UnusualMohoChance);

    /// <summary>
    /// For each km of crust that is as fast as mantle, or the reverse. It ties the Moho to the speeds.
    /// </summary>
    private static double Misplacement(double vs, bool isCrust)
    {
        double beyond = Math.Max(0, isCrust ? vs - BorderVs : BorderVs - vs) / 0.2;
        return beyond * beyond / 15;
    }

    /// <summary>
    /// Speeds are judged as if the layer's level were the usual one. So the prior has no liking for fast models over
    /// slow ones that RFs cannot tell from them.
    /// </summary>
    private static double VsDensity(TrialModel model, int layer)
    {
        var (baseKm, vs, _) = model.Layers[layer];
        bool isCrust = layer < model.CrustLayers;
        if (vs < MinVs || vs > (isCrust ? MaxCrustVs : MaxMantleVs))
            return 0;

        double scale = isCrust ? CrustLevel.Mean / model.CrustVs : MantleLevel.Mean / model.MantleVs;
        double along = (model.TopKm(layer) + baseKm) / (2 * model.MohoKm);
        double density = isCrust ? InCrust(scale * vs, baseKm, along) : InMantle(scale * vs);
        double above = layer == 0 || layer == model.CrustLayers ? 0 : scale * model.Layers[layer - 1].Vs;
        if (above > MinGradedVs && density > 0)
            density = double.Lerp(density, SmallStep.Density(scale * vs - above), SmallStepChance);
        return scale * density;
    }

    /// <param name="along">From 0 at the crust's top to 1 at its base, between which Vs rises by a tenth.</param>
    private static double InCrust(double vs, double baseKm, double along)
    {
        Normal usual = new(CrustLevel.Mean * (0.95 + 0.1 * along), 0.22);
        double basement = double.Lerp(usual.Density(vs), Uniform(vs, 2.3, 4.5), OddChance);
        double sedimentChance = 0.8 * Math.Exp(-baseKm / SedimentDepthKm);
        return double.Lerp(basement, Uniform(vs, MinVs, MaxSedimentVs), sedimentChance);
    }

    private static double InMantle(double vs) =>
        vs < MinMantleVs
            ? 0
            : double.Lerp(new Normal(MantleLevel.Mean, 0.12).Density(vs), Uniform(vs, MinMantleVs, 5.1), OddChance);

    private static double Uniform(double value, double low, double high) =>
        value >= low && value <= high ? 1 / (high - low) : 0;

    private readonly record struct Normal(double Mean, double Sigma)
    {
        public double Exponent(double value) => -(value - Mean) * (value - Mean) / (2 * Sigma * Sigma);

        public double Density(double value) => Math.Exp(Exponent(value)) / (Sigma * Math.Sqrt(Math.Tau));
    }
}
