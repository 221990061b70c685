using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Hk;

/// <summary>Runs the chosen methods on one station's RFs, for <c>moho hk</c> and for its evaluation alike.</summary>
/// <param name="model">Null leaves out the network.</param>
internal sealed class CrustEstimator(CrustSettings settings, CrustModel? model)
{
    /// <summary>The recommendation, and then each method's estimate.</summary>
    public CrustEstimate[] Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings hk, SeededRandom random)
    {
        CrustEstimate[] classical = Classical(rfs, hk, random);
        CrustEstimate? network = model?.Estimate(rfs, hk, settings.VpErrorKmS);
        CrustEstimate best = BestEstimate.Of(network, classical);
        return network is null ? [best, .. classical] : [best, network, .. classical];
    }

    private CrustEstimate[] Classical(IReadOnlyList<ReceiverFunction> rfs, HkSettings hk, SeededRandom random)
    {
        // Every classical method starts from the plain stacks.
        Lazy<HkAnalysis> stacks = new(() => HkAnalysis.Of(rfs, hk, random));
        CrustEstimate? By(string method) =>
            method switch
            {
                HkStack.Linear => stacks.Value.Linear,
                HkStack.PhaseWeighted => stacks.Value.PhaseWeighted,
                SedimentStack.Method => SedimentStack.Estimate(
                    rfs,
                    stacks.Value.Linear,
                    hk,
                    settings.SedimentVpKmS,
                    random.Split(method)
                ),
                HarmonicStack.Method => HarmonicStack.Estimate(rfs, stacks.Value.Linear, hk, random.Split(method)),
                _ => null,
            };

        return [.. CrustSettings.AllMethods.Where(settings.Methods.Contains).Select(By).OfType<CrustEstimate>()];
    }
}
