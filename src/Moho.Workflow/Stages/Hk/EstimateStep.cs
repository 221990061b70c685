using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Hk;

/// <summary>Estimates each station's crust from its own RFs.</summary>
internal sealed class EstimateStep() : StationStep<List<CrustEstimate>>("hk")
{
    public override bool UsesNetworks => true;

    public override string StatusColumn => "estimated";

    public override IEnumerable<string> Reads(MohoSettings settings) => ["hk", "crust", "run"];

    public override IEnumerable<Step> Follows(MohoSettings settings)
    {
        Step[] selectedRfs = [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts];
        return settings.Crust.Input == CrustInput.Virtual ? [.. selectedRfs, DenoiseStage.Bins] : selectedRfs;
    }

    protected override void Make(StationWork<List<CrustEstimate>> work)
    {
        CrustSettings crust = work.Settings.Crust;
        using CrustModel? model = crust.UsesNetwork
            ? ModelCatalogue.LoadCrust(crust.Model, work.Survey, work.Device)
            : null;
        CrustEstimator estimator = new(crust, model);
        work.EachStation("Estimating H and kappa", station => Estimate(station, estimator, work.Settings));
    }

    private static List<CrustEstimate> Estimate(StationResults station, CrustEstimator estimator, MohoSettings settings)
    {
        CrustEstimate[] From(IReadOnlyList<ReceiverFunction> rfs)
        {
            SeededRandom random = new SeededRandom(settings.Run.Seed).Split(station.Station.ToString());
            return estimator.Estimate(rfs, settings.HkFor(station.Station), random);
        }

        List<StoredRf> usable = HkResults.Usable(station.ReadRfs());
        if (usable.Count == 0)
            return [];
        IEnumerable<CrustEstimate> estimates = From([.. usable.Select(stored => stored.Rf)]);

        // Virtual RFs share their information, so they agree with each other far better than they know the crust.
        if (station.ReadVirtualInput(settings.Crust) is { } virtualRfs)
        {
            estimates = From(virtualRfs)
                .Zip(estimates, (ofVirtual, ofKept) => ofVirtual.NoSurerThan(ofKept).Flagged(CrustWarning.VirtualRfs));
        }

        bool areRejected = !usable[0].Keep;
        return [.. estimates.Select(estimate => estimate.Flagged(CrustWarning.RejectedRfs, areRejected))];
    }
}
