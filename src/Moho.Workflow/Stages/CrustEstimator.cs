using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <summary>Runs the chosen methods on one station's RFs, for <c>moho hk</c> and for its evaluation alike.</summary>
/// <param name="model">Null leaves out the network.</param>
internal sealed class CrustEstimator(CrustSettings settings, CrustModel? model)
{
    /// <summary>The shipped model, a file, or one in the survey's folder of models. libtorch is not loaded yet.</summary>
    public static CrustModel Load(string name, Survey? survey, ComputeDevice device)
    {
        if (name == CrustSettings.DefaultModel)
            return CrustModel.Shipped(device);
        return Survey.FindModel(name, survey) is { } path
            ? CrustModel.Of(ModelFile.Read(path, CrustModel.Task), device)
            : throw new UsageException(
                $"There is no H-kappa model '{name}'. Give {CrustSettings.DefaultModel}, or the path of a file from moho train hk."
            );
    }

    /// <summary>The recommendation, and then each method's estimate.</summary>
    public CrustEstimate[] Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings hk, SeededRandom random)
    {
        Lazy<HkAnalysis> stacks = new(() => HkAnalysis.Of(rfs, hk, random));
        CrustEstimate? Classical(string method) =>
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

        CrustEstimate[] classical =
        [
            .. CrustSettings.AllMethods.Where(settings.Methods.Contains).Select(Classical).OfType<CrustEstimate>(),
        ];
        return model?.Estimate(rfs, hk, settings.VpErrorKmS) is { } network
            ? [BestEstimate.Of(network, classical), network, .. classical]
            : [BestEstimate.Of(null, classical), .. classical];
    }
}
