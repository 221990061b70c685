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
        : base(file, device) =>
        (_network, _scales, _familiarity) = (
            Restored(() => new StackTransformer()),
            file.Get<ErrorScales>(ErrorScales.Section),
            Familiarity.From(file)
        );

    public override CrustEstimate Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, double vpErrorKmS)
    {
        PhaseStacks stacks = PhaseStacks.Of(rfs, settings.VpKmS);
        var (distribution, sedimentDelayS, token) = Read(stacks, settings);
        CrustEstimate estimate = distribution.Estimate(Method, rfs.Count, settings);
        double fromVp = VpExponent * estimate.Crust.ThicknessKm * vpErrorKmS / settings.VpKmS;
        return (
            estimate with
            {
                HErrorKm = double.Hypot(_scales.H * estimate.HErrorKm, fromVp),
                KappaError = _scales.Kappa * estimate.KappaError,
            }
        )
            .Flagged(CrustWarning.Sediment, sedimentDelayS > NotableDelayS)
            .Flagged(CrustWarning.UnlikeTraining, !_familiarity.Knows(stacks, token));
    }

    public StackReading Read(PhaseStacks stacks, HkSettings settings)
    {
        var (network, device) = (_network.Value, Start());
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        StackFeatures features = network.forward(new[] { StackImage.Of(stacks) }.ToTensor(device));
        float[] located = network.Locate(features).exp().ToFloats();
        long[] cells =
        [
            .. Enumerable
                .Range(0, located.Length)
                .Where(cell => located[cell] > LeastWeight)
                .DefaultIfEmpty()
                .Select(cell => (long)cell),
        ];
        DelayMixture mixture = network.Correct(features, tensor(cells, device: device).unsqueeze(0));
        float[] shares = mixture.LogWeight.exp().ToFloats(),
            ps = mixture.Ps.ToFloats(),
            ppps = mixture.PpPs.ToFloats();
        float[] slopes = mixture.Slope.ToFloats(),
            psDeviations = mixture.PsDeviation.ToFloats(),
            pppsDeviations = mixture.PpPsDeviation.ToFloats();

        List<CrustGaussian> parts = [];
        double sedimentDelayS = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            long cell = cells[i / DelayMixture.Components];
            double weight = located[cell] * shares[i],
                psS = DelayGrid.Cells[cell].Ps * DelayGrid.StepS + ps[i],
                pppsS = DelayGrid.Cells[cell].PpPs * DelayGrid.StepS + ppps[i];
            if (!(weight > LeastWeight && psS > 0 && pppsS > 1.5 * psS))
                continue;

            // The mixture's two independent deviations are carried to H and κ to first order.
            const double Small = 1e-3;
            var (timeS, kappa) = PhaseStacks.CrustOf(psS, pppsS);
            (double HKm, double Kappa) Change(double inPs, double inPpPs) =>
                PhaseStacks.CrustOf(psS + Small * inPs, pppsS + Small * inPpPs) is var moved
                    ? ((moved.VerticalTimeS - timeS) * settings.VpKmS / Small, (moved.Kappa - kappa) / Small)
                    : default;
            var (a, b) = (Change(psDeviations[i], slopes[i] * psDeviations[i]), Change(0, pppsDeviations[i]));
            parts.Add(
                new(
                    weight,
                    timeS * settings.VpKmS,
                    kappa,
                    a.HKm * a.HKm + b.HKm * b.HKm,
                    a.Kappa * a.Kappa + b.Kappa * b.Kappa,
                    a.HKm * a.Kappa + b.HKm * b.Kappa
                )
            );
            sedimentDelayS -= weight * ps[i];
        }

        return new(CrustDistribution.Of(parts, settings), sedimentDelayS, features.Station.ToFloats());
    }
}
