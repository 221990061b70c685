using Moho.Formats;
using Moho.Learning.Denoising;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Migration;

/// <summary>
/// The fingerprints that the first release would give a station's results under these settings. They must stay as that
/// release made them, so its keys and its shipped models' checksums are written out. Each is null if it needs a model
/// whose file cannot be read.
/// </summary>
internal sealed class FirstFormatFingerprints(Survey survey, MohoSettings settings, StationId station)
{
    private const string QualityChecksum = "3648e4ce10ae069d99915cccb3c4de3fcf6625fc5070b644b878541ad148d8fc";

    /// <summary>The released weights, and earlier ones that also made surveys of this format.</summary>
    private static readonly string[] CrustChecksums =
    [
        "82d0123659e5dc55c86ab3631d97b675e5fbf5fca22075f6294362f29d230483",
        "6cc58a5baf8773946601152a9d63a5d2dd358424b434a45423c1a52a164160f6",
    ];

    private static readonly Dictionary<string, string> KeysBySection = new()
    {
        ["records"] =
            "before_s after_s min_after_s low_hz high_hz corners sample_rate_hz rotation surface_vp_km_s sensors",
        ["deconvolution"] =
            "method gaussian max_spikes min_improvement_percent water_level tapers time_bandwidth taper_length_s",
        ["quality"] = "model threshold",
        ["rules"] =
            "min_snr min_fit_percent max_rms max_peak max_peak_delay_s cluster_radius cluster_size "
            + "min_correlation correlated_share",
        ["hk"] =
            "vp_km_s weights min_h_km max_h_km h_step_km min_kappa max_kappa kappa_step phase_power resamples "
            + "min_rfs rival_ratio",
        ["crust"] = "methods model input vp_error_km_s sediment_vp_km_s",
        ["run"] = "seed",
    };

    private readonly Dictionary<string, string> _values = (settings with { Hk = settings.HkFor(station) }).Values();

    public string OfRfs() => Fingerprint.Of(Values("records", "deconvolution"));

    /// <param name="rfs">At least one, each with its verdict.</param>
    public string? OfVerdicts(List<StoredRf> rfs)
    {
        string decidedBy = rfs[0].Verdict!.DecidedBy;
        string? checksum = decidedBy switch
        {
            QualitySettings.RulesModel => "",
            ModelCatalogue.Default => QualityChecksum,
            _ => TryRead(() => ModelCatalogue.Quality.Read(settings.Quality.Model, survey))?.Checksum(),
        };
        if (checksum is null)
            return null;
        return Fingerprint.Of([
            .. rfs.Select(rf => rf.Fingerprint),
            $"{decidedBy} {checksum} {Values("rules", "quality")}",
        ]);
    }

    public string? OfBins(List<StoredRf> rfs)
    {
        DenoiseSettings denoise = settings.Denoise;
        ModelCatalogue models = ModelCatalogue.Denoise;
        ModelFile? model = TryRead(() =>
            models.Read(models.IsBuiltIn(denoise.Model) ? models.PathIn(survey, denoise.Model) : denoise.Model, survey)
        );
        if (model is null)
            return null;

        var bins = settings.Bins;
        string input = Fingerprint.Of([
            .. BinnedInput.Of(rfs, settings).Select(rf => rf.Fingerprint),
            $"{bins.BackAzimuthDeg} {bins.DistanceDeg} {settings.Events.EarthModel} {denoise.Rfs}",
        ]);
        string weights = new ModelFile(Denoiser.Task, model.Weights).Checksum();
        Instant? nuisance = NuisanceEvent.Of(denoise)?.Origin;
        return Fingerprint.Of(
            input,
            $"{weights} {nuisance} {denoise.MinStationRfs} {bins.PhasePower} {settings.Run.Seed}"
        );
    }

    /// <summary>One for each model that may have made them.</summary>
    /// <param name="ofBins">The stored fingerprint of the station's bins.</param>
    public string[]? OfEstimates(List<StoredRf> rfs, string? ofBins)
    {
        CrustSettings crust = settings.Crust;
        string[]? checksums = crust switch
        {
            { UsesNetwork: false } => [""],
            { Model: ModelCatalogue.Default } => CrustChecksums,
            _ => TryRead(() => ModelCatalogue.Crust.Read(crust.Model, survey)) is { } own ? [own.Checksum()] : null,
        };
        if (checksums is null)
            return null;

        IEnumerable<StoredRf> usable = rfs.Exists(rf => rf.Keep)
            ? rfs.Where(rf => rf.Keep)
            : rfs.Where(rf => rf.Label is null).OrderByDescending(rf => rf.Verdict?.Quality).Take((rfs.Count + 1) / 2);
        string With(string checksum) =>
            Fingerprint.Of([
                .. usable.Select(rf => $"{rf.Fingerprint} {rf.Keep}"),
                $"{checksum} {Values("crust", "run")}",
                Values("hk"),
                crust.Input == CrustInput.Virtual ? ofBins ?? "" : "",
            ]);
        return [.. checksums.Select(With)];
    }

    private static ModelFile? TryRead(Func<ModelFile> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is MohoException || BadFileException.Explains(exception))
        {
            return null;
        }
    }

    private string Values(params string[] sections) =>
        string.Join(
            '\n',
            from section in sections
            from key in KeysBySection[section].Split(' ')
            select $"{key}={_values[$"{section}.{key}"]}"
        );
}
