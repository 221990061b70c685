using Moho.Learning.Denoising;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>How a station's bins agree with those of the nearest other.</summary>
internal sealed record NeighbourChecks(StationId Neighbour, IReadOnlyList<DenoiseCheck> Checks);

/// <summary>Checks each station's virtual RFs against its nearest neighbour's. It runs no network.</summary>
internal sealed class NeighbourStep() : ArrayStep("neighbours")
{
    public override bool HasStationParts => true;

    public override IEnumerable<string> Reads(MohoSettings settings) => ["denoise.neighbour_km"];

    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs, DenoiseStage.Bins];

    protected override ArrayResult Make(StepWork work)
    {
        List<PlacedStation> denoised = [.. work.Results.Stream(work.Run, PlacedIfDenoised).OfType<PlacedStation>()];

        (StationId, object)? Check(StationResults station)
        {
            if (PlacedIfDenoised(station) is not { } own)
                return null;
            if (Nearest(own, denoised, work.Settings.Denoise.NeighbourKm) is not { } nearest)
                return null;
            using StationResults neighbour = work.Results.Open(nearest.Station);
            DenoiseCheck[] checks = [.. SanityChecks.Neighbour(BinsOf(station), BinsOf(neighbour))];
            return (station.Station, new NeighbourChecks(nearest.Station, checks));
        }

        StationId[] stations = [.. denoised.Select(placed => placed.Station)];
        var parts = work.Results.EachStation("Comparing neighbours", work.Run, Check, stations);
        return new() { Parts = parts.OfType<(StationId, object)>() };
    }

    private static PlacedStation? PlacedIfDenoised(StationResults station)
    {
        bool isDenoised = station.ReadBins(BinKind.Virtual, withSamples: false).Count > 0;
        return isDenoised && station.Position is { IsValid: true } position ? new(station.Station, position) : null;
    }

    private static PlacedStation? Nearest(PlacedStation own, List<PlacedStation> all, double withinKm)
    {
        double KmTo(PlacedStation other) => own.Position.DistanceKmTo(other.Position);
        PlacedStation? nearest = all.Where(other => other.Station != own.Station).MinBy(KmTo);
        return nearest is not null && KmTo(nearest) <= withinKm ? nearest : null;
    }

    private static DenoisedBins BinsOf(StationResults station) =>
        new(station.ReadBins(BinKind.Virtual), station.ReadBins(BinKind.LinearStack));

    private sealed record PlacedStation(StationId Station, Position Position);
}
