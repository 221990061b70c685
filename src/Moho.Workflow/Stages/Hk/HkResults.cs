using Moho.Seismology.Anisotropy;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Anisotropy;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Hk;

/// <summary>Reads a station's estimates of the crust, and the RFs that they come from.</summary>
internal static class HkResults
{
    /// <summary>
    /// The recommendation, and then each method's. Empty unless they hold. A step that reads them follows
    /// <see cref="HkStage.Estimates"/>.
    /// </summary>
    public static List<CrustEstimate> ReadEstimates(this StationResults station)
    {
        List<CrustEstimate> level = station.ReadLevelEstimates();
        StationAnisotropy? fitted = station.Read(AnisotropyStage.Fits, withSamples: false);
        if (level.Count == 0 || fitted?.WithDip(level[0]) is not { } dipping)
            return level;
        return [dipping with { Method = CrustEstimate.Best }, .. level.Skip(1), dipping];
    }

    /// <summary>
    /// Those of <c>moho hk</c>, which take the Moho as level. They are the station's own until the stations have been
    /// joined as they are now.
    /// </summary>
    public static List<CrustEstimate> ReadLevelEstimates(this StationResults station) =>
        station.ReadPart<List<CrustEstimate>>(HkStage.JointEstimates)
        ?? station.Read(HkStage.OwnEstimates, withSamples: false)?.Estimates
        ?? [];

    /// <summary>Null where the elevation says nothing, or the settings do not want it.</summary>
    public static ElevationPrior? ElevationPrior(this StationResults station, CrustSettings settings) =>
        settings.UseElevation && station.Site is { } site
            ? Seismology.Stacking.ElevationPrior.For(site.ElevationM, site.Position.Latitude)
            : null;

    public static CrustEstimate? ReadBestEstimate(this StationResults station) =>
        station.ReadEstimates().Find(estimate => estimate.Method == CrustEstimate.Best);

    /// <summary>The virtual RFs if the settings ask for them and there are any, and otherwise the usable RFs.</summary>
    public static ReceiverFunction[] ReadCrustInput(this StationResults station, CrustSettings settings) =>
        station.ReadVirtualInput(settings) ?? [.. Usable(station.ReadRfs()).Select(stored => stored.Sharpest)];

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
