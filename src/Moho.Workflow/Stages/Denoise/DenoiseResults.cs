using Moho.Learning.Denoising;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>Reads what denoising stored at a station. Where that does not hold, the lists are empty.</summary>
internal static class DenoiseResults
{
    /// <summary>In order of back-azimuth, then distance.</summary>
    public static List<BinnedRf> ReadBins(this StationResults station, BinKind kind, bool withSamples = true) =>
        station.Read(DenoiseStage.Bins, withSamples)?.Of(kind) ?? [];

    public static NeighbourChecks? ReadNeighbourChecks(this StationResults station) =>
        station.ReadPart<NeighbourChecks>(DenoiseStage.Neighbours);

    /// <summary>The station's own and those against its neighbour, in order of kind and component.</summary>
    public static List<DenoiseCheck> ReadDenoiseChecks(this StationResults station)
    {
        IEnumerable<DenoiseCheck> own = station.Read(DenoiseStage.Bins, withSamples: false)?.Checks ?? [];
        return
        [
            .. own.Concat(station.ReadNeighbourChecks()?.Checks ?? []).OrderBy(check => (check.Kind, check.Component)),
        ];
    }
}
