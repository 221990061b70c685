using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Joining;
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
internal sealed class EstimateStep() : StationStep<OwnCrust>("hk")
{
    public override int Version => 2;

    public override bool UsesNetworks => true;

    public override string StatusColumn => "estimated";

    public override IEnumerable<string> Reads(MohoSettings settings) => ["hk", "crust", "run"];

    public override IEnumerable<Step> Follows(MohoSettings settings)
    {
        Step[] selectedRfs = [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts];
        return settings.Crust.Input == CrustInput.Virtual ? [.. selectedRfs, DenoiseStage.Bins] : selectedRfs;
    }

    protected override void Make(StationWork<OwnCrust> work)
    {
        CrustSettings crust = work.Settings.Crust;
        using CrustModel? model = crust.UsesNetwork
            ? ModelCatalogue.LoadCrust(crust.Model, work.Survey, work.Device)
            : null;
        CrustEstimator estimator = new(crust, model);
        work.EachStation("Estimating H and kappa", station => Estimate(station, estimator, work.Settings));
    }

    private static OwnCrust Estimate(StationResults station, CrustEstimator estimator, MohoSettings settings)
    {
        OwnCrust From(IReadOnlyList<ReceiverFunction> rfs)
        {
            SeededRandom random = new SeededRandom(settings.Run.Seed).Split(station.Station.ToString());
            return estimator.Estimate(
                rfs,
                settings.HkFor(station.Station),
                random,
                station.ElevationPrior(settings.Crust)
            );
        }

        List<StoredRf> usable = HkResults.Usable(station.ReadRfs());
        if (usable.Count == 0)
            return new([]);
        OwnCrust ofKept = From([.. usable.Select(stored => stored.Sharpest)]);
        IEnumerable<CrustEstimate> estimates = ofKept.Estimates;

        // Virtual RFs share their information, so they agree with each other far better than they know the crust. For
        // the same reason they give no evidence to the neighbours.
        ReceiverFunction[]? virtualRfs = station.ReadVirtualInput(settings.Crust);
        if (virtualRfs is not null)
        {
            estimates = From(virtualRfs)
                .Estimates.Zip(estimates, (ofVirtual, kept) =>
                    ofVirtual.NoSurerThan(kept).Flagged(CrustWarning.VirtualRfs)
                );
        }

        bool areRejected = !usable[0].Keep;
        return new(
            [.. estimates.Select(estimate => estimate.Flagged(CrustWarning.RejectedRfs, areRejected))],
            virtualRfs is null && settings.Crust.JoinsStations ? ofKept.Evidence : null
        )
        {
            Earthquakes = ArrayStation.Identify(usable.Select(stored => stored.Event)),
        };
    }
}
