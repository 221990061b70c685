using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>The RFs that training and denoising both start from, and what those depend on.</summary>
internal static class BinnedInput
{
    public static IReadOnlyList<string> Reads { get; } =
    [
        "denoise.rfs",
        "denoise.min_bin_rfs",
        "bins.back_azimuth_deg",
        "bins.distance_deg",
        "events.earth_model",
        PhaseDefaults.Setting,
    ];

    public static IEnumerable<Step> Follows(MohoSettings settings) =>
        settings.Denoise.Rfs == DenoiseInput.Kept
            ? [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts]
            : [ComputeStage.Rfs];

    public static List<StoredRf> Of(StationResults station, MohoSettings settings, bool withSamples = true) =>
        Of(station.ReadRfs(withSamples), settings);

    /// <summary>The RFs that the settings select, in bins that are full enough.</summary>
    public static List<StoredRf> Of(IEnumerable<StoredRf> rfs, MohoSettings settings) =>
        [
            .. rfs.Where(rf => settings.Denoise.Rfs == DenoiseInput.All || rf.Keep)
                .GroupBy(rf => settings.Bins.BinOf(rf.Rf.Ray))
                .Where(bin => bin.Count() >= settings.Denoise.MinBinRfs)
                .SelectMany(bin => bin),
        ];

    /// <summary>
    /// Corrected for moveout, and without any RF that is not finite, since that would spread to every bin.
    /// </summary>
    public static List<BinGather> Gather(IEnumerable<StoredRf> rfs, BinSettings bins, EarthModel earth) =>
        BinGather.Of(rfs.Select(stored => stored.Rf).Where(IsFinite), bins, earth);

    private static bool IsFinite(ReceiverFunction rf)
    {
        float radial = TensorPrimitives.SumOfSquares<float>(rf.Radial.Samples);
        float transverse = TensorPrimitives.SumOfSquares<float>(rf.Transverse?.Samples);
        return float.IsFinite(radial + transverse);
    }
}
