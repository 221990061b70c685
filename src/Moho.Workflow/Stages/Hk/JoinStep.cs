using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;

namespace Moho.Workflow.Stages.Hk;

/// <summary>
/// Lets the stations help each other. A station's part is all its estimates, with hk-array among them. It reads no RF
/// and runs no network.
/// </summary>
internal sealed class JoinStep() : ArrayStep("hk-array")
{
    public override bool HasStationParts => true;

    public override IEnumerable<string> Reads(MohoSettings settings) => ["hk"];

    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs, HkStage.OwnEstimates];

    protected override ArrayResult Make(StepWork work)
    {
        static (StationId Station, (Position, OwnCrust) Placed)? Read(StationResults station) =>
            station.Read(HkStage.OwnEstimates) is { Evidence: not null } own
                ? (station.Station, (station.Position ?? default, own))
                : null;

        var stations = work
            .Results.Stream(work.Run, Read)
            .OfType<(StationId Station, (Position, OwnCrust) Placed)>()
            .ToList();
        List<CrustEstimate>[] joined = CrustEstimator.Join(
            stations.ConvertAll(station => station.Placed),
            work.Settings.Hk
        );
        return new() { Parts = stations.Zip(joined, (station, estimates) => (station.Station, (object)estimates)) };
    }
}
