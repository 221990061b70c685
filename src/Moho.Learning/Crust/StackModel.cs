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
/// <param name="SedimentDelayS">How much later than without sediment the network expects Ps.</param>
/// <param name="Token">The class token, by which <see cref="Familiarity"/> judges the input.</param>
internal sealed record StackReading(CrustDistribution Distribution, double SedimentDelayS, float[] Token);

/// <summary>A trained <see cref="StackTransformer"/>.</summary>
internal sealed class StackModel : CrustModel
{
    /// <summary>Less likely cells, and parts of their mixtures, are left out.</summary>
    private const double LeastWeight = 2e-6;

    /// <summary>About what 400 m of soft sediment gives.</summary>
    private const double NotableDelayS = 0.25;

    /// <summary>d ln H / d ln Vp for given delays: 1/cos² of P's angle.</summary>
    private const double VpExponent = 1 / (1 - PhaseStacks.ReferenceSine * PhaseStacks.ReferenceSine);

    private readonly Lazy<StackTransformer> _network;
    private readonly ErrorScales _scales;
    private readonly Familiarity _familiarity;

    public StackModel(ModelFile file, ComputeDevice device)
        : base(file, device)
    {
        _network = Restored(() => new StackTransformer());
        _scales = file.Get<ErrorScales>(ErrorScales.Section);
        _familiarity = Familiarity.From(file);
    }

    public override CrustEstimate Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, double vpErrorKmS)
    {
        PhaseStacks stacks = PhaseStacks.Of(rfs, settings.VpKmS);
        StackReading reading = Read(stacks, settings);
        CrustEstimate raw = reading.Distribution.Estimate(Method, rfs.Count, settings);
        double errorFromVpKm = VpExponent * raw.Crust.ThicknessKm * vpErrorKmS / settings.VpKmS;
        CrustEstimate calibrated = raw with
        {
            HErrorKm = double.Hypot(_scales.H * raw.HErrorKm, errorFromVpKm),
            KappaError = _scales.Kappa * raw.KappaError,
        };
        return calibrated
            .Flagged(CrustWarning.Sediment, reading.SedimentDelayS > NotableDelayS)
            .Flagged(CrustWarning.UnlikeTraining, !_familiarity.Knows(stacks, reading.Token));
    }

    public StackReading Read(PhaseStacks stacks, HkSettings settings)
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
        double sedimentDelayS = 0;
        for (int i = 0; i < corrections.Length; i++)
        {
            DelayGaussian correction = corrections[i];
            long cell = cells[i / DelayMixture.Components];
            double weight = probabilities[cell] * correction.Share;
            double psS = DelayGrid.Cells[cell].PsS + correction.Ps;
            double pppsS = DelayGrid.Cells[cell].PpPsS + correction.PpPs;
            bool isPossibleCrust = psS > 0 && pppsS > 1.5 * psS;
            if (weight > LeastWeight && isPossibleCrust)
            {
                parts.Add(ToCrust(weight, (psS, pppsS), correction, settings.VpKmS));
                sedimentDelayS -= weight * correction.Ps;
            }
        }

        return new(CrustDistribution.Of(parts, settings), sedimentDelayS, features.Station.ToFloats());
    }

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
