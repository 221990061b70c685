using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>Factors on the spread of the network's distribution, fitted on the validation stations.</summary>
internal sealed record ErrorScales(double H, double Kappa)
{
    public const string Section = "calibration";
}

/// <summary>All that the network makes of one station's stacks.</summary>
/// <param name="Distribution">For the given Vp.</param>
/// <param name="Token">The class token, by which <see cref="Familiarity"/> judges the input.</param>
internal sealed record StackReading(CrustDistribution Distribution, CoverByThickness Cover, float[] Token);

/// <summary>A trained <see cref="StackTransformer"/>.</summary>
internal sealed class StackModel : CrustModel
{
    /// <summary>Less likely cells, and parts of their mixtures, are left out.</summary>
    private const double LeastWeight = 2e-6;

    /// <summary>Stations are joined on a grid this many times coarser than their own.</summary>
    private const int EvidenceThinning = 2;

    /// <summary>d ln H / d ln Vp for given delays: 1/cos² of P's angle.</summary>
    private const double VpExponent = 1 / (1 - PhaseStacks.ReferenceSine * PhaseStacks.ReferenceSine);

    private readonly Lazy<StackTransformer> _network;
    private readonly ErrorScales _scales;
    private readonly Familiarity _familiarity;
    private readonly TrainingPrior _prior;

    public StackModel(ModelFile file, ComputeDevice device)
        : base(file, device)
    {
        DelayRange range = file.Find<DelayRange>(DelayRange.Section) ?? DelayRange.OnLand;
        var depth = StackDepth.Of(file);
        _network = Restored(() => new StackTransformer(range, depth));
        _scales = file.Get<ErrorScales>(ErrorScales.Section);
        _familiarity = Familiarity.From(file);
        _prior = file.Find<TrainingPrior>(TrainingPrior.Section) ?? TrainingPrior.OnLand;
    }

    public override CrustEstimate Estimate(
        IReadOnlyList<ReceiverFunction> rfs,
        HkSettings settings,
        double vpErrorKmS
    ) => Assess(rfs, settings, vpErrorKmS, elevation: null).Estimate;

    public override NetworkEstimate Assess(
        IReadOnlyList<ReceiverFunction> rfs,
        HkSettings settings,
        double vpErrorKmS,
        ElevationPrior? elevation
    )
    {
        PhaseStacks stacks = PhaseStacks.Of(rfs, settings.VpKmS);
        var (distribution, cover, token) = Read(stacks, settings, elevation);
        ErrorRule errors = new(_scales.H, _scales.Kappa, VpShare: VpExponent * vpErrorKmS / settings.VpKmS);
        CrustEstimate estimate = cover
            .AddTo(errors.Apply(distribution.Estimate(Method, rfs.Count, settings)))
            .Flagged(CrustWarning.UnlikeTraining, !_familiarity.Knows(stacks, token));

        HkSurface coarse = distribution.Probability.Thinned(EvidenceThinning, EvidenceThinning);
        return new(
            estimate,
            new(coarse, GridPrior.Of(coarse, hKm => PriorOf(hKm, settings, elevation), _prior.OfKappa), cover, errors)
        );
    }

    /// <param name="elevation">Takes the place of the training's prior of H.</param>
    public StackReading Read(PhaseStacks stacks, HkSettings settings, ElevationPrior? elevation = null)
    {
        StackTransformer network = _network.Value;
        Device device = StartTorch();
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        StackFeatures features = network.forward(new[] { StackImage.Of(stacks) }.ToTensor(device));
        float[] probabilities = network.Locate(features).exp().ToFloats();
        long[] cells = LikelyCells(probabilities);
        DelayMixture mixture = network.Correct(features, tensor(cells, device: device).unsqueeze(0));
        DelayGaussian[] corrections = mixture.ToGaussians();

        List<CrustGaussian> parts = [];
        List<(double, double, CoverDelays)> covers = [];
        for (int i = 0; i < corrections.Length; i++)
        {
            DelayGaussian correction = corrections[i];
            long cell = cells[i / DelayMixture.Components];
            double weight = probabilities[cell] * correction.Share;
            double psS = network.Grid.Cells[cell].PsS + correction.Ps;
            double pppsS = network.Grid.Cells[cell].PpPsS + correction.PpPs;
            bool isPossibleCrust = psS > 0 && pppsS > 1.5 * psS;
            if (weight > LeastWeight && isPossibleCrust)
            {
                parts.Add(ToCrust(weight, (psS, pppsS), correction, settings.VpKmS));
                covers.Add((weight, parts[^1].HKm, new(-correction.Ps, -correction.PpPs)));
            }
        }

        CrustDistribution distribution = CrustDistribution
            .Of(parts, settings)
            .Reweighted(hKm => PriorOf(hKm, settings, elevation) / _prior.OfThickness(hKm, settings.VpKmS));
        GridAxis coverAxis = distribution.Probability.Thickness.Thinned(2 * EvidenceThinning);
        return new(distribution, CoverByThickness.Of(covers, coverAxis), features.Station.ToFloats());
    }

    private double PriorOf(double hKm, HkSettings settings, ElevationPrior? elevation) =>
        elevation?.Density(hKm) ?? ElevationPrior.ShareOnLand(hKm) * _prior.OfThickness(hKm, settings.VpKmS);

    /// <summary>Never none, since the network cannot be asked about no cell.</summary>
    private static long[] LikelyCells(float[] probabilities)
    {
        List<long> cells = [];
        for (int cell = 0; cell < probabilities.Length; cell++)
        {
            if (probabilities[cell] > LeastWeight)
                cells.Add(cell);
        }

        return cells.Count > 0 ? [.. cells] : [0];
    }

    /// <summary>Carries a Gaussian over the delays to one over H and κ, to first order.</summary>
    private static CrustGaussian ToCrust(
        double weight,
        (double PsS, double PpPsS) mean,
        DelayGaussian spread,
        double vpKmS
    )
    {
        var centre = PhaseStacks.CrustOf(mean.PsS, mean.PpPsS);

        // The component has two independent deviations: that of Ps, which PpPs follows, and that of PpPs alone.
        var withPs = Change(spread.PsDeviation, spread.Slope * spread.PsDeviation);
        var withPpPs = Change(0, spread.PpPsDeviation);
        double hVariance = withPs.HKm * withPs.HKm + withPpPs.HKm * withPpPs.HKm;
        double kappaVariance = withPs.Kappa * withPs.Kappa + withPpPs.Kappa * withPpPs.Kappa;
        double covariance = withPs.HKm * withPs.Kappa + withPpPs.HKm * withPpPs.Kappa;
        return new(weight, centre.VerticalTimeS * vpKmS, centre.Kappa, hVariance, kappaVariance, covariance);

        (double HKm, double Kappa) Change(double inPsS, double inPpPsS)
        {
            const double Step = 1e-3;
            var moved = PhaseStacks.CrustOf(mean.PsS + Step * inPsS, mean.PpPsS + Step * inPpPsS);
            return ((moved.VerticalTimeS - centre.VerticalTimeS) * vpKmS / Step, (moved.Kappa - centre.Kappa) / Step);
        }
    }
}
