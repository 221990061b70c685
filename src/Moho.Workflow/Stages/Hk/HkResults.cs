using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Hk;

/// <summary>Reads a station's estimates of the crust, and the RFs that they come from.</summary>
internal static class HkResults
{
    /// <summary>The recommendation, and then each method's. Empty unless they hold.</summary>
    public static List<CrustEstimate> ReadEstimates(this StationResults station) =>
        station.Read(HkStage.Estimates) ?? [];

    public static CrustEstimate? ReadBestEstimate(this StationResults station) =>
        station.ReadEstimates().Find(estimate => estimate.Method == CrustEstimate.Best);

    /// <summary>The virtual RFs if the settings ask for them and there are any, and otherwise the usable RFs.</summary>
    public static ReceiverFunction[] ReadCrustInput(this StationResults station, CrustSettings settings) =>
        station.ReadVirtualInput(settings) ?? [.. Usable(station.ReadRfs()).Select(stored => stored.Rf)];

    /// <summary>Null unless the settings ask for virtual RFs and the station has some.</summary>
    public static ReceiverFunction[]? ReadVirtualInput(this StationResults station, CrustSettings settings)
    {
        if (settings.Input != CrustInput.Virtual)
            return null;
        List<BinnedRf> bins = station.ReadBins(BinKind.Virtual);
        return bins.Count == 0 ? null : [.. bins.Select(bin => bin.Rf)];
    }

    /// <summary>
    /// The kept RFs. Where quality control kept none, the better half of those that no person rejected, so that the
    /// station still gets a flagged estimate.
    /// </summary>
    public static List<StoredRf> Usable(IReadOnlyList<StoredRf> rfs)
    {
        if (rfs.Any(rf => rf.Keep))
            return [.. rfs.Where(rf => rf.Keep)];
        IEnumerable<StoredRf> rejectedByModel = rfs.Where(rf => rf.Label is null && rf.Verdict is not null);
        return [.. rejectedByModel.OrderByDescending(rf => rf.Verdict!.Quality).Take((rfs.Count + 1) / 2)];
    }
}
