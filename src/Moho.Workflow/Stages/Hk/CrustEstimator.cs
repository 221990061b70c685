using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Hk;

/// <summary>Runs the chosen methods on one station's RFs, for <c>moho hk</c> and for its evaluation alike.</summary>
/// <param name="model">Null leaves out the network.</param>
internal sealed class CrustEstimator(CrustSettings settings, CrustModel? model)
{
    public OwnCrust Estimate(
        IReadOnlyList<ReceiverFunction> rfs,
        HkSettings hk,
        SeededRandom random,
        ElevationPrior? elevation = null
    )
    {
        CrustEstimate[] classical = Classical(rfs, hk, random);
        NetworkEstimate? network = model?.Assess(rfs, hk, settings.VpErrorKmS, elevation);
        CrustEstimate best = BestEstimate.Of(network?.Estimate, classical);
        return network is null
            ? new([best, .. classical])
            : new([best, network.Estimate, .. classical], network.Evidence);
    }

    /// <summary>Each station's estimates, with those that the stations give together.</summary>
    public static List<CrustEstimate>[] Join(IReadOnlyList<(Position Position, OwnCrust Own)> stations, HkSettings hk)
    {
        ArrayStation?[] inArray = [.. stations.Select(station => station.Own.InArrayAt(station.Position))];
        Queue<CrustEstimate?> joint = new(ArrayEstimate.Of([.. inArray.OfType<ArrayStation>()], hk));
        return
        [
            .. stations.Select(
                (station, i) => inArray[i] is null ? station.Own.Estimates : station.Own.Joined(joint.Dequeue())
            ),
        ];
    }

    private CrustEstimate[] Classical(IReadOnlyList<ReceiverFunction> given, HkSettings range, SeededRandom random)
    {
        if (settings.Methods.All(method => method is CrustModel.Method or ArrayEstimate.Method))
            return [];

        // Every classical method starts from the plain stacks.
        var (rfs, hk) = StackSearch.For(given, range);
        HkAnalysis stacks = HkAnalysis.Of(rfs, hk, random);
        CrustEstimate? By(string method) =>
            method switch
            {
                HkStack.Linear => stacks.Linear,
                HkStack.PhaseWeighted => stacks.PhaseWeighted,
                SedimentStack.Method => SedimentStack.Estimate(
                    rfs,
                    stacks.Linear,
                    hk,
                    settings.SedimentVpKmS,
                    random.Split(method)
                ),
                HarmonicStack.Method => HarmonicStack.Estimate(rfs, stacks.Linear, hk, random.Split(method)),
                _ => null,
            };

        return [.. CrustSettings.AllMethods.Where(settings.Methods.Contains).Select(By).OfType<CrustEstimate>()];
    }
}
