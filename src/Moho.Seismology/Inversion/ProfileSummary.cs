using Moho.Seismology.Stacking;

namespace Moho.Seismology.Inversion;

/// <summary>From the models that the chains kept to the profile, its fits and its warnings.</summary>
internal sealed class ProfileSummary(Posterior posterior, SlownessStacks? stacks, ProfileSample[] samples)
{
    public const double MaxRHat = 1.1;

    private const int MinRfs = 5;
    private const double PoorMisfit = 3;

    /// <summary>So many models give the bands of the predicted data.</summary>
    private const int Predictions = 200;

    private readonly ProfileSample[] _few =
    [
        .. samples.Where((_, i) => i % Math.Max(1, samples.Length / Predictions) == 0),
    ];

    public ShearProfile On(GridAxis depthsKm, SamplingRecord sampling)
    {
        PosteriorBand vs = PosteriorBand.Of([.. samples.Select(sample => sample.Vs)]);
        float[] vp = PosteriorBand.Of([.. samples.Select(sample => sample.Vp)]).Median;
        ShearProfile profile = new(depthsKm, vs, vp, InterfaceProbability(depthsKm))
        {
            MohoKm = Of(model => posterior.Site.IceKm + model.MohoKm),
            CrustVs = Of(MeanCrustVs),
            Kappa = Of(model => model.Kappa),
            LayerCount = (int)Of(model => model.Count).Median,
            Site = posterior.Site,
            Sampling = sampling,
            Rfs = stacks is null ? null : FitTo(stacks),
            Curves =
            [
                .. posterior.Waves.SelectMany((wave, index) => wave.Curves.Select((_, curve) => FitTo(index, curve))),
            ],
        };
        return profile with { Warnings = WarningsOf(profile) };
    }

    private static double MeanCrustVs(TrialModel model) =>
        model.MohoKm / Enumerable.Range(0, model.CrustLayers).Sum(i => model.ThicknessKm(i) / model.Layers[i].Vs);

    private static ProfileWarning WarningsOf(ShearProfile profile)
    {
        ProfileWarning warnings = ProfileWarning.None;
        if (profile.Sampling.RHat > MaxRHat)
            warnings |= ProfileWarning.NotConverged;
        if (profile.Curves.Length == 0)
            warnings |= ProfileWarning.NoDispersion;
        if (profile.Rfs is null)
            warnings |= ProfileWarning.NoRfs;
        else if (profile.RfCount < MinRfs)
            warnings |= ProfileWarning.FewRfs;
        if (profile.Rfs?.Misfit > PoorMisfit || profile.Curves.Any(curve => curve.Misfit > PoorMisfit))
            warnings |= ProfileWarning.PoorFit;
        return warnings;
    }

    private PosteriorValue Of(Func<TrialModel, double> quantity) =>
        PosteriorValue.Of(samples.Select(sample => quantity(sample.Model)));

    private float[] InterfaceProbability(GridAxis depthsKm)
    {
        double iceKm = posterior.Site.IceKm;
        int[] counts = new int[depthsKm.Count];
        foreach (TrialModel model in samples.Select(sample => sample.Model))
        {
            var topsKm = Enumerable.Range(0, model.Count).Select(layer => iceKm + model.TopKm(layer));
            foreach (int cell in topsKm.Where(topKm => topKm > 0).Select(depthsKm.Nearest).Distinct())
                counts[cell]++;
        }

        return [.. counts.Select(count => (float)count / samples.Length)];
    }

    private RfFit FitTo(SlownessStacks observed)
    {
        double[][][] predicted = [.. _few.Select(sample => posterior.PredictRfs(sample.Model))];
        StackFit Fit(SlownessStack stack, int index) =>
            new(
                stack.SlownessSPerKm,
                stack.RfCount,
                Array.ConvertAll(stack.Samples, value => (float)value),
                PosteriorBand.Of(predicted.Select(rfs => rfs[index]))
            );
        double misfit = PosteriorValue.Of(samples.Select(sample => sample.RfMisfit ?? 0)).Median;
        return new(observed.TimesS, [.. observed.Stacks.Select(Fit)], misfit, Of(model => model.Gain.Level).Median);
    }

    private CurveFit FitTo(int wave, int curve)
    {
        DispersionLikelihood likelihood = posterior.Waves[wave];
        MeasuredCurve measured = likelihood.Curves[curve];
        double chiSquared = PosteriorValue
            .Of(_few.Select(sample => likelihood.ChiSquared(curve, sample.Roots[wave])))
            .Median;
        PosteriorBand predicted = PosteriorBand.Of(
            _few.Select(sample => likelihood.Velocities(curve, sample.Roots[wave]))
        );
        return new(measured, predicted, Math.Sqrt(chiSquared / measured.PeriodsS.Length));
    }
}
